package stack

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// serverKey is RFC 3261 17.2.3's key with Call-ID and CSeq added, so that a
// client that reuses a branch is still heard.
type serverKey string

// serverTransaction follows RFC 3261 17.2 and RFC 6026. Thousands are kept after
// they end, so each holds little and has no timer of its own but repeat.
type serverTransaction struct {
	key     serverKey
	flow    transport.Flow
	viaPort uint16 // where the client listens
	toTag   string
	status  Status // of the final response; 0 until then
	reply   []byte // what a repeat of the request gets, if anything
	// For an INVITE:
	sequence sequenceKey
	pending  *Message // until its final response
	repeat   *Timer   // of its final response, or of a reliable one before that
	acked    bool
	noACK    func()
	reliable
}

func (s *Stack) receiveRequest(m *Message) {
	method := m.Method()
	if method == "ACK" {
		s.receiveACK(m)
		return
	}
	sequence := sequenceOf(m.Message, method)
	key := serverKey(sequence) + "\n" + serverKey(m.Text("Via/branch"))
	if t := s.servers[key]; t != nil {
		m.Kind = Retransmission
		if m.Packet.Protocol != transport.UDP && m.Packet.Remote.Addr() == t.flow.Remote.Addr() && !s.transport.Connected(t.flow) {
			t.flow = m.Packet.Flow // the client has connected anew
		}
		if t.reply != nil {
			s.sendReply(t, t.reply)
		}
		return
	}
	m.Kind, m.ReplyTo = Request, replyFlow(m)
	t := &serverTransaction{key: key, flow: m.ReplyTo, toTag: NewToken()}
	m.transaction, s.servers[t.key] = t, t
	if via := m.First("Via"); m.Packet.Protocol == transport.TCP && readable(via) {
		t.viaPort = scan.Port(via.First("sent-by"))
	}
	switch method {
	case "INVITE":
		t.sequence, t.pending, s.invites[sequence] = sequence, m, t
	case "CANCEL":
		if invite := s.invites[sequenceOf(m.Message, "INVITE")]; invite != nil {
			t.toTag = invite.toTag // RFC 3261 9.2
		}
		return
	case "PRACK":
		s.receivePRACK(m)
	}
	s.enterDialog(m)
}

func (s *Stack) receiveACK(m *Message) {
	m.Dialog = s.findDialog(m.Message)
	t := s.invites[sequenceOf(m.Message, "INVITE")]
	if t == nil && m.Dialog != nil {
		t = m.Dialog.lastInvite // its CSeq is wrong, which a template reports
	}
	switch {
	case t == nil || t.status == 0:
		m.Kind = Stray
	case t.acked:
		m.Kind = Retransmission
	default:
		m.Kind, m.transaction = Request, t
		t.acked, t.noACK, t.reply = true, nil, nil
		t.repeat.Stop()
		t.repeat = nil
	}
}

// replyFlow follows RFC 3261 18.2.2 and RFC 3581. A NAT lets a response in only
// where the request came out, whether or not the client has asked for that.
func replyFlow(m *Message) transport.Flow {
	flow, via := m.Packet.Flow, m.First("Via")
	if flow.Protocol == transport.UDP && readable(via) && !via.Has("rport") && !m.BehindNAT() {
		flow.Remote = netip.AddrPortFrom(flow.Remote.Addr(), scan.Port(via.First("sent-by")))
	}
	return flow
}

// Answered returns the status of the final response to a request, or 0. For an
// ACK it is that of the response acknowledged.
func (m *Message) Answered() Status {
	if m.transaction == nil {
		return 0
	}
	return m.transaction.status
}

// Cancelled returns the INVITE that a CANCEL names, if it awaits a final response.
func (s *Stack) Cancelled(cancel *Message) (invite *Message, known bool) {
	t := s.invites[sequenceOf(cancel.Message, "INVITE")]
	if t == nil {
		return nil, false
	}
	return t.pending, true
}

