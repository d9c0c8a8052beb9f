package history

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// refer offers what a client's REFER has to say of the pre-established session
// that its Target-Dialog names, and takes in the call that it starts or leaves.
func (o *Observer) refer(m *Message) {
	if !m.Fields.Holds("body/mcptt-info/session-type", "private") && len(o.targets.groups) == 0 {
		delete(m.Context.Values, "target") // here a resource list may name a group
	}
	d := o.dialogs.Get(dialogKey{m.client().Addr(), m.Fields.Text("Target-Dialog")})
	if d == nil || d.answer == nil || d.forked {
		return
	}
	answer := o.recall(d.answer)
	m.value("session-call-id", d.key.callID)
	m.Context.Values["session-tags"] = []string{answer.Text("From/tag"), answer.Text("To/tag")}
	m.Context.Values["session-identity"] = []string{answer.Text("Contact"), d.remoteTarget}
	m.value("call-identity", d.floor.carried)
	d.floor.kind, d.floor.carried = "", ""
	if info := m.Fields.First("body/mcptt-info"); info != nil && !info.Broken {
		d.floor.kind = kindOf(m.Fields, info)
	}
}

// callControl takes in the network's Connect or Disconnect.
func (f *floorState) callControl(control *field.Node) {
	switch {
	case control.Is("Connect"):
		f.carried = strings.Clone(control.Text("Session-Identity/uri"))
	case control.Is("Disconnect"): // a REFER that crosses it still names the call
		f.kind = ""
	}
}
