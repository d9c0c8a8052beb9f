package templates

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/base/yamlfile"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// document is one template as written, before its references are resolved.
type document struct {
	origin origin
	place
	id, title string
	source    string
	replaced  string // the source of the embedded template that this one replaces
	own       bool   // from the user's folder
	patches   []*document

	picks      *expr
	within     field.Path
	modifies   string
	drops      []string
	conditions []*condition
	rows       []row

	send  *outline
	names vocabulary
}

// row is one line of a table.
type row struct {
	place
	test        *test
	when        *expr
	basis       verdict.Basis
	ref         string
	expect, why string
	// include and matches name the table whose rows follow this one.
	include, matches string
}

func (l *loader) readFile(name string, text []byte, from origin) {
	r := reader{l, name}
	lines := strings.SplitAfter(string(text), "\n")
	roots, line, err := yamlfile.Documents(text)
	if err != nil {
		l.fail(place{name, max(line, 1)}, "%v", err)
		l.unparsed = true
	}
	for _, root := range roots {
		d := r.document(root.Content[0])
		d.own, d.origin, d.source = from != shipped, from, sourceAround(lines, d.line)
		switch old := l.documents[d.id]; {
		case d.id == "":
			l.fail(d.place, "a template needs an id")
		case d.modifies == d.id:
			l.patches = append(l.patches, d)
		case old != nil && (from != inFolder || old.origin == inFolder):
			l.fail(d.place, "%s is already defined at %s", d.id, old.place)
		default:
			if old != nil && !old.own {
				d.replaced = old.source
			}
			l.documents[d.id] = d
		}
	}
}

// sourceAround returns the text between the document markers around a line.
func sourceAround(lines []string, line int) string {
	start := min(line, len(lines)) - 1
	end := start
	for start > 0 && !strings.HasPrefix(lines[start-1], "---") {
		start--
	}
	for end < len(lines) && !strings.HasPrefix(lines[end], "---") {
		end++
	}
	return strings.Join(lines[start:end], "")
}

func (r reader) document(n *yaml.Node) *document {
	d := &document{place: r.at(n)}
	var k map[string]*yaml.Node
	if hasKey(n, "rows", "conditions", "modifies", "picks", "fields", "values", "earlier") {
		k = r.keys(n, "id", "title", "picks", "within", "modifies", "drops", "conditions", "rows", "fields", "values", "earlier")
		r.receiveTable(d, k)
	} else {
		k = r.keys(n, "id", "title", "headers", "parts", "rows")
		d.send = r.outline(k)
	}
	d.id, d.title = r.text(k["id"]), r.text(k["title"])
	return d
}

func (r reader) receiveTable(d *document, k map[string]*yaml.Node) {
	d.modifies, d.drops = r.text(k["modifies"]), r.texts(k["drops"])
	d.names = r.vocabulary(k)
	if k["picks"] != nil {
		d.picks = r.predicate(k["picks"])
	}
	if k["within"] != nil {
		d.within = r.path(k["within"])
	}
	r.pairs(k["conditions"], func(key, value *yaml.Node) {
		d.conditions = append(d.conditions, r.condition(key, value))
	})
	for _, item := range r.items(k["rows"]) {
		if r.expect(item, yaml.MappingNode, "a row, such as {at: Method, is: BYE, basis: core, ref: RFC 3261 15}") {
			d.rows = append(d.rows, r.row(item))
		}
	}
}

func (r reader) row(n *yaml.Node) row {
	w := row{place: r.at(n)}
	var k map[string]*yaml.Node
	if hasKey(n, "include") {
		k = r.keys(n, "include", "if")
		w.include = r.text(k["include"])
	} else {
		k = r.keys(n, slices.Concat(operatorKeys(), []string{"at", "matches", "optional", "default", "if", "basis", "ref", "expect", "why"})...)
		w.test, w.matches = r.test(n, k), r.text(k["matches"])
		w.basis, w.ref = verdict.Basis(r.text(k["basis"])), r.text(k["ref"])
		w.expect, w.why = r.text(k["expect"]), r.text(k["why"])
		if w.basis != verdict.Core && w.basis != verdict.Table && w.basis != verdict.Unconfirmed {
			r.fail(w.place, "a row needs a basis: core, table or unconfirmed")
		}
		if w.ref == "" {
			r.fail(w.place, "a row needs a ref: the clause that it rests on")
		}
	}
	if k["if"] != nil {
		w.when = r.formula(k["if"])
	}
	return w
}

func (r reader) path(n *yaml.Node) field.Path {
	p, err := field.ParsePath(r.text(n))
	if err != nil {
		r.fail(r.at(n), "%v", err)
	}
	return p
}
