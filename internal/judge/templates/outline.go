package templates

import (
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// outline is a send template, split into lines and slots.
type outline struct {
	headers []headerLine
	parts   []partOutline
	linked  bool
}

type partOutline struct {
	place
	headers    []headerLine // Content-Type first
	text       []line
	xml        bool
	needs, use string
}

type headerLine struct {
	line
	name string
}

type line struct {
	place
	slots []slot
	tail  string
}

// slot is a ${name} and the text before it.
type slot struct {
	before, name string
	optional     bool
}

var headerName = regexp.MustCompile(`^[\w.!%*+'~-]+$`)

func (r reader) outline(k map[string]*yaml.Node) *outline {
	o := &outline{headers: r.headerLines(k["headers"])}
	for _, item := range r.items(k["parts"]) {
		o.parts = append(o.parts, r.partOutline(item))
	}
	return o
}

func (r reader) partOutline(n *yaml.Node) partOutline {
	if hasKey(n, "use") {
		k := r.keys(n, "use", "if")
		return partOutline{place: r.at(n), use: r.text(k["use"]), needs: r.text(k["if"])}
	}
	k := r.keys(n, "type", "if", "headers", "text", "use")
	p := partOutline{place: r.at(n), needs: r.text(k["if"])}
	mediaType := r.text(k["type"])
	if mediaType == "" || k["text"] == nil {
		r.fail(p.place, "a part needs type and text, or use")
	}
	bare, _, _ := strings.Cut(mediaType, ";")
	p.xml = strings.HasSuffix(strings.ToLower(strings.TrimSpace(bare)), "xml")
	p.headers = append([]headerLine{{r.line(p.place, mediaType), "Content-Type"}}, r.headerLines(k["headers"])...)
	r.lines(k["text"], func(at place, text string) { p.text = append(p.text, r.line(at, text)) })
	return p
}

func (r reader) lines(n *yaml.Node, visit func(at place, text string)) {
	if n == nil {
		return
	}
	at := r.at(n)
	for text := range strings.SplitSeq(r.text(n), "\n") {
		if n.Style == yaml.LiteralStyle {
			at.line++
		}
		visit(at, text)
	}
}

func (r reader) headerLines(n *yaml.Node) []headerLine {
	var headers []headerLine
	r.lines(n, func(at place, text string) {
		switch name, value, found := strings.Cut(text, ":"); {
		case strings.TrimSpace(text) == "":
		case !found || !headerName.MatchString(name):
			r.fail(at, "%q is not a header line (Name: value)", text)
		default:
			headers = append(headers, headerLine{r.line(at, strings.TrimSpace(value)), name})
		}
	})
	return headers
}

func (r reader) line(at place, text string) line {
	l := line{place: at}
	for {
		before, rest, opened := strings.Cut(text, "${")
		if !opened {
			l.tail = text
			return l
		}
		inside, after, closed := strings.Cut(rest, "}")
		name, optional := strings.CutSuffix(inside, "?")
		if !closed || !referenceName.MatchString(name) {
			r.fail(at, "%q is not ${name} or ${name?}", "${"+inside)
		} else if isItem(name) {
			r.checkItem(at, name)
		}
		l.slots, text = append(l.slots, slot{before, name, optional}), after
	}
}

func (l *loader) linkOutline(d *document, trail []string) {
	if d.send.linked {
		return
	}
	trail = append(slices.Clip(trail), d.id)
	for _, p := range d.send.parts {
		if isItem(p.needs) {
			l.checkItem(p.place, p.needs)
		}
		if p.use == "" {
			continue
		}
		if used := l.refer(p.place, p.use, true, trail); used != nil {
			l.linkOutline(used, trail)
		}
	}
	d.send.linked = true
}
