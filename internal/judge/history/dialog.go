package history

import (
	"cmp"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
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
	first, answer *stored
	number        string // of first
	// invite is the client's latest INVITE, and previous its latest request.
	invite, previous *stored
	acknowledged     bool // invite has had its ACK
	routeSet         []string
	remoteTarget     string
	// forked marks a request that two parties accepted, whose dialogs are not told apart.
	forked bool
	media  mediaState
	// pixit is that of the client's user, once the client has sent something.
	pixit *settings.PIXIT
	// tag is the network's, and identity the first Contact that it gave.
	tag, identity string
	// description is the client's latest message with SDP. A later one may have
	// been lost while offered is true: the network's offer has had no answer.
	description *stored
	offered     bool
	// Of the network's latest INVITE: the client's last 18x, whether one held a
	// reliable answer, and whether the network has sent a PRACK.
	provisional          *stored
	earlyAnswer, pracked bool
	standing
}

func (m *Message) dialog() dialogKey { return dialogKey{m.client().Addr(), m.callID} }

func (h *History) storeDialog(d *dialog) {
	weight, all := 2*overhead, []*stored{d.first, d.answer, d.invite, d.previous, d.description, d.provisional, d.media.speech.described}
	for i, k := range all {
		if !slices.Contains(all[:i], k) {
			weight += k.weight()
		}
	}
	h.dialogs.Put(d.key, d, weight)
}

func (h *History) endDialog(d *dialog) {
	h.closeStreams(d)
	h.dialogs.Delete(d.key)
}

func (h *History) dialogRequest(m *Message) {
	d := h.dialogs.Get(m.dialog())
	switch {
	case m.method == "CANCEL":
		if key := m.transaction(); m.Sender == Client {
			key.method = "INVITE"
			h.earlier(m, "cancelled", h.open.Get(key))
		}
		return
	case (m.method == "INVITE" || m.method == "SUBSCRIBE") && !m.Fields.Has("To/tag") && (d == nil || d.answer == nil || m.method == "SUBSCRIBE"):
		if d != nil {
			h.endDialog(d)
		}
		d = &dialog{key: dialogKey{m.client().Addr(), strings.Clone(m.callID)}, maker: m.Sender, first: h.store(m), number: strings.Clone(m.number)}
		if m.Sender == Network {
			d.routeSet = owned(m.Fields, "Record-Route")
		}
	case d == nil:
		return
	case m.Sender == Client:
		h.offerDialog(m, d)
	}
	switch {
	case m.Sender == Network && m.method == "INVITE":
		d.provisional, d.earlyAnswer, d.pracked, d.offered = nil, false, false, true
	case m.Sender == Network:
		d.pracked, d.offered = d.pracked || m.method == "PRACK", d.offered || m.method == "UPDATE"
	case m.method == "ACK":
		d.acknowledged = true
	case m.method == "INVITE":
		d.previous, d.invite, d.acknowledged = h.store(m), h.store(m), false
	default:
		d.previous = h.store(m)
	}
	h.stand(m, d)
	h.advance(m, d)
}

// advance takes in what any request or successful response may change.
func (h *History) advance(m *Message, d *dialog) {
	if m.Sender == Network {
		d.retarget(m)
	} else if d.pixit = m.Context.PIXIT; m.Fields.Has("body/sdp") {
		d.description = h.store(m)
	}
	h.negotiate(m, d)
	h.storeDialog(d)
}

func (h *History) offerDialog(m *Message, d *dialog) {
	if d.forked || m.method == "ACK" && (d.invite == nil || d.acknowledged) { // its INVITE was not captured
		return
	}
	if d.routeSet != nil {
		m.Context.Values["route-set"] = d.routeSet
	}
	m.value("remote-target", d.remoteTarget)
	m.value("network-tag", d.tag)
	if m.Class.Procedure == classify.Reinvite && d.media.sure {
		m.value("call-priority", string(d.media.kind.Priority))
	}
	h.earlier(m, "previous", d.previous)
	if m.method == "ACK" {
		h.earlier(m, "acknowledged", d.invite)
	}
	if d.maker == Network {
		h.earlier(m, "invitation", d.first)
		h.earlier(m, "acceptance", cmp.Or(d.answer, d.provisional))
	} else if d.answer != nil {
		h.earlier(m, "invite", d.first)
		h.earlier(m, "answer", d.answer)
	}
	if d.description != nil && m.Fields.Has("body/sdp") && (!d.offered || m.status != 0) {
		h.earlier(m, "description", d.description)
		if versions := sdpVersions(h.recall(d.description), m.Fields); versions != nil {
			m.Context.Values["sdp-version"] = versions
		}
	}
}

