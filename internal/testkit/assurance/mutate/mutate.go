package mutate

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Stock holds fields of good messages by path, to be added to other messages.
type Stock map[string][]donor

type donor struct {
	from Message
	*field.Node
}

// Keep adds a message's fields, where their values are new.
func (s Stock) Keep(m Message) {
	const variety = 4
	var visit func(n *field.Node, path string)
	visit = func(n *field.Node, path string) {
		for _, child := range n.Children {
			at := path + child.Name
			if len(s[at]) < variety && !slices.ContainsFunc(s[at], func(d donor) bool {
				return d.Value == child.Value && len(d.Children) == len(child.Children)
			}) {
				s[at] = append(s[at], donor{m, child})
			}
			visit(child, at+"/")
		}
	}
	if !m.Has(referred) { // whose fields have no bytes of their own
		visit(m.Node, "")
	}
}

// editor makes the mutants of one message.
type editor struct {
	Message
	text    string
	stock   Stock
	seen    map[string]bool
	yield   func(how string, m Message) bool
	stopped bool
	sound   int // how many mutants broke no grammar or schema
}

// Mutants yields m with one edit at a path, and the kind of each edit. The values
// are tried before those that it makes up.
func (s Stock) Mutants(m Message, path field.Path, values []string) iter.Seq2[string, Message] {
	return func(yield func(string, Message) bool) {
		e := &editor{Message: m, text: string(m.Raw), stock: s, yield: yield}
		e.seen = map[string]bool{e.text: true}
		if e.embedded(path, values) {
			return
		}
		values := slices.Clone(values)
		for _, d := range s[path.String()] {
			values = append(values, d.Value)
		}
		nodes := path.Select(m.Node)
		if len(nodes) > 0 {
			e.remove(nodes, path)
		}
		for _, n := range nodes {
			e.change(n, values)
			e.duplicate(n, path)
			if len(nodes) > 1 {
				e.remove([]*field.Node{n}, path)
			}
		}
		if len(nodes) == 0 || len(path) == 1 { // a header may be a list
			e.add(path, values)
		}
		if name := path.String(); m.Protocol == SIP && name == "Content-Type" {
			e.offer("add", e.withParts(e.parts()))
		}
	}
}

func (e *editor) offer(how, text string) {
	if !e.stopped && !e.seen[text] {
		e.seen[text] = true
		m := e.With(e.framed(text))
		if len(m.Faults) <= len(e.Faults) {
			e.sound++
		}
		e.stopped = !e.yield(how, m)
	}
}

func (e *editor) splice(how string, start, end int, text string) {
	if !e.stopped {
		e.offer(how, e.text[:start]+text+e.text[end:])
	}
}

// lines widens a span to whole lines.
func lines(text string, s field.Span) field.Span {
	end := max(s.End-1, s.Start)
	return field.Span{Start: strings.LastIndexByte(text[:s.Start], '\n') + 1, End: end + strings.IndexByte(text[end:]+"\n", '\n') + 1}
}

var sectionEnd = regexp.MustCompile(`\n(m=|\r|--|$)`)

// section is lines, but takes in all of an SDP medium.
func section(text string, s field.Span) field.Span {
	s = lines(text, s)
	s.End = min(s.End, len(text))
	if at := sectionEnd.FindStringIndex(text[s.End-1:]); at != nil && strings.HasPrefix(text[s.Start:], "m=") {
		s.End += at[0]
	}
	return s
}

// extents are the guesses at all the bytes that belong to a field.
func (e *editor) extents(n *field.Node) []field.Span {
	s := n.Span
	if e.Protocol == Floor {
		return []field.Span{{Start: s.Start, End: (s.End + 3) &^ 3}}
	}
	whole := section(e.text, s)
	before := max(whole.Start, strings.LastIndexAny(e.text[:s.Start], ";,&?"))
	after := min(s.End+1, len(e.text))
	return []field.Span{
		whole, s, {Start: before, End: s.End}, {Start: max(s.Start-1, 0), End: s.End},
		{Start: s.Start, End: after}, {Start: before, End: after},
	}
}

func isPart(path field.Path) bool { return len(path) == 2 && path[0].Name == "body" }

func (e *editor) remove(nodes []*field.Node, path field.Path) {
	if e.Protocol == SIP && path[0].Name == "body" && len(path) <= 2 {
		rest := slices.DeleteFunc(e.parts(), func(p part) bool { return len(path) == 1 || slices.Contains(nodes, p.node) })
		e.offer("remove", e.withBody(rest))
		e.offer("remove", e.withParts(rest))
		return
	}
	for guess := range e.extents(nodes[0]) {
		text, limit := e.text, len(e.text)
		for _, n := range slices.Backward(nodes) {
			if s := e.extents(n)[guess]; s.End <= limit {
				text, limit = text[:s.Start]+text[s.End:], s.Start
			}
		}
		e.offer("remove", text)
	}
	// A field that cannot go may still lose its name.
	if name := nodes[0].Name; e.Protocol != Floor {
		e.offer("remove", strings.ReplaceAll(e.text, name, "x"+name))
	}
}

// near makes up values that differ a little from a good one.
func near(value string) []string {
	values := []string{value + "x", "x" + value, strings.Replace(value, ":", ":x", 1)}
	if number, err := strconv.Atoi(value); err == nil {
		values = []string{strconv.Itoa(number + 1), strconv.Itoa(number - 1)}
	} else if value != "" {
		values = append(values, value[:len(value)-1]+"0", value[:len(value)-1]+"1", "3000000000"+value[1:])
	}
	return append(values, "true", "false", "0", "1", "")
}

func (e *editor) change(n *field.Node, values []string) {
	start, end := n.Span.Start, n.Span.End
	if e.Protocol == Floor {
		for at := start; at < end; at++ {
			for bit := range 8 {
				e.splice("change", at, at+1, string([]byte{e.text[at] ^ 1<<bit}))
			}
		}
		return
	}
	own := e.text[start:end]
	for _, v := range slices.Concat(values, near(n.Value)) {
		switch first, last := strings.Index(own, n.Value), strings.LastIndex(own, n.Value); {
		case n.Value == "":
			e.splice("change", end, end, `="`+v+`"`)
			e.splice("change", max(start, end-1), max(start, end-1), v)
		case first >= 0:
			e.splice("change", start+last, start+last+len(n.Value), v)
			e.splice("change", start+first, start+first+len(n.Value), v)
			if len(n.Value) > 2 && !e.stopped { // the same wrong value wherever the message repeats it
				e.offer("change", strings.ReplaceAll(e.text, n.Value, v))
			}
		default: // the value is escaped
			e.splice("change", max(start, end-1), max(start, end-1), "x")
			e.splice("change", start, end, v)
		}
	}
	for _, child := range n.Children {
		if len(child.Children) == 0 && !strings.HasPrefix(own, "<"+n.Name) {
			e.splice("change", child.Span.End, child.Span.End, "1")
		}
	}
}

func (e *editor) duplicate(n *field.Node, path field.Path) {
	if e.Protocol == SIP && isPart(path) {
		parts := e.parts()
		i := slices.IndexFunc(parts, func(p part) bool { return p.node == n })
		e.offer("duplicate", e.withParts(append(slices.Clone(parts), parts[i])))
		slices.Reverse(parts)
		e.offer("change", e.withParts(parts))
		return
	}
	for _, s := range e.extents(n) {
		own := e.text[s.Start:s.End]
		e.splice("duplicate", s.End, s.End, own)
		e.splice("duplicate", s.End, s.End, strings.Replace(own, n.Value, n.Value+"1", 1))
	}
}
