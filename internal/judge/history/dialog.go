package history

import (
	"cmp"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network"
)

// dialogKey leaves out the tags, so that a client that spoils one gets a finding there.
type dialogKey struct {
	client netip.Addr
	callID string
}

// dialog is the state of RFC 3261 12, as the client must hold it.
type dialog struct {
	key   dialogKey
	maker Side
	// first made the dialog, and answer is the 2xx to it.
	first, answer *kept
	number        string // of first
	// invite is the client's latest INVITE, and previous its latest request.
	invite, previous *kept
	acknowledged     bool // invite has had its ACK
	routeSet         []string
	remoteTarget     string
	// forked marks a request that two parties accepted, whose dialogs are not told apart.
	forked bool
	floor  floorState
	// description is the client's latest message with SDP. A later one may have
	// been lost while offered is true: the network's offer has had no answer.
	description *kept
	offered     bool
	// Of the network's latest INVITE: the client's last 18x, whether one held a
	// reliable answer, and whether the network has sent a PRACK.
	provisional          *kept
	earlyAnswer, pracked bool
}

func (m *Message) dialog() dialogKey { return dialogKey{m.client().Addr(), m.callID} }

func (o *Observer) storeDialog(d *dialog) {
	weight, all := 2*overhead, []*kept{d.first, d.answer, d.invite, d.previous, d.description, d.provisional}
	for i, k := range all {
		if !slices.Contains(all[:i], k) {
			weight += k.weight()
		}
	}
	o.dialogs.Put(d.key, d, weight)
}

func (o *Observer) endDialog(d *dialog) {
	o.closeFloor(d)
	o.dialogs.Delete(d.key)
}

func (o *Observer) dialogRequest(m *Message) {
	d := o.dialogs.Get(m.dialog())
	switch {
	case m.method == "CANCEL":
		if key := m.transaction(); m.Sender == Client {
			key.method = "INVITE"
			o.earlier(m, "cancelled", o.open.Get(key))
		}
		return
	case (m.method == "INVITE" || m.method == "SUBSCRIBE") && !m.Fields.Has("To/tag") && (d == nil || d.answer == nil || m.method == "SUBSCRIBE"):
		if d != nil {
			o.endDialog(d)
		}
		d = &dialog{key: dialogKey{m.client().Addr(), strings.Clone(m.callID)}, maker: m.Sender, first: o.keep(m), number: strings.Clone(m.number)}
		if m.Sender == Network {
			d.routeSet = owned(m.Fields, "Record-Route")
		}
	case d == nil:
		return
	case m.Sender == Client:
		o.offerDialog(m, d)
	}
	switch {
	case m.Sender == Network && m.method == "INVITE":
		d.provisional, d.earlyAnswer, d.pracked, d.offered = nil, false, false, true
	case m.Sender == Network:
		d.pracked, d.offered = d.pracked || m.method == "PRACK", d.offered || m.method == "UPDATE"
	case m.method == "ACK":
		d.acknowledged = true
	case m.method == "INVITE":
		d.previous, d.invite, d.acknowledged = o.keep(m), o.keep(m), false
	default:
		d.previous = o.keep(m)
	}
	o.advance(m, d)
}

// advance takes in what any request or successful response may change.
func (o *Observer) advance(m *Message, d *dialog) {
	if m.Sender == Network {
		d.retarget(m)
	} else if m.Fields.Has("body/sdp") {
		d.description = o.keep(m)
	}
	o.negotiate(m, d)
	o.storeDialog(d)
}

func (o *Observer) offerDialog(m *Message, d *dialog) {
	if d.forked || m.method == "ACK" && (d.invite == nil || d.acknowledged) { // its INVITE was not captured
		return
	}
	if d.routeSet != nil {
		m.Context.Values["route-set"] = d.routeSet
	}
	m.value("remote-target", d.remoteTarget)
	o.earlier(m, "previous", d.previous)
	if m.method == "ACK" {
		o.earlier(m, "acknowledged", d.invite)
	}
	if d.maker == Network {
		o.earlier(m, "invitation", d.first)
		o.earlier(m, "acceptance", cmp.Or(d.answer, d.provisional))
	} else if d.answer != nil {
		o.earlier(m, "invite", d.first)
		o.earlier(m, "answer", d.answer)
	}
	if d.description != nil && m.Fields.Has("body/sdp") && (!d.offered || m.status != 0) {
		o.earlier(m, "description", d.description)
		if versions := network.SDPVersions(o.recall(d.description), m.Fields); versions != nil {
			m.Context.Values["sdp-version"] = versions
		}
	}
}

// clientResponse offers what a response of the client's must agree with, and takes it in.
func (o *Observer) clientResponse(m *Message, d *dialog) {
	o.offerDialog(m, d)
	if m.status >= 200 && (m.method == "INVITE" || m.method == "UPDATE") {
		d.offered = false
	}
	if m.method != "INVITE" {
		return
	}
	o.earlier(m, "provisional", d.provisional)
	if d.earlyAnswer || !d.pracked || d.provisional != nil && o.recall(d.provisional).Has("RSeq") {
		m.value("early-answer", strconv.FormatBool(d.earlyAnswer))
	}
	if m.status > 100 && m.status < 200 && m.Fields.Has("To/tag") {
		d.provisional, d.earlyAnswer = o.keep(m), d.earlyAnswer || m.Fields.Has("RSeq") && m.Fields.Has("body/sdp")
	}
}

// retarget takes the Contact of a target refresh from the network (RFC 3261 12.2).
func (d *dialog) retarget(m *Message) {
	contact := m.Fields.First("Contact")
	if contact != nil && !contact.Broken && slices.Contains([]string{"INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY"}, m.method) {
		d.remoteTarget = strings.Clone(contact.Value)
	}
}

func (o *Observer) dialogResponse(m *Message, request *kept) {
	d := o.dialogs.Get(m.dialog())
	if d != nil && m.Sender == Client {
		o.clientResponse(m, d)
	}
	if d == nil || m.status == 100 || m.method == "CANCEL" {
		return
	}
	toFirst := m.Sender != d.maker && m.number == d.number
	switch {
	case m.status >= 300 && toFirst, m.method == "BYE" && m.status >= 200 && m.status != 401 && m.status != 407:
		o.endDialog(d)
		return
	case m.status >= 300:
		return
	case toFirst && d.answer != nil:
		d.forked = d.forked || m.success() && m.Fields.Text("To/tag") != o.recall(d.answer).Text("To/tag")
		return
	case toFirst:
		if m.success() {
			d.answer = o.keep(m)
		}
		if m.Sender == Network {
			d.routeSet = owned(m.Fields, "Record-Route")
			slices.Reverse(d.routeSet)
		}
	case request == nil && m.Sender == Network: // the client's request was not captured
		d.invite, d.description = nil, nil
	}
	o.advance(m, d)
}
