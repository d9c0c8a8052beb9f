package field

import (
	"bytes"
	"slices"
)

// Message is what a scanner made of some bytes. The embedded Node is the root
// of its fields.
type Message struct {
	*Node
	Raw    []byte
	Faults []Fault
	// Encoded is the content that has a Content-Encoding.
	Encoded []Encoded
}

// Encoded is content that Raw holds in a coding such as gzip.
type Encoded struct {
	// Span is where it is in Raw, and the span of every field within it.
	Span Span
	// Plain is what it decodes to, unless it is Unread.
	Plain  []byte
	Unread bool
	// Fields has the part of Plain that each field came from.
	Fields map[*Node][]byte
}

// Fault is a breach of a grammar or a schema. It holds whichever template the
// message is matched against.
type Fault struct {
	Path      string
	Expected  string
	Got       string
	Reference string
	Span      Span
	Gravity   Gravity
}

// Gravity says whether a Fault may fail a client.
type Gravity uint8

// The gravities.
const (
	Breach      Gravity = iota // of a "shall": it fails
	Tolerated                  // a form that another release or the specification itself excuses: it warns
	Unconfirmed                // of a rule that was not confirmed: it warns
)

// Bytes returns the bytes that a field came from, once decoded, or nil for an absent field.
func (m *Message) Bytes(n *Node) []byte {
	if n == nil {
		return nil
	}
	for _, e := range m.Encoded {
		if plain, within := e.Fields[n]; within {
			return plain
		}
	}
	return m.Raw[n.Span.Start:n.Span.End]
}

// Decoded reports whether a field was read from encoded content.
func (m *Message) Decoded(n *Node) bool {
	return slices.ContainsFunc(m.Encoded, func(e Encoded) bool { return e.Fields[n] != nil })
}

// Contains reports whether the text is in the message, or in what its content decodes to.
func (m *Message) Contains(text string) bool {
	return bytes.Contains(m.Raw, []byte(text)) || slices.ContainsFunc(m.Encoded, func(e Encoded) bool { return bytes.Contains(e.Plain, []byte(text)) })
}

// Size is the number of bytes that the fields were read from.
func (m *Message) Size() int {
	size := len(m.Raw)
	for _, e := range m.Encoded {
		size += len(e.Plain)
	}
	return size
}
