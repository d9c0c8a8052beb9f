package history

import (
	"bytes"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// Live returns the history of our own network, which starts with no client.
// The network says who sent each packet, and the IDs are the
// targets that a client may call.
func Live(p *settings.PIXIT, ids []string) *History {
	h := New(p, nil)
	h.live, h.targets = true, targets{groups: ids, users: ids, all: ids}
	return h
}

// Received takes in a new SIP message from the user with those settings.
func (h *History) Received(m *Message, user *settings.PIXIT) {
	m.Sender, m.user = Client, registrationKey{identity: user.PublicID}
	m.identify()
	h.newContext(m, user)
	h.signalled(m)
}

// Sent takes in a SIP message that the network has sent.
func (h *History) Sent(m *Message) {
	if bytes.HasPrefix(m.Data, []byte("SIP/2.0 100 ")) { // it says nothing
		return
	}
	options := scan.Options{Release: h.pixit.Release, Stream: m.Stream}
	if bytes.HasSuffix(m.Data, []byte(" BYE\r\nContent-Length: 0\r\n\r\n")) && bytes.HasPrefix(m.Data, []byte("SIP/")) {
		options.Only = transactionHeaders // no row refers to it, and every call has one
	}
	m.Sender, m.Fields = Network, scan.SIP(m.Data, options)
	if m.identify(); m.status == 0 {
		m.user = registrationKey{identity: m.Fields.Text("To")}
	} else if request := h.open.Get(m.transaction()); request != nil {
		m.user = request.user
	}
	// A response that answers no open request is a repeat, or is for a stranger.
	m.Repeat = m.status == 0 && h.repeats(m) || m.user == registrationKey{}
	h.signalled(m)
}

var transactionHeaders = []string{"Call-ID", "CSeq"}

// ReceivedMedia takes in a datagram that a user's client has sent to a media
// port. Media holds its control messages, if it has any.
func (h *History) ReceivedMedia(m *Message, user *settings.PIXIT) {
	m.Sender = Client
	if d := h.streams[h.end(Network, m.To)]; d != nil {
		h.fromClient(m, d, h.end(Network, m.To) == d.media.speech.ends[Network])
	}
	if m.Context.PIXIT == nil && m.Media != nil {
		h.newContext(m, user)
	}
}

// SentMedia takes in a datagram that the network has sent from a media port.
func (h *History) SentMedia(m *Message) {
	if d := h.streams[h.end(Network, m.From)]; d != nil && h.end(Network, m.From) == d.media.floor.ends[Network] {
		m.Sender, m.Media = Network, floor.Scan(m.Data)
		h.control(m, d)
	}
}

// end returns the key of one side's end of a stream. Our own network goes by
// its ports alone, since its SDP may give a name, or an address beyond a NAT.
func (h *History) end(side Side, address netip.AddrPort) netip.AddrPort {
	if h.live && side == Network {
		return netip.AddrPortFrom(netip.IPv4Unspecified(), address.Port())
	}
	return address
}
