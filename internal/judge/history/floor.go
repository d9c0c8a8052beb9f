package history

import (
	"bytes"
	"net/netip"
	"slices"
	"strconv"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// floorState is the floor control of one call.
type floorState struct {
	// By side, from its latest SDP.
	ends     [Network + 1]netip.AddrPort
	queueing [Network + 1]bool
	// kind is the kind of call, or "" while there is any doubt of it. It becomes
	// asked when the INVITE that asked is accepted.
	kind, asked string
	// toAcknowledge holds the subtypes of the network's messages that want a Floor Ack.
	toAcknowledge []string
	// carried is the identity of the call on a pre-established session.
	carried string
}

// kindOf returns the kind of call that an INVITE asks for, as the Floor Indicator names it.
func kindOf(invite *field.Message, info *field.Node) string {
	switch {
	case info.Holds("emergency-ind", "true"):
		return "emergency"
	case info.Holds("imminentperil-ind", "true"):
		return "imminent-peril"
	case invite.Has("To/tag"): // what a call goes back to is for the network to say
		return ""
	case info.Holds("broadcast-ind", "true"):
		return "broadcast"
	}
	return "normal"
}

func (f *floorState) signalled(m *Message) {
	info := m.Fields.First("body/mcptt-info")
	switch {
	case m.status == 0 && info != nil:
		if f.kind, f.asked = "", ""; m.method == "INVITE" && !info.Broken {
			f.asked = kindOf(m.Fields, info)
		}
	case m.method == "INVITE" && m.success():
		// With a warning or an indicator, the network may have granted something else.
		if f.asked != "" && !m.Fields.Has("Warning") && !info.Has("emergency-ind") && !info.Has("imminentperil-ind") {
			f.kind = f.asked
		}
		f.asked = ""
	}
}

func (f *floorState) told(control *field.Node) {
	if indicator := control.First("Floor-Indicator"); indicator != nil && f.kind != "" && !indicator.Holds(f.kind, "true") {
		f.kind = ""
	}
	const ackBit = 0x10 // which a Floor Ack may keep or clear
	subtype, _ := strconv.Atoi(control.Text("subtype"))
	if name := strconv.Itoa(subtype &^ ackBit); control.Holds("ack-required", "true") && !slices.Contains(f.toAcknowledge, name) {
		f.toAcknowledge = append(slices.Clip(f.toAcknowledge), name, strconv.Itoa(subtype|ackBit))
	}
}

func (f *floorState) offer(m *Message) {
	m.value("floor-kind", f.kind)
	if f.ends[Client].IsValid() && f.ends[Network].IsValid() {
		m.value("floor-queueing", strconv.FormatBool(f.queueing[Client] && f.queueing[Network]))
	}
	if f.toAcknowledge != nil {
		m.Context.Values["acknowledged-subtype"] = f.toAcknowledge
	}
}

func endpoint(medium *field.Node) netip.AddrPort {
	if medium == nil {
		return netip.AddrPort{}
	}
	address, _ := netip.ParseAddr(medium.Text("c"))    // a name matches no packet
	port, _ := strconv.ParseUint(medium.Value, 10, 16) // nor does port 0
	return netip.AddrPortFrom(address, uint16(port))
}

// negotiate takes what bears on floor control from a SIP message of a call.
func (o *Observer) negotiate(m *Message, d *dialog) {
	d.floor.signalled(m)
	sdp := m.Fields.First("body/sdp")
	if sdp == nil {
		return
	}
	delete(o.floors, endpoint(sdp.First("audio"))) // it may have been a floor port, in a call whose end was lost
	o.closeFloorEnd(d, m.Sender)
	if medium := sdp.First("application"); medium.First("format").Is("MCPTT") && endpoint(medium).IsValid() {
		d.floor.ends[m.Sender], d.floor.queueing[m.Sender] = endpoint(medium), medium.Has("fmtp/mc_queueing")
		o.floors[endpoint(medium)] = d
	}
}

func (o *Observer) closeFloorEnd(d *dialog, side Side) {
	if end := d.floor.ends[side]; o.floors[end] == d {
		delete(o.floors, end)
	}
	d.floor.ends[side] = netip.AddrPort{}
}

func (o *Observer) closeFloor(d *dialog) {
	o.closeFloorEnd(d, Client)
	o.closeFloorEnd(d, Network)
}

// datagram takes in what does not look like SIP.
func (o *Observer) datagram(m *Message) {
	if len(bytes.Trim(m.Data, "\r\n \x00")) == 0 || stun.IsMessage(m.Data) {
		return
	}
	from, to := o.floors[m.From], o.floors[m.To]
	switch {
	case from != nil && from.floor.ends[Client] == m.From:
		o.control(m, Client, from)
	case to != nil && to.floor.ends[Client] == m.To:
		o.control(m, Network, to)
	case to != nil && m.From.Addr() == to.key.client && floor.Holds(m.Data): // from behind a NAT
		o.control(m, Client, to)
	case o.sides.known.Get(m.From) == Client && o.sides.known.Get(m.To) == Network && m.Data[0] < 0x80:
		// Between the signalling ports, and not RTP or SigComp: a malformed message.
		m.Fields = o.scan(m.Data, false)
		o.Follow(m)
	}
}

func (o *Observer) control(m *Message, sender Side, d *dialog) {
	controls := floor.Scan(m.Data)
	if len(controls) == 0 {
		return
	}
	// Of SRTCP, only the first header can be read.
	if controls[0].Has(floor.Unreadable) && controls[0].Span.Start > 0 {
		o.protected.Add(m.Frame)
		return
	}
	o.dialogs.Get(d.key) // a call that is talked in is not forgotten
	m.Sender, m.Controls = sender, controls
	if sender == Client {
		o.newContext(m)
		d.floor.offer(m)
		return
	}
	for _, control := range controls {
		d.floor.told(control.First("MCPT"))
		d.floor.callControl(control.First("MCPC"))
	}
}
