package network

import (
	"cmp"
	"net/netip"
	"slices"
	"time"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Message is a new message from a client, and what was known when it came.
type Message struct {
	Fields *field.Message
	history.Known
	// Name is short, as in "INVITE", "200 OK" or "Floor Request".
	Name string
	// Entry is its packet in the log. A datagram may hold several messages.
	Entry *wirelog.Entry
	// Sender is nil if no registered client sent it.
	Sender *ims.Subscriber

	// One of these is set, unless the packet was refused.
	SIP     *stack.Message
	HTTP    *web.Request
	Control *media.Message
	Speech  history.Speech
	// Session is that of Control or Speech.
	Session *media.Session

	// Untrusted is true if its protection was refused. Noticed says why.
	Untrusted bool
	// Refused is why the MCPTT server has turned it down, or nil.
	Refused  *verdict.Finding
	answered bool
}

// Receive takes in a packet, and returns its entry for the log, if it deserves
// one, and its new messages. Each then goes to Answer or Accept, at once or later.
func (n *Network) Receive(packet transport.Packet) (*wirelog.Entry, []*Message) {
	n.keepPace(packet)
	n.followSent(packet.Time)
	switch packet.Plane {
	case transport.Signalling:
		return n.receiveSIP(packet)
	case transport.Media:
		return n.receiveMedia(packet)
	case transport.HTTP:
		return n.receiveHTTP(packet)
	case transport.Refused:
		if n.Core.Elsewhere(packet.Remote.Addr()) {
			return n.stranger(packet, &field.Message{Node: &field.Node{}})
		}
		entry := wirelog.Refused(packet)
		return entry, []*Message{refused(entry, *packet.Why)}
	default:
		return wirelog.Received(packet, nil, ""), nil
	}
}

// keepPace holds a message back until ss_response_delay after it came. Packets
// queue in the order of their times, so the delays overlap and do not add up.
func (n *Network) keepPace(packet transport.Packet) {
	if packet.Plane != transport.Media || floor.IsRTCP(packet.Data) { // speech is passed on at once
		time.Sleep(time.Until(packet.Time.Add(n.PIXIT.ResponseDelay)))
	}
}

func refused(entry *wirelog.Entry, why verdict.Finding) *Message {
	m := &Message{Fields: &field.Message{Node: &field.Node{}, Raw: entry.Data}, Name: entry.Summary, Entry: entry}
	m.Noticed, m.SyntaxOnly, entry.Note, entry.Unlisted = []verdict.Finding{why}, true, "refused", false
	return m
}

func payload(packet transport.Packet, from, to netip.AddrPort) capture.Payload {
	return capture.Payload{Time: packet.Time, From: from, To: to, Stream: packet.Protocol != transport.UDP, Data: packet.Data}
}

func (n *Network) receiveSIP(packet transport.Packet) (*wirelog.Entry, []*Message) {
	if !stack.IsKeepAlive(packet.Data) {
		if foreign := n.Core.Foreign(packet); foreign != nil {
			return n.stranger(packet, foreign)
		}
	}
	sip := n.Stack.Receive(packet)
	entry := wirelog.Received(packet, sip.Message, wirelog.NameOf(sip.Message))
	switch sip.Kind {
	case stack.KeepAlive:
		entry.Summary = "keep-alive"
		return entry, nil
	case stack.Retransmission:
		entry.Note = "retransmission"
		return entry, nil
	case stack.Request:
		n.Core.Admit(sip)
	default:
	}
	m := &Message{Fields: sip.Message, Name: entry.Summary, Entry: entry, SIP: sip, Untrusted: sip.Refusal != ""}
	if sender := n.Core.Sender(sip); sender == n.Core.Stranger { // no table can say whose identities it should have
		m.Context.PIXIT, m.Class, m.SyntaxOnly = n.PIXIT, classify.Of(sip.Message, classify.Class{}), true
	} else {
		seen := history.Message{Payload: payload(packet, packet.Remote, packet.Local), Fields: sip.Message}
		n.history.Received(&seen, sender.PIXIT)
		m.Known, m.Sender = seen.Known, sender
		m.Context.Values["pcscf"] = n.Core.Names()
		m.SyntaxOnly = m.SyntaxOnly || sip.Kind == stack.Stray || sip.Kind == stack.Unreadable
	}
	sip.Class = m.Class
	switch {
	case sip.Kind == stack.Response:
		n.Server.Responded(sip)
	case sip.Kind != stack.Request || m.Sender == nil:
	case sip.Class.Procedure == classify.Acknowledgement: // which gets no answer, so no step has a say
		n.Server.Accept(sip)
		m.answered = true
		fallthrough
	default:
		sip.Exposed = n.Core.Inspect(sip)
	}
	m.Noticed = slices.Concat(sip.Exposed, m.Noticed, sip.Protection)
	return entry, []*Message{m}
}

// receiveMedia drops what is not from the port's own client. RTCP reports,
// keep-alives and the bulk of the speech give no message.
func (n *Network) receiveMedia(packet transport.Packet) (*wirelog.Entry, []*Message) {
	session, speech := n.Media.SessionAt(packet)
	sender, _ := n.Server.ClientOf(session)
	own := session != nil && session.FromClient(packet)
	if stun.IsMessage(packet.Data) {
		n.Media.AnswerCheck(packet)
		own = false
	}
	if !own {
		return wirelog.Media(packet, reports.FromClient), nil
	}
	if speech { // as its talker protected it
		n.Server.Speak(session, packet.Data)
	}
	packet, refusal := n.Media.Unprotect(packet)
	entry := wirelog.Media(packet, reports.FromClient)
	if refusal != nil {
		if !session.NewlyRefused(speech, refusal) {
			return entry, nil
		}
		m := refused(entry, *refusal)
		m.Name, m.Sender, m.Untrusted = "media", sender, true
		return entry, []*Message{m}
	}
	seen := history.Message{Payload: payload(packet, packet.Remote, packet.Local), Opened: packet.Protected != nil}
	var controls []*media.Message
	if !speech {
		controls = session.Receive(packet)
	}
	for _, control := range controls {
		seen.Media = append(seen.Media, control.Message)
	}
	n.history.ReceivedMedia(&seen, cmp.Or(sender, n.Core.Subscribers[0]).PIXIT)
	var news []*Message
	for i, fields := range seen.Media {
		m := &Message{Fields: fields, Known: seen.Known, Name: "RTP", Entry: entry, Sender: sender, Speech: seen.Speech, Session: session}
		if entry.Unlisted = false; !speech {
			m.Control, m.Name = controls[i], floor.Name(fields)
		}
		if !speech && m.Control.Repeat {
			entry.Note = "retransmission"
		} else {
			news = append(news, m)
		}
	}
	return entry, news
}

func (n *Network) receiveHTTP(packet transport.Packet) (*wirelog.Entry, []*Message) {
	r := n.Web.Receive(packet)
	if r == nil {
		return nil, nil
	}
	var passwords []string
	for _, user := range n.Core.Subscribers {
		passwords = append(passwords, user.PIXIT.SignIn.Password)
	}
	packet.Data = r.Masked(passwords...)
	m := &Message{Fields: r.Message, Name: r.String(), Entry: wirelog.Received(packet, r.Message, r.String()), HTTP: r}
	m.Context = templates.Context{PIXIT: n.Composer.PIXIT, Live: true, Values: map[string][]string{"route": {"direct"}}}
	if r.Proxied {
		m.Context.Values["route"] = []string{"proxy"}
	}
	return m.Entry, []*Message{m}
}
