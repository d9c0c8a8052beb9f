package ims

import (
	"bytes"
	"net/netip"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// maxPorts bounds the ports that are remembered of a device.
const maxPorts = 32

// device is where the one device of a test run is.
type device struct {
	host netip.Addr
	// ports are those that it has used or named since it was switched on.
	ports []uint16
}

// ForgetPorts is for a device that has been switched off. Its host is likely to stay.
func (c *Core) ForgetPorts() { c.device.ports = nil }

// Elsewhere reports whether ue_address puts a test run's device at another host.
func (c *Core) Elsewhere(host netip.Addr) bool {
	known := c.pixit.Link.Device
	return c.Stranger == nil && known.IsValid() && known.WithZone("") != host.WithZone("")
}

// Foreign returns the message in a SIP packet that is not from a test run's device,
// or else nil. The device is at ue_address, or else known by its identity, and
// then by the address at which that was last seen.
func (c *Core) Foreign(packet transport.Packet) *field.Message {
	d, from, pinned := &c.device, packet.Remote, c.pixit.Link.Device.IsValid()
	if c.Stranger != nil || pinned && !c.Elsewhere(from.Addr()) || from.Addr() == d.host && slices.Contains(d.ports, from.Port()) {
		return nil
	}
	m := scan.SIP(packet.Data, scan.Options{Release: c.pixit.Release, Stream: packet.Protocol != transport.UDP})
	if !d.host.IsValid() && c.pixit.Driver == settings.DriverBuiltin {
		d.host = c.pixit.PCSCF().Addr()
	}
	if !pinned && !d.host.IsValid() && m.Text("Method") == "OPTIONS" { // whoever asks may learn that the run has begun
		return nil
	}
	if pinned || !c.Subscribers[0].signed(m) && !d.sent(packet, m) {
		return m
	}
	if d.host != from.Addr() {
		*d = device{host: from.Addr()}
	}
	d.ports = append(d.ports, from.Port())
	for _, path := range []string{"Via/sent-by", "Contact/uri"} {
		if address := m.First(path); address != nil && m.Has("Method") {
			d.ports = append(d.ports, scan.Port(address))
		}
	}
	d.ports = d.ports[max(0, len(d.ports)-maxPorts):]
	return nil
}

// sent reports whether a message without the device's identity is the device's
// all the same. Another program on its host has ports of its own.
func (d *device) sent(packet transport.Packet, m *field.Message) bool {
	via := m.First("Via/sent-by")
	switch {
	case packet.Remote.Addr() != d.host:
		return false
	case d.ports == nil, packet.ESP, m.Has("Status-Code"), m.Has("To/tag"), via != nil && slices.Contains(d.ports, scan.Port(via)):
		return true
	}
	return packet.Protocol != transport.UDP && m.Text("Method") != "REGISTER"
}

// signed reports whether a message has any of the subscriber's identities as its sender's.
func (s *Subscriber) signed(m *field.Message) bool {
	if from := m.First("From"); from == nil || from.Broken {
		_, identity, _ := strings.Cut(s.PublicID, ":")
		return bytes.Contains(m.Raw, []byte(identity))
	}
	return s.named(m.First("From")) || s.named(m.First("P-Preferred-Identity")) ||
		(m.Has("Status-Code") || m.Text("Method") == "REGISTER") && s.named(m.First("To")) ||
		m.Text("Authorization/username") == s.PIXIT.IMPI
}
