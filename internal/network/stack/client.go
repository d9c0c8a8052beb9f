package stack

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
)

// Peer is the way to one client.
type Peer interface {
	// Flow returns the flow for a new request.
	Flow() transport.Flow
	// Stream returns the TCP flow for a request that is too large for a Flow
	// over UDP, unless there is none to try.
	Stream() (transport.Flow, bool)
	// NoStream says that the client's host ignores attempts to connect.
	NoStream()
	// Hops returns the sent-by of each proxy that a request has passed, nearest first.
	Hops() []string
}

// timedOut is the Status of a request that got no final response (RFC 3261 8.1.3.1).
const timedOut Status = 408

// maxProvisionals bounds what a flood can make a transaction keep.
const maxProvisionals = 32

// Outgoing is a request of ours, and its client transaction.
type Outgoing struct {
	Method string
	Dialog *Dialog
	// Status is that of the final response, or 0 until there is one.
	Status Status
	// Provisionals are the provisional responses so far, without their repeats.
	Provisionals []*Message
	// Retried is true if its refusal is not the last word. Retry takes its place, once that is sent.
	Retried bool
	Retry   *Outgoing

	stack      *Stack
	key        sequenceKey
	head       head
	conn       connection
	data       []byte
	fsm        *sip.ClientTx
	onResponse func(*Message)
	ack        []byte
	next       *Outgoing // the NOTIFY that waits for this one to end
	prompt     *Timer
	content    Content // until the transport is settled
}

// head is what an INVITE's CANCEL and ACK repeat.
type head struct {
	uri, from, to, callID string
	vias                  []string
	number                uint32
}

func (h head) request(method string, protocol transport.Protocol, content Content) *sip.Request {
	// sipgo's URI parser is lossy, and its writer copies a host as it stands
	// unless that is a bare IPv6 address. So all after the scheme goes there.
	scheme, rest, _ := strings.Cut(h.uri, ":")
	uri := sip.Uri{Scheme: scheme, Host: rest}
	req := sip.NewRequest(sip.RequestMethod(method), uri)
	req.SetTransport(string(protocol))
	for _, via := range h.vias {
		req.AppendHeader(sip.NewHeader("Via", via))
	}
	req.AppendHeader(sip.NewHeader("Max-Forwards", strconv.Itoa(71-len(h.vias))))
	req.AppendHeader(sip.NewHeader("From", h.from))
	req.AppendHeader(sip.NewHeader("To", h.to))
	req.AppendHeader(sip.NewHeader("Call-ID", h.callID))
	req.AppendHeader(sip.NewHeader("CSeq", strconv.FormatUint(uint64(h.number), 10)+" "+method))
	fill(req, content)
	return req
}

func vias(peer Peer, protocol transport.Protocol) []string {
	var values []string
	for _, hop := range peer.Hops() {
		values = append(values, "SIP/2.0/"+string(protocol)+" "+hop+";branch=z9hG4bK"+NewToken())
	}
	return values
}

// Send sends a request in a dialog, or the one that starts it. onResponse, if
// not nil, gets each new response, or nil when no final one came in time.
func (s *Stack) Send(d *Dialog, method string, content Content, onResponse func(*Message)) *Outgoing {
	if s.Protection != nil {
		content = s.Protection.ProtectRequest(d.Peer, content)
	}
	d.number++
	flow := d.Peer.Flow()
	o := s.prepare(d.head(flow.Protocol, d.number), method, flow, content, onResponse)
	o.Dialog = d
	before := d.lastNotify
	if method == "NOTIFY" {
		d.lastNotify = o
	}
	// One that overtook the one before it would earn that a 500 (RFC 3261 12.2.2).
	if method == "NOTIFY" && flow.Protocol == transport.UDP && before != nil && before.Status == 0 {
		before.next = o
	} else {
		o.start()
	}
	return o
}

func (s *Stack) prepare(h head, method string, flow transport.Flow, content Content, onResponse func(*Message)) *Outgoing {
	o := &Outgoing{
		Method: method, stack: s, head: h, content: content, onResponse: onResponse,
		key: sequence(h.callID, strconv.FormatUint(uint64(h.number), 10), method),
	}
	o.use(flow)
	return o
}

// use writes the request for a flow, which its top Via must name (RFC 3261 18.1.1).
func (o *Outgoing) use(flow transport.Flow) {
	_, sentBy, _ := strings.Cut(o.head.vias[0], " ")
	o.head.vias = slices.Concat([]string{"SIP/2.0/" + string(flow.Protocol) + " " + sentBy}, o.head.vias[1:])
	req := o.head.request(o.Method, flow.Protocol, o.content)
	o.conn, o.data = connection{o.stack.transport, flow}, encode(req)
	o.fsm = sip.NewClientTx("", req, o.conn, o.stack.logger)
}

func (o *Outgoing) start() {
	o.stack.clients[o.key] = o
	if behind, held := o.stack.connecting[o.conn.flow]; held {
		o.stack.connecting[o.conn.flow] = append(behind, o)
	} else if !o.large() || !o.tryStream() {
		o.transmit()
	}
}

