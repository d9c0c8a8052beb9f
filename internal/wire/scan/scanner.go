// Package scan turns the bytes of SIP messages, with their MIME and SDP bodies,
// into the field tree of docs/fields.md. It repairs nothing in silence: what
// breaks a grammar becomes a fault, and reading goes on.
package scan

import (
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// MaxMessage is the size in bytes of the largest message that is read.
const MaxMessage = 256 << 10

// The other limits. docs/limits.md states them.
const (
	maxValues   = 1024 // header values of a message, or of a part
	maxParams   = 128  // parameters of one value
	maxParts    = 64
	maxNesting  = 4 // multipart within multipart
	maxSDPLines = 2048
	maxFormats  = 128 // of an m= line: as many as RTP has payload types
	maxFaults   = 100
	maxGot      = 200 // bytes that a fault quotes

	limitsReference = "docs/limits.md"
)

// wholeMessage is the path of a fault that belongs to no one field.
const wholeMessage = "message"

// Options says where the bytes came from.
type Options struct {
	Release int  // the client's 3GPP release; 0 means 17
	Pasted  bool // from a file that a person saved, perhaps out of a log
	Stream  bool // over TCP, where Content-Length is required
	// Keys decrypt protected XML. With none, encrypted values are left unchecked.
	Keys xmlsec.Keys
	// Only, if it is set, names the headers to read. The others, and the body, are passed over.
	Only []string
}

type scanner struct {
	Options
	m *field.Message
	// text is the one copy of m.Raw, of which most values are substrings.
	text string
	// nodes and links are the unused ends of the arenas.
	nodes []field.Node
	links []*field.Node

	parts     int
	inflated  int  // bytes that content codings have given
	restored  bool // the line ends are not the sender's
	truncated bool // the body is shorter than Content-Length says
	sawBareLF bool
}

func newScanner(raw []byte, o Options) *scanner {
	if o.Release == 0 {
		o.Release = 17
	}
	s := &scanner{Options: o, text: string(raw[:min(len(raw), MaxMessage)])}
	s.m = &field.Message{Raw: raw, Node: s.node("", "", field.Text, span(0, len(raw)))}
	return s
}

func span(start, end int) field.Span { return field.Span{Start: start, End: end} }

func (s *scanner) at(where field.Span) string { return s.text[where.Start:where.End] }

func (s *scanner) node(name, value string, kind field.Kind, where field.Span) *field.Node {
	if len(s.nodes) == 0 {
		s.nodes = make([]field.Node, 25)
	}
	n := &s.nodes[0]
	s.nodes = s.nodes[1:]
	n.Name, n.Value, n.Kind, n.Span = name, value, kind, where
	return n
}

// link appends a child. Each list has a capacity of its own within the arena,
// so others may append to it later.
func (s *scanner) link(parent, child *field.Node) {
	if count := len(parent.Children); count == cap(parent.Children) && count <= 16 {
		size := max(4, 2*count)
		if len(s.links) < size {
			s.links = make([]*field.Node, 64)
		}
		parent.Children = append(s.links[:0:size], parent.Children...)
		s.links = s.links[size:]
	}
	parent.Children = append(parent.Children, child)
}

func (s *scanner) add(parent *field.Node, name, value string, kind field.Kind, where field.Span) *field.Node {
	n := s.node(name, value, kind, where)
	s.link(parent, n)
	return n
}

// addBroken adds a field that is unreadable or missing, so that no template
// reports it a second time.
func (s *scanner) addBroken(parent *field.Node, name string, where field.Span) *field.Node {
	n := s.add(parent, name, unfold(s.at(where)), field.Text, where)
	n.Broken = true
	return n
}

func (s *scanner) fault(path, expected, got, reference string, where field.Span) {
	s.report(field.Breach, path, expected, got, reference, where)
}

func (s *scanner) report(gravity field.Gravity, path, expected, got, reference string, where field.Span) {
	if count := len(s.m.Faults); count >= maxFaults {
		if s.m.Faults[count-1].Expected == tooManyFaults {
			return
		}
		gravity, path, expected, got, reference = field.Breach, wholeMessage, tooManyFaults, "more, which are not listed", limitsReference
	}
	if got == "" {
		got = "nothing"
	} else if len(got) > maxGot {
		got = strings.ToValidUTF8(got[:maxGot], "") + "..."
	}
	s.m.Faults = append(s.m.Faults, field.Fault{
		Path: path, Expected: expected, Got: got, Reference: reference, Span: where, Gravity: gravity,
	})
}

const tooManyFaults = "no more syntax faults than the limit"

func (s *scanner) overLimit(path string, limit int, of string, where field.Span) {
	s.fault(path, "at most "+strconv.Itoa(limit)+" "+of+", the simulator's limit", "more", limitsReference, where)
}

// line returns the end of the line at pos, without its line end, and the start
// of the next.
func line(text string, pos int) (end, next int) {
	i := strings.IndexByte(text[pos:], '\n')
	if i < 0 {
		return len(text), len(text)
	}
	if i > 0 && text[pos+i-1] == '\r' {
		return pos + i - 1, pos + i + 1
	}
	return pos + i, pos + i + 1
}

// bareLF reports the first line that ends without CR: one cause gives them all.
func (s *scanner) bareLF(path, reference string, at int) {
	if !s.sawBareLF {
		s.sawBareLF = true
		s.fault(path, "CRLF at the end of each line", "a bare LF", reference, span(at, at+1))
	}
}