// Respond answers a request. The final response to an
// INVITE is repeated until its ACK. A response that cannot be sent is lost as one
// on the wire would be: the client's silence shows it.
func (s *Stack) Respond(request *Message, status Status, content Content) {
	t := request.transaction
	if t.status != 0 {
		return
	}
	if s.Protection != nil {
		content = s.Protection.ProtectResponse(request, content)
	}
	if t.sequence != "" && status > 100 && !status.Final() && request.Holds("Require", "100rel") {
		s.respondReliably(request, status, content)
		return
	}
	data := response(request, status, content)
	t.flow, t.reply = request.ReplyTo, data
	s.sendReply(t, data)
	if !status.Final() {
		return
	}
	t.status, t.pending, t.noPRACK = status, nil, nil
	t.repeat.Stop() // of a reliable response
	invite := t.sequence != ""
	if invite && status.Success() {
		t.reply = nil // RFC 6026 7.1
	} else {
		s.replied(t.flow)
	}
	if invite && (status.Success() || t.flow.Protocol == transport.UDP) {
		s.repeatUntilACK(t, data, t1, time.Now().Add(lifetime))
	}
	s.keep(func() {
		t.repeat.Stop()
		delete(s.servers, t.key)
		if invite && s.invites[t.sequence] == t {
			delete(s.invites, t.sequence)
		}
	})
}

// WithoutACK calls then if the 2xx to an INVITE is never acknowledged.
func (m *Message) WithoutACK(then func()) { m.transaction.noACK = then }

// repeatUntilACK follows RFC 3261 13.3.1.4 for a 2xx, and timers G and H of 17.2.1 for a refusal.
func (s *Stack) repeatUntilACK(t *serverTransaction, data []byte, interval time.Duration, until time.Time) {
	t.repeat = s.After(min(interval, time.Until(until)), func() {
		if !time.Now().Before(until) {
			if t.noACK != nil {
				t.noACK()
			}
			return
		}
		s.sendReply(t, data)
		s.repeatUntilACK(t, data, min(2*interval, t2), until)
	})
}

// response copies from the request what RFC 3261 8.2.6.2 says, as it was written.
func response(request *Message, status Status, content Content) []byte {
	head := append(make([]byte, 0, 2048), "SIP/2.0 "+strconv.Itoa(int(status))+" "+status.Reason()+"\r\n"...)
	top := true
	for _, header := range request.Children {
		text := ""
		switch header.Name {
		case "Via":
			if text = Verbatim(request.Message, header); top && !header.Broken {
				text = stampVia(text, header, request.Packet.Remote)
			}
			top = false
		case "To":
			if text = Verbatim(request.Message, header); status != 100 && !header.Has("tag") {
				text += ";tag=" + request.transaction.toTag
			}
		case "From", "Call-ID", "CSeq":
			text = Verbatim(request.Message, header)
		}
		if text != "" {
			head = appendHeader(head, header.Name, text)
		}
	}
	for _, header := range content.Headers {
		head = appendHeader(head, header.Name, header.Value)
	}
	head = appendHeader(head, "Content-Length", strconv.Itoa(len(content.Body)))
	return slices.Concat(head, []byte("\r\n"), content.Body)
}

func appendHeader(to []byte, name, value string) []byte {
	return append(append(append(append(to, name...), ": "...), value...), "\r\n"...)
}

// stampVia adds received and fills in rport (RFC 3261 18.2.1, RFC 3581 4).
func stampVia(text string, via *field.Node, source netip.AddrPort) string {
	rport := via.First("rport")
	if rport != nil && rport.Value == "" {
		parameters := strings.Split(text, ";")
		for i, parameter := range parameters {
			if strings.EqualFold(strings.TrimSpace(parameter), "rport") {
				parameters[i] = "rport=" + strconv.Itoa(int(source.Port()))
			}
		}
		text = strings.Join(parameters, ";")
	}
	host, _ := netip.ParseAddr(via.Text("sent-by/host"))
	if address := source.Addr().WithZone(""); (rport != nil || host != address) && !via.Has("received") {
		text += ";received=" + address.String()
	}
	return text
}
