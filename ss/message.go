package ss

import "github.com/mcptt-ss/mcptt-ss/internal/mode/run"

// Message is a message from the client. Its fields are named by the paths of
// docs/fields.md. A misspelt path ends the case with the verdict error.
type Message struct {
	in  *run.Message
	sim *Sim
}

// String names the message, as in "INVITE" or "200 OK to BYE".
func (m *Message) String() string { return m.in.String() }

// Has reports whether the message has a field.
func (m *Message) Has(path string) bool {
	has := m.in.Fields.Has(path)
	if !has {
		m.sim.x.CheckPath(path)
	}
	return has
}

// Text returns the value of a field, or "" when it is absent.
func (m *Message) Text(path string) string {
	if !m.Has(path) {
		return ""
	}
	return m.in.Fields.Text(path)
}

// Texts returns the value of every field at a path.
func (m *Message) Texts(path string) []string {
	if !m.Has(path) {
		return nil
	}
	return m.in.Fields.Texts(path)
}

// Is reports whether the message is such an event.
func (m *Message) Is(e Event) bool { return e.matches(m) }