// clientResponse offers what a response of the client's must agree with, and takes it in.
func (h *History) clientResponse(m *Message, d *dialog) {
	h.offerDialog(m, d)
	if m.status >= 200 && (m.method == "INVITE" || m.method == "UPDATE") {
		d.offered = false
	}
	if m.method != "INVITE" {
		return
	}
	h.earlier(m, "provisional", d.provisional)
	if d.earlyAnswer || !d.pracked || d.provisional != nil && h.recall(d.provisional).Has("RSeq") {
		m.value("early-answer", strconv.FormatBool(d.earlyAnswer))
	}
	if m.status > 100 && m.status < 200 && m.Fields.Has("To/tag") {
		d.provisional, d.earlyAnswer = h.store(m), d.earlyAnswer || m.Fields.Has("RSeq") && m.Fields.Has("body/sdp")
	}
}

// retarget takes the Contact of a target refresh from the network (RFC 3261 12.2).
func (d *dialog) retarget(m *Message) {
	contact := m.Fields.First("Contact")
	if contact != nil && !contact.Broken && slices.Contains([]string{"INVITE", "UPDATE", "SUBSCRIBE", "NOTIFY"}, m.method) {
		d.remoteTarget = strings.Clone(contact.Value)
		d.identity = cmp.Or(d.identity, d.remoteTarget)
	}
}

func (h *History) dialogResponse(m *Message, request *stored) {
	d := h.dialogs.Get(m.dialog())
	if d != nil && m.Sender == Client {
		h.clientResponse(m, d)
	}
	if d == nil || m.status == 100 || m.method == "CANCEL" {
		return
	}
	h.stand(m, d)
	toFirst := m.Sender != d.maker && m.number == d.number
	switch {
	case m.status >= 300 && toFirst, m.method == "BYE" && m.status >= 200 && m.status != 401 && m.status != 407:
		h.endDialog(d)
		return
	case m.status >= 300:
		return
	case toFirst && d.answer != nil:
		d.forked = d.forked || m.success() && m.Fields.Text("To/tag") != h.recall(d.answer).Text("To/tag")
		return
	case toFirst:
		if m.success() {
			d.answer = h.store(m)
		}
		if m.Sender == Network {
			if m.success() {
				d.tag = strings.Clone(m.Fields.Text("To/tag"))
			}
			d.routeSet = owned(m.Fields, "Record-Route")
			slices.Reverse(d.routeSet)
		}
	case request == nil && m.Sender == Network: // the client's request was not captured
		d.invite, d.description = nil, nil
	}
	h.advance(m, d)
}

// sdpVersions returns the versions that a later SDP may have: the next, or
// the same if nothing has changed (RFC 3264 8).
func sdpVersions(before, now *field.Message) []string {
	version, err := strconv.ParseUint(before.Text("body/sdp/o/version"), 10, 63)
	if err != nil {
		return nil
	}
	versions := []string{strconv.FormatUint(version+1, 10)}
	if slices.Equal(sdpContent(before), sdpContent(now)) {
		versions = append(versions, strconv.FormatUint(version, 10))
	}
	return versions
}

// sdpContent returns the lines of an SDP but for its origin, which has rows of its own.
func sdpContent(m *field.Message) []string {
	lines := strings.FieldsFunc(string(m.Bytes(m.First("body/sdp"))), func(r rune) bool { return r == '\r' || r == '\n' })
	return slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "o=") })
}

// offerCalls gives the tables the identities of the client's calls that a request
// may be about. If it is in no call of the group that is named, they are not known.
func (h *History) offerCalls(m *Message) {
	var identities []string
	group := m.Fields.First("body/mcptt-info/mcptt-request-uri")
	for d := range h.dialogs.Values {
		if d.key.client != m.From.Addr() || d.answer == nil || d.media.kind.Type == "" {
			continue
		}
		if group == nil || m.Class.Procedure != classify.ConferenceSubscription || group.Is(d.media.kind.Group) {
			identities = append(identities, cmp.Or(d.media.carried, d.identity), d.remoteTarget)
		}
	}
	if identities != nil {
		slices.Sort(identities)
		m.Context.Values["call-identity"] = slices.Compact(identities)
	}
}
