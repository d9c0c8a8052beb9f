package history

import (
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// refer offers what a client's REFER has to say of its pre-established session,
// and takes in the call that it starts or leaves.
func (h *History) refer(m *Message) {
	m.SyntaxOnly = m.Fields.Has("referred/@type") // the whole request is in a URI that is still encrypted
	d := h.sessionFor(m)
	if d == nil {
		return
	}
	answer := h.recall(d.answer)
	m.value("session-call-id", d.key.callID)
	m.Context.Values["session-tags"] = []string{answer.Text("From/tag"), answer.Text("To/tag")}
	m.Context.Values["session-identity"] = slices.Compact([]string{d.identity, d.remoteTarget})
	m.value("call-identity", d.media.carried)
	d.media.vacate(m.Time)
	if d.media.carried = ""; m.Class.Procedure == classify.ReferredCall {
		d.media.kind, d.media.sure = callOf(m.Fields), readable(m.Fields.First("body/mcptt-info"))
	}
}

// sessionFor returns the session that a REFER names by its Target-Dialog or its
// Request-URI, or nil. Our own network also knows if the client has only one.
func (h *History) sessionFor(refer *Message) *dialog {
	usable := func(d *dialog) bool { return d != nil && d.answer != nil && !d.forked }
	if d := h.dialogs.Get(dialogKey{refer.From.Addr(), refer.Fields.Text("Target-Dialog")}); usable(d) {
		return d
	}
	var own []*dialog
	for d := range h.dialogs.Values {
		if !usable(d) || !d.first.class.OfSession || d.key.client != refer.From.Addr() || d.first.user != refer.user {
			continue
		}
		if own = append(own, d); refer.Fields.Holds("Request-URI", d.identity) {
			return d
		}
	}
	if h.live && len(own) == 1 {
		return own[0]
	}
	return nil
}

// callControl takes in the network's Connect or Disconnect.
func (s *mediaState) callControl(control *field.Node, at time.Time) {
	switch {
	case control.Is("Connect"):
		s.carried = strings.Clone(control.Text("Session-Identity/uri"))
		if s.kind.Type == "" { // the network has started the call
			s.kind = callkind.Kind{Type: callkind.Private, Priority: callkind.Normal, Group: strings.Clone(control.Text("Group-Identity"))}
			if s.kind.Group != "" {
				s.kind.Type = callkind.Prearranged
			}
			s.kind.FloorControl = !control.Holds("Media-Streams/control", "0")
		}
	case control.Is("Disconnect"): // a REFER that crosses it still names the call
		s.vacate(at)
	}
}

// vacate ends the call on a pre-established session.
func (s *mediaState) vacate(at time.Time) {
	s.kind, s.sure = callkind.Kind{}, false
	s.speech.forbid(at)
}
