package mutate

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// add adds the field at a path or, if its parent is absent too, the first that is.
func (e *editor) add(path field.Path, values []string) {
	depth := len(path) - 1
	for len(path[:depth].Select(e.Node)) == 0 {
		depth--
	}
	parent, step := path[:depth].Select(e.Node)[0], path[depth]
	donors := slices.Clone(e.stock[path[:depth+1].String()])
	if step.Filtered && step.Child == "" {
		values = append([]string{step.Value}, values...)
	}
	values = append(slices.Clip(values), "true", "sip:other@example.test", "1", "2030-01-01T00:00:00Z", "affiliated")
	switch inBody := path[0].Name == "body"; {
	case e.Protocol == Floor:
		e.addFloorField()
	case e.Protocol == SIP && inBody && depth <= 1:
		e.addPart(path, values)
	case depth == 0:
		end := strings.Index(e.text, emptyLine) + len(crlf)
		for _, d := range donors {
			e.splice("add", end, end, d.lines())
		}
		for _, v := range values {
			e.splice("add", end, end, step.Name+": "+v+crlf)
		}
	case e.Protocol == SIP && inBody && path[1].Name != "sdp":
		e.addXML(parent, path[depth:], donors, values)
	default:
		end := parent.Span.End
		if e.Protocol == SIP && inBody {
			end = min(lines(e.text, parent.Span).End, len(e.text))
			for _, d := range donors {
				e.splice("add", end, end, d.lines())
			}
			for _, v := range values {
				e.splice("add", end, end, "a="+step.Name+":"+v+crlf)
			}
			// An attribute without a value goes last in its section, which is before the next medium.
			if next := strings.Index(e.text[parent.Span.Start:], crlf+"m="); next >= 0 {
				at := parent.Span.Start + next
				e.splice("add", at, at, crlf+"a="+step.Name)
			}
			end = parent.Span.End
		}
		e.splice("add", end, end, ";"+step.Name)
		for _, v := range values {
			for _, form := range []string{";N=V", `;N="V"`, `, N="V"`, ", N=V", "&N=V"} {
				e.splice("add", end, end, strings.NewReplacer("N", step.Name, "V", v).Replace(form))
			}
		}
	}
}

func (d donor) lines() string {
	text := string(d.from.Raw) + crlf
	s := section(text, d.Span)
	return text[s.Start:s.End]
}

// addFloorField adds a field of each ID, as a number and as a text.
func (e *editor) addFloorField() {
	for id := range byte(32) {
		for _, value := range []string{"\x02\x00\x01", "\x06sip:a1"} {
			e.offer("add", e.text+string([]byte{id})+value)
		}
	}
}

func wrapperOf(value string) string {
	switch {
	case value == "true" || value == "false":
		return "mcpttBoolean"
	case strings.HasPrefix(value, "sip:"):
		return "mcpttURI"
	default:
		return "mcpttString"
	}
}

// addXML adds the first of the steps, with the others inside it.
func (e *editor) addXML(parent *field.Node, steps field.Path, donors []donor, values []string) {
	start, name := parent.Span.Start, steps[0].Name
	own := e.text[start:parent.Span.End]
	var places []int
	for _, child := range parent.Children {
		if s := child.Span; s.End > s.Start && e.text[s.Start] == '<' {
			places = append(places, s.Start, s.End)
		}
	}
	if at := strings.LastIndex(own, "</"); at >= 0 {
		places = append(places, start+at)
	}
	if attribute, ok := strings.CutPrefix(name, "@"); ok {
		skip := strings.Index(own, "?>") + 1
		at := start + skip + max(strings.IndexAny(own[skip+min(1, len(own)):], " />")+1, 0)
		for _, v := range values {
			e.splice("add", at, at, " "+attribute+`="`+v+`"`)
		}
		return
	}
	var elements []string
	for _, d := range donors {
		elements = append(elements, string(d.from.Bytes(d.Node)))
	}
	for _, v := range values {
		for _, wrapper := range []string{wrapperOf(v), ""} {
			element := v
			if wrapper != "" {
				element = "<" + wrapper + ">" + v + "</" + wrapper + ">"
			}
			for _, step := range slices.Backward(steps) {
				element = "<" + step.Name + ">" + element + "</" + step.Name + ">"
			}
			elements = append(elements, element)
		}
	}
	for _, element := range elements {
		for _, at := range places {
			before := e.sound
			if e.splice("add", at, at, element); e.sound > before { // the schema has it here
				places = []int{at}
				break
			}
		}
	}
}
