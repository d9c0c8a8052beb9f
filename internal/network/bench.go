package network

import (
	"fmt"
	"net/netip"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// StrangerPath is the path of the warning that packets were not the device's.
const StrangerPath = "sender"

// maxStrangers is how many hosts one case takes note of.
const maxStrangers = 8

// stranger drops a packet that is not from a test run's device, and notes each host once.
func (n *Network) stranger(packet transport.Packet, m *field.Message) (*wirelog.Entry, []*Message) {
	host := packet.Remote.Addr()
	if len(n.strangers) == maxStrangers || slices.Contains(n.strangers, host) {
		return nil, nil
	}
	n.strangers = append(n.strangers, host)
	got := wirelog.NameOf(m)
	if from := m.First("From"); from != nil && !from.Broken && m.Has("Method") {
		got += " of " + textfile.Clip(from.Value, 120)
	}
	got += " from " + packet.Remote.String()
	expected := "only the device, which is " + n.PIXIT.PublicID + " (px_MCPTT_User_A_ID) unless ue_address gives its address"
	if pinned := n.PIXIT.Link.Device; pinned.IsValid() {
		expected = "only the device, which is at " + pinned.String() + " (ue_address)"
	}
	packet.Plane, packet.Data = transport.Refused, []byte(got) // nothing else of a stranger's is kept
	entry := &wirelog.Entry{Packet: packet, Direction: reports.FromClient, Summary: "packet from a stranger"}
	noted := refused(entry, verdict.Finding{
		Severity: verdict.Warning, Basis: verdict.Core, Path: StrangerPath, Reference: "docs/your-client.md",
		Expected: expected, Got: got + ", which is neither answered nor judged",
	})
	entry.Fields = noted.Fields
	return entry, []*Message{noted}
}

// mediaClient tells the media plane where a session's client does its signalling.
func (n *Network) mediaClient(session *media.Session) (host netip.Addr, nat bool) {
	subscriber, host := n.Server.ClientOf(session)
	return host, subscriber != nil && subscriber.Binding != nil && subscriber.Binding.BehindNAT()
}

// Fragments says that a large message of the network's may not have arrived, or is "".
// The doubt is slight if the message never left this computer.
func (n *Network) Fragments() (doubt string, slight bool) {
	f, unconfirmed := n.Stack.Fragmented()
	if !unconfirmed {
		return "", false
	}
	doubt = fmt.Sprintf("the network's %s was %d bytes over UDP, and a link may have dropped its IP fragments", f.Name, f.Size)
	switch {
	case f.Name == "response":
		doubt += ": have the device use TCP"
	case n.PIXIT.Link.LargeOverTCP:
		doubt += ": the device took no TCP connection at its SIP port"
	default:
		doubt += ": ss_large_over_tcp is false"
	}
	return doubt, f.To.IsLoopback()
}
