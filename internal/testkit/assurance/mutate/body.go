package mutate

import (
	"regexp"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// part is a body part of a SIP message.
type part struct {
	node             *field.Node
	headers, content string
}

func (m Message) part(n *field.Node) part {
	p := part{node: n, headers: "Content-Type: " + n.Value + crlf, content: string(m.Bytes(n))}
	for _, child := range n.Children {
		if child.Named("Content-Disposition") || child.Named("Content-ID") {
			p.headers += child.Name + ": " + string(m.Bytes(child)) + crlf
		}
	}
	return p
}

func (m Message) parts() (parts []part) {
	if body := m.First("body"); body != nil {
		for _, n := range body.Children {
			parts = append(parts, m.part(n))
		}
	}
	return parts
}

var bodyHeader = regexp.MustCompile(`Content-(Type|Disposition|ID):.*\n`)

func (e *editor) headers() string {
	head, _, _ := strings.Cut(e.text, emptyLine)
	return bodyHeader.ReplaceAllString(head+crlf, "")
}

// withBody gives the message these parts, in a multipart if there are several.
func (e *editor) withBody(parts []part) string {
	if len(parts) == 1 {
		return e.headers() + parts[0].headers + crlf + parts[0].content
	}
	return e.withParts(parts)
}

// withParts gives the message these parts in a multipart.
func (e *editor) withParts(parts []part) string {
	if len(parts) == 0 {
		return e.headers() + crlf
	}
	var text strings.Builder
	text.WriteString(e.headers() + "Content-Type: multipart/mixed;boundary=mutant" + emptyLine)
	for _, p := range parts {
		text.WriteString("--mutant" + crlf + p.headers + crlf + p.content + crlf)
	}
	return text.String() + "--mutant--" + crlf
}

// addPart adds a part that has the field at a path, or else one of the right kind.
func (e *editor) addPart(path field.Path, values []string) {
	if len(path) == 1 {
		e.offer("add", e.withBody(append(e.parts(), part{headers: "Content-Type: text/plain" + crlf, content: "text"})))
		return
	}
	for depth := len(path); depth >= 2; depth-- {
		for _, d := range e.stock[path[:depth].String()] {
			for _, n := range path[:2].Select(d.from.Node) {
				e.offer("add", e.withBody(append(e.parts(), d.from.part(n))))
			}
		}
	}
	for _, mediaType := range append([]string{"text/plain", "application/" + path[1].Name}, values...) {
		e.offer("add", e.withBody(append(e.parts(), part{headers: "Content-Type: " + mediaType + crlf, content: "text"})))
	}
}
