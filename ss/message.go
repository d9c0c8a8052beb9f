package ss

import (
	"cmp"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Message is a message from the client. Its fields are named by the paths of
// docs/fields.md.
type Message struct {
	fields *field.Message
	sip    *stack.Message // or else http or media
	http   *web.Request
	media  *media.Message
	sim    *Sim
	entry  *logEntry
	// context is what the network knew when the message came.
	context templates.Context
	// noticed is what the network found wrong as it took and answered the message.
	noticed []verdict.Finding
	// routine marks what a client may send without being asked.
	routine bool
}

// Has reports whether the message has a field.
func (m *Message) Has(path string) bool { return m.fields.Has(path) }

// Text returns the value of a field, or "" when it is absent.
func (m *Message) Text(path string) string { return m.fields.Text(path) }

// Texts returns the value of every field at a path.
func (m *Message) Texts(path string) []string { return m.fields.Texts(path) }

// Is reports whether the message is such an event.
func (m *Message) Is(e Event) bool { return e.matches(m) }

// String names the message, as in "INVITE" or "200 OK to BYE".
func (m *Message) String() string {
	if m.Has("Status-Code") {
		return m.entry.summary + " to " + textfile.Clip(cmp.Or(m.Text("CSeq/method"), "nothing"), maxName)
	}
	return m.entry.summary
}

const maxName = 40

func summarise(m *stack.Message) string {
	switch {
	case m.Kind == stack.KeepAlive:
		return "keep-alive"
	case m.Kind == stack.Unreadable:
		return "unreadable message"
	case m.Method() != "":
		return textfile.Clip(m.Method(), maxName)
	}
	return textfile.Clip(strings.TrimSpace(m.Text("Status-Code")+" "+m.Text("Reason-Phrase")), maxName)
}

func (m *Message) isRequest() bool { return m.sip != nil && m.sip.Kind == stack.Request }
