package field

// Message is what a scanner made of some bytes. The embedded Node is the root
// of its fields.
type Message struct {
	*Node
	Raw    []byte
	Faults []Fault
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

// Bytes returns the bytes that a field came from, or nil for an absent field.
func (m *Message) Bytes(n *Node) []byte {
	if n == nil {
		return nil
	}
	return m.Raw[n.Span.Start:n.Span.End]
}