func (o *Outgoing) transmit() {
	fsm := o.fsm
	if fsm.Init() != nil {
		fsm.Terminate()
	}
	if o.large() {
		o.stack.fragmented = o
	}
	o.stack.workers.Go(func() { o.watch(fsm) })
}

// watch drains the state machine, which blocks otherwise, and reports its time-out.
func (o *Outgoing) watch(fsm *sip.ClientTx) {
	for {
		select {
		case <-fsm.Responses():
		case <-fsm.Done():
			o.stack.Post(func() {
				if o.Status == 0 && o.fsm == fsm {
					o.end(timedOut)
					o.report(nil)
				}
			})
			return
		}
	}
}

func (o *Outgoing) end(status Status) {
	o.Status, o.content = status, Content{}
	o.fsm.Terminate()
	o.prompt.Stop()
	o.stack.keep(func() { delete(o.stack.clients, o.key) })
	if next := o.next; next != nil {
		o.next = nil
		next.start()
	}
}

func (o *Outgoing) report(m *Message) {
	onResponse := o.onResponse
	if o.Status != 0 {
		o.onResponse = nil
	}
	if onResponse != nil {
		onResponse(m)
	}
}

// Code returns the status of a response, or 0.
func (m *Message) Code() Status {
	code, _ := strconv.Atoi(m.Text("Status-Code"))
	return Status(code)
}

// receiveResponse matches by Call-ID and CSeq, not by branch: a client that
// spoils the Via gets a finding there, instead of a time-out.
func (s *Stack) receiveResponse(m *Message) {
	o := s.clients[sequenceOf(m.Message, m.Text("CSeq/method"))]
	if o == nil {
		m.Kind = Stray
		return
	}
	m.Outgoing, m.Dialog = o, o.Dialog
	if s.fragmented == o {
		s.fragmented = nil
	}
	status := m.Code()
	if o.Status != 0 || slices.ContainsFunc(o.Provisionals, m.repeats) || !status.Final() && len(o.Provisionals) == maxProvisionals {
		m.Kind = Retransmission
		if status.Final() && o.ack != nil {
			_ = s.transport.Send(o.conn.flow, o.ack) // a lost ACK is asked for again
		}
		return
	}
	m.Kind = Response
	if o.Dialog != nil {
		s.learn(o.Dialog, o.Method, m)
	}
	if status.Final() {
		o.end(status)
		if o.Method == "INVITE" && !status.Success() {
			h := o.head // RFC 3261 17.1.1.3
			h.vias, h.to = h.vias[:1], Verbatim(m.Message, m.First("To"))
			o.sendACK(h, Content{})
		}
	} else {
		o.Provisionals = append(o.Provisionals, m)
		o.fsm.Receive(sip.NewResponse(int(status), ""))
		o.prompt.Stop()
		if o.Method == "INVITE" && status == 100 && len(o.Provisionals) == 1 && o.conn.flow.Protocol == transport.UDP {
			o.promptAfter(2 * t1)
		}
	}
	o.report(m)
}

// promptAfter repeats an INVITE that has had only a 100, three times at most. A
// client sends a 180 once, and again only for a repeat (RFC 3261 17.2.1).
func (o *Outgoing) promptAfter(delay time.Duration) {
	o.prompt = o.stack.After(delay, func() {
		_ = o.stack.transport.Send(o.conn.flow, o.data) // the step's time-out reports the silence
		if delay < t2 {
			o.promptAfter(2 * delay)
		}
	})
}

func (m *Message) repeats(provisional *Message) bool {
	return m.Code() == provisional.Code() && m.Text("RSeq") == provisional.Text("RSeq")
}

// Reliable reports whether a provisional response asks for a PRACK (RFC 3262 4).
func (m *Message) Reliable() bool {
	return m.Code() > 100 && !m.Code().Final() && m.Holds("Require", "100rel") && readable(m.First("RSeq"))
}

// RAck returns the value of the header that acknowledges a reliable response.
func (m *Message) RAck() string {
	return m.Text("RSeq") + " " + strconv.FormatUint(uint64(m.Outgoing.head.number), 10) + " " + m.Outgoing.Method
}

// Acknowledge sends the ACK for the 2xx to an INVITE.
func (o *Outgoing) Acknowledge(content Content) {
	o.sendACK(o.Dialog.head(o.conn.flow.Protocol, o.head.number), content)
}

func (o *Outgoing) sendACK(h head, content Content) {
	o.ack = encode(h.request("ACK", o.conn.flow.Protocol, content))
	o.stack.replied(o.conn.flow)
	_ = o.stack.transport.Send(o.conn.flow, o.ack) // a lost ACK is asked for again
}

// Cancel sends the CANCEL for an INVITE (RFC 3261 9.1).
func (o *Outgoing) Cancel(onResponse func(*Message)) *Outgoing {
	h := o.head
	h.vias = h.vias[:1]
	cancel := o.stack.prepare(h, "CANCEL", o.conn.flow, Content{}, onResponse)
	cancel.start()
	return cancel
}
