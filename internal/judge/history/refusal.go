package history

import (
	"bytes"
	"hash/maphash"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// standing is what shows that a client still holds a dialog, and its media.
type standing struct {
	// heard is when the client last sent anything in it but a refusal.
	heard time.Time
	// asked is the CSeq of the client's request that awaits its answer, or "". With
	// none, or with a 408 or a 481, a client ends the dialog (RFC 3261 12.2.1.2).
	asked string
	// over is true after such an answer, the client's BYE, or its 2xx to the final NOTIFY.
	over bool
	// otherMedia is true from a network's offer of other media until the client accepts one.
	otherMedia bool
	// prack has the numbers of the RAck that the client waits for, or "".
	prack string
}

// stand takes in a message of a dialog, before its SDP is noted.
func (h *History) stand(m *Message, d *dialog) {
	s, offers := &d.standing, m.method == "INVITE" || m.method == "UPDATE"
	switch {
	case m.Sender == Network && m.status == 0:
		if offers && d.answer != nil && m.Fields.Has("body/sdp") {
			s.otherMedia = s.otherMedia || !slices.Equal(mediaOf(h.recall(d.media.speech.described)), mediaOf(m.Fields))
		}
	case m.Sender == Network:
		if s.over = s.over || m.status == 408 || m.status == 481; m.status >= 200 && m.number == s.asked {
			s.asked = ""
		}
	case m.status == 0:
		if s.heard, s.over = m.Time, s.over || m.method == "BYE"; m.method != "ACK" {
			s.asked = strings.Clone(m.number)
		}
	case m.success():
		if s.heard, s.otherMedia = m.Time, s.otherMedia && !offers; m.method == "PRACK" {
			s.prack = ""
		}
		s.over = s.over || m.method == "NOTIFY" && terminates(m.Context.Earlier["request"])
	case m.status < 200:
		if s.heard = m.Time; m.Fields.Has("RSeq") {
			s.prack = m.Fields.Text("RSeq") + " " + m.number
		}
	}
}

func (s *standing) inDoubt() bool { return s.over || s.asked != "" }

// mediaOf leaves out the parameters of floor control, which an answer may drop.
func mediaOf(m *field.Message) []string {
	if m == nil {
		return nil
	}
	return slices.DeleteFunc(sdpContent(m), func(line string) bool { return strings.HasPrefix(line, "a=fmtp:MCPTT") })
}

func terminates(notify *field.Message) bool {
	return notify != nil && notify.Holds("Subscription-State", "terminated")
}

// registering is the key under which a client's last REGISTER is noted.
func (h *History) registering(m *Message) uint64 {
	return maphash.Comparable(h.seed, registrationKey{m.client().Addr(), m.user.identity})
}

// groundless reports whether the wire disproves the reason that a client's
// refusal gives. Any other refusal is the client's or its user's to make.
func (h *History) groundless(refusal *Message, request *field.Message) bool {
	p, d := refusal.Context.PIXIT, h.dialogs.Get(refusal.dialog())
	if request == nil || len(request.Faults) > 0 {
		return false
	}
	switch method := refusal.method; refusal.status {
	case 400, 415:
		return (method == "INVITE" || method == "UPDATE" || method == "MESSAGE") && mustRead(request, p)
	case 405, 501:
		return method == "UPDATE" && claims(p, "pc_MCPTT_SessionUpdate")
	case 417: // RFC 4412 4.6.2
		known := []string{p.Priority.Normal, p.Priority.Emergency, p.Priority.ImminentPeril}
		return method == "INVITE" && slices.Contains(known, request.Text("Resource-Priority"))
	case 481: // a client that has registered since may have restarted, and a lossy link may hide its BYE or its 200
		return d != nil && !d.forked && !p.Link.Lossy && !h.seen.Get(h.registering(refusal)).After(d.heard) && h.holds(d, refusal, request)
	case 488:
		return (method == "INVITE" || method == "UPDATE") && d != nil && d.answer != nil && !d.otherMedia && !d.inDoubt() && request.Has("body/sdp") && mustRead(request, p)
	}
	return false
}

// holds reports whether a client must have the dialog or the transaction that a request names.
func (h *History) holds(d *dialog, refusal *Message, request *field.Message) bool {
	if refusal.method == "CANCEL" { // RFC 3261 9.2
		key := refusal.transaction()
		key.method = "INVITE"
		invite := h.recall(h.open.Get(key))
		return invite != nil && d.provisional != nil && invite.Text("Via/branch") == request.Text("Via/branch")
	}
	made := h.recall(d.answer)
	if refusal.method == "PRACK" && made == nil {
		made = h.recall(d.provisional)
	}
	if made == nil || d.inDoubt() {
		return false
	}
	own, networks := made.Text("To/tag"), made.Text("From/tag")
	if d.maker == Client {
		own, networks = networks, own
	}
	if request.Text("To/tag") != own || request.Text("From/tag") != networks {
		return false
	}
	switch refusal.method {
	case "PRACK": // RFC 3262 3
		return d.answer == nil && d.prack == request.Text("RAck")+" "+request.Text("RAck/cseq")
	case "NOTIFY": // a subscriber may drop a subscription, but waits for the NOTIFY that it has just asked for (RFC 6665 4.1.2.3)
		subscribe := h.recall(d.previous)
		return subscribe != nil && subscribe.Holds("Expires", "0") && terminates(request) && refusal.Time.Sub(d.heard) < patience
	case "BYE", "INVITE", "UPDATE":
		return d.maker == Network || d.acknowledged
	}
	return false
}

func claims(p *settings.PIXIT, option string) bool {
	value, _, _ := p.Lookup(option)
	return value == "true"
}

// mustRead reports whether a request has bodies, and only such as this client has to understand.
func mustRead(request *field.Message, p *settings.PIXIT) bool {
	body, info := request.First("body"), request.First("body/mcptt-info")
	if body == nil || request.Has("Content-Encoding") || bytes.Contains(request.Raw, []byte("EncryptedData")) {
		return false
	}
	isMessage, purpose := request.Holds("Method", "MESSAGE"), false
	for _, part := range body.Children {
		switch {
		case part.Name == "sdp" && !isMessage:
			purpose = purpose || request.Has("To/tag") || info.Has("session-type") && info.Has("mcptt-calling-user-id")
		case part.Name == "mcptt-info":
			purpose = purpose || isMessage && info.Has("alert-ind") && info.Has("mcptt-calling-user-id")
		case part.Name == "location-info" && claims(p, "pc_MCPTT_Location"),
			part.Name == "mbms-usage-info" && claims(p, "pc_MCPTT_MBMS"),
			part.Name == "mikey" && claims(p, "pc_MCPTT_CSKDownload"):
			purpose = purpose || isMessage
		case part.Name == "location-info" && part.Has("Report"): // the other user's, with an alert
		default:
			return false
		}
	}
	return purpose
}
