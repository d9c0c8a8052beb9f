//go:build interop

package interop

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan/xmlscan"
)

// xmlElement is a fixture as the standard library reads it.
type xmlElement struct {
	XMLName    xml.Name
	Attributes []xml.Attr    `xml:",any,attr"`
	Children   []*xmlElement `xml:",any"`
	Text       string        `xml:",chardata"`
}

func (e *xmlElement) write(to *bytes.Buffer) {
	to.WriteString("<" + e.XMLName.Local)
	for _, a := range e.Attributes {
		to.WriteString(" " + a.Name.Local + `="` + a.Value + `"`)
	}
	to.WriteString(">" + e.Text)
	for _, child := range e.Children {
		child.write(to)
	}
	to.WriteString("</" + e.XMLName.Local + ">")
}

// xmlMutant is a document with one change, made at the element that ends path.
type xmlMutant struct {
	path, change string
	document     []byte
}

var xmlValues = []string{
	"", " ", "x", "true", " 1 ", "TRUE", "0", "-0", "-1", "+007", "1.5", "127", "128", "255", "256", "32767", "32768",
	"-32768", "-32769", "65535", "65536", "16777215", "16777216", "99999999999999999999", "sip:a@b", "sip:%zz", "a#b#c", "1:a",
	"2024-02-29T24:00:00", "2023-02-29T10:00:00Z", "2024-01-01T10:00:00+14:01", "2024-01-01",
	"success", "Encrypted", "NonEmergency", "Update",
}

// xmlMutants changes each element and attribute of root in every way, one at a time.
func xmlMutants(root *xmlElement) []xmlMutant {
	var mutants []xmlMutant
	var visit func(e *xmlElement, path string)
	visit = func(e *xmlElement, path string) {
		path += "/" + e.XMLName.Local
		good := *e
		try := func(change string, apply func()) {
			e.Attributes, e.Children = slices.Clone(good.Attributes), slices.Clone(good.Children)
			apply()
			var document bytes.Buffer
			root.write(&document)
			mutants = append(mutants, xmlMutant{path, change, document.Bytes()})
			*e = good
		}
		add := func(name, space string, at int) {
			child := &xmlElement{XMLName: xml.Name{Local: name}}
			if space != "own" {
				child.Attributes = []xml.Attr{{Name: xml.Name{Local: "xmlns"}, Value: space}}
			}
			try(fmt.Sprintf("add %s of %q at %d", name, space, at), func() { e.Children = slices.Insert(e.Children, at, child) })
		}
		for i := range len(good.Children) + 1 {
			add("novel", "own", i)
			add("novel", "urn:example:other", i)
			add("novel", "", i)
			add("anyExt", "own", i)
		}
		for i, child := range good.Children {
			name := child.XMLName.Local
			try("remove "+name, func() { e.Children = slices.Delete(e.Children, i, i+1) })
			for _, copies := range []int{1, 12, 13} { // a polygon has 3 corners, and may have 15
				try(fmt.Sprint("repeat ", name, " ", copies), func() {
					e.Children = slices.Insert(e.Children, i, slices.Repeat([]*xmlElement{child}, copies)...)
				})
			}
			if i > 0 {
				try("swap "+name, func() { e.Children[i-1], e.Children[i] = child, e.Children[i-1] })
			}
		}
		for _, name := range []string{"mcpttURI", "mcpttString", "mcpttBoolean", "SaId", "threebytes", strings.ToUpper(good.XMLName.Local)} {
			if len(good.Children) == 0 && name != good.XMLName.Local {
				try("rename to "+name, func() { e.XMLName.Local = name })
			}
		}
		try("add text", func() { e.Text += "1" })
		try("add an attribute", func() { e.Attributes = append(e.Attributes, xml.Attr{Name: xml.Name{Local: "novel"}}) })
		for _, value := range xmlValues {
			if len(good.Children) == 0 {
				try("set to "+strconv.Quote(value), func() { e.Text = value })
			}
		}
		for i, a := range good.Attributes {
			try("remove @"+a.Name.Local, func() { e.Attributes = slices.Delete(e.Attributes, i, i+1) })
			try("repeat @"+a.Name.Local, func() { e.Attributes = append(e.Attributes, a) })
			for _, value := range []string{"", "x", " " + a.Value, "Encrypted", "NonEmergency", "Update"} {
				try("set @"+a.Name.Local+" to "+strconv.Quote(value), func() { e.Attributes[i].Value = value })
			}
		}
		for _, child := range good.Children {
			visit(child, path)
		}
	}
	visit(root, "")
	return mutants
}

func (e *xmlElement) dropIndentation() {
	e.Text = strings.TrimSpace(e.Text)
	for _, child := range e.Children {
		child.dropIndentation()
	}
}

// xmllintRejects runs xmllint once, and says of each document whether it
// reported an error.
func xmllintRejects(t *testing.T, documents [][]byte, options ...string) []bool {
	t.Helper()
	folder, arguments := t.TempDir(), append([]string{"--noout", "--nonet"}, options...)
	for i, document := range documents {
		name := strconv.Itoa(i) + ".xml"
		arguments = append(arguments, name)
		if err := os.WriteFile(filepath.Join(folder, name), document, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "xmllint", arguments...)
	command.Dir = folder
	output, err := command.CombinedOutput()
	if exit := new(exec.ExitError); err != nil && (!errors.As(err, &exit) || exit.ExitCode() > 4) {
		t.Fatalf("xmllint (Debian libxml2-utils): %v\n%.2000s", err, output)
	}
	rejected := make([]bool, len(documents))
	for _, match := range regexp.MustCompile(`(?m)^(\d+)\.xml(?: fails to validate|:\d+: (?:parser|namespace) error : (.*))`).FindAllSubmatch(output, -1) {
		// A namespace name is only ever compared, so its syntax is not checked.
		if !bytes.HasSuffix(match[2], []byte("is not a valid URI")) {
			i, _ := strconv.Atoi(string(match[1]))
			rejected[i] = true
		}
	}
	return rejected
}

func xmlFaults(part string, document []byte) []field.Fault {
	m := &field.Message{Raw: document, Node: &field.Node{Name: part, Span: field.Span{End: len(document)}}}
	xmlscan.Scan(m, m.Node, part, 17)
	return m.Faults
}

// xmlExceptions are the differences from xmllint that docs/fields.md lists.
// Each pattern is matched against "path: change", and our first fault after a byteEdit.
var xmlExceptions = []struct{ why, xmllint, ours, pattern string }{
	{"a wrapper is empty", "valid", "fail", `: remove (` + xmlInner + `)$|/(mcpttURI|mcpttString): set to " ?"$|, got an empty mcptt\w+$`},
	{"a wrapper has the wrong kind of child", "valid", "fail", `/(` + xmlInner + `): rename to (` + xmlInner + `)$|, got the element "mcptt(URI|String|Boolean)"$`},
	{"the same, where the right kind is unconfirmed", "valid", "warn", `/(required|anyExt/[^/]+)/mcptt\w+: rename to mcptt\w+$`},
	{"clear content is labelled Encrypted", "valid", "fail", `: set @type to "Encrypted"$|/@type: edit to change: .*, because type is Encrypted, got "(` + xmlInner + `)"`},
	{"a later release may have added the element", "invalid", "warn", `: add (novel|anyExt) of "own"|: rename to |: edit to remove: .*, got "x`},
	{"SaId and MbsfnAreaId need no TriggerId", "invalid", "pass", `/(SaId|MbsfnAreaId): remove @TriggerId$`},
	{"the content of MKFC-GKTPs is not checked", "invalid", "pass", `/MKFC-GKTPs: (add|set) `},
	{"libxml2 lets a foreign element come before a choice or a last, repeated element", "valid", "fail",
		`^/location-info: add novel of "urn:example:other" at 0$|/(Cell|TrackingArea|Plmn)Change: add novel of "urn:example:other" at 2$`},
	{"libxml2 refuses a sign or white space in an unsignedByte", "invalid", "pass", `Angle: set to "( 1 |-0|\+007)"$`},
}

const xmlInner = "mcpttURI|mcpttString|mcpttBoolean|Ecgi|SaId|MbsfnAreaId|threebytes|twobytes|onebyteunsignedhalfrange"

// byteEdit starts the name of a change that package mutate made, as it does to show that rows fire.
const byteEdit = "edit to "

// allXMLMutants mutates the scanner's fixtures, and each shape of document that the suite receives.
func allXMLMutants(t *testing.T, schema string) map[string][]xmlMutant {
	t.Helper()
	mutants := map[string][]xmlMutant{}
	var goods [][]byte
	add := func(part string, good []byte) {
		var root xmlElement
		if err := xml.Unmarshal(good, &root); err != nil {
			t.Fatal(err)
		}
		root.dropIndentation()
		mutants[part], goods = append(mutants[part], xmlMutants(&root)...), append(goods, good)
	}
	for _, name := range []string{"mcptt-info.whole", "location-info.report", "location-info.request", "location-info.configuration"} {
		good, err := os.ReadFile("../internal/wire/scan/xmlscan/testdata/" + name + ".xml")
		if err != nil {
			t.Fatal(err)
		}
		part, _, _ := strings.Cut(name, ".")
		add(part, good)
	}
	checks, err := assurance.Checks()
	if err != nil {
		t.Fatal(err)
	}
	stock, seen := mutate.Stock{}, map[string]bool{}
	for _, c := range checks {
		stock.Keep(c.Message)
	}
	for _, c := range checks {
		for _, part := range []string{"mcptt-info", "location-info"} {
			n := c.Message.First("body/" + part)
			if n == nil || c.Message.Has("referred") || bytes.Contains(c.Message.Bytes(n), []byte("Encrypted")) {
				continue
			}
			shape := strings.Join(regexp.MustCompile(`<[\w:-]+`).FindAllString(string(c.Message.Bytes(n)), -1), "")
			if !seen[shape] {
				seen[shape], goods = true, append(goods, c.Message.Bytes(n))
				mutants[part] = append(mutants[part], byteEdits(t, stock, c.Message, "body/"+part, seen)...)
			}
		}
	}
	if i := slices.Index(xmllintRejects(t, goods, "--schema", schema), true); i >= 0 {
		t.Fatalf("this is not valid: %s", goods[i])
	}
	return mutants
}

// byteEdits edits a part at every path that any good message has in such a part, and leaves out documents that were seen.
func byteEdits(t *testing.T, stock mutate.Stock, m mutate.Message, part string, seen map[string]bool) (mutants []xmlMutant) {
	t.Helper()
	for _, name := range slices.Sorted(maps.Keys(stock)) {
		if !strings.HasPrefix(name, part+"/") || strings.ContainsAny(name, "{") || strings.Contains(name, "/Content-") {
			continue
		}
		path, err := field.ParsePath(name)
		if err != nil {
			t.Fatal(err)
		}
		for how, mutant := range stock.Mutants(m, path, nil) {
			if document := mutant.Bytes(mutant.First(part)); len(document) > 0 && !seen[string(document)] {
				seen[string(document)] = true
				mutants = append(mutants, xmlMutant{name, byteEdit + how, document})
			}
		}
	}
	return mutants
}

func TestSchemaChecksAgreeWithXmllint(t *testing.T) {
	t.Parallel()
	schema := sharedtest.Path(t, "spec/xsd/all.xsd")
	agreed, excepted := 0, make([]int, len(xmlExceptions))
	patterns := make([]*regexp.Regexp, len(xmlExceptions))
	for i, e := range xmlExceptions {
		patterns[i] = regexp.MustCompile(e.pattern)
	}
	for part, mutants := range allXMLMutants(t, schema) {
		var documents [][]byte
		for _, m := range mutants {
			documents = append(documents, m.document)
		}
		rejected := xmllintRejects(t, documents, "--schema", schema)
	mutant:
		for i, m := range mutants {
			faults, ours, theirs := xmlFaults(part, m.document), "pass", "valid"
			if slices.ContainsFunc(faults, func(f field.Fault) bool { return f.Gravity == field.Breach }) {
				ours = "fail"
			} else if len(faults) > 0 {
				ours = "warn"
			}
			if rejected[i] {
				theirs = "invalid"
			}
			label := m.path + ": " + m.change
			// A renamed element is two things: a stranger, and perhaps a gap. So may a byte edit be.
			if len(faults) > 1 && !strings.HasPrefix(m.change, "rename") && !strings.HasPrefix(m.change, byteEdit) {
				t.Errorf("%s: one change gave %+v", label, faults)
			}
			if strings.HasPrefix(m.change, byteEdit) && len(faults) > 0 {
				label += ": expected " + faults[0].Expected + ", got " + faults[0].Got
			}
			if ours == "pass" && !rejected[i] || ours == "fail" && rejected[i] {
				agreed++
				continue
			}
			for j, e := range xmlExceptions {
				if e.xmllint == theirs && e.ours == ours && patterns[j].MatchString(label) {
					excepted[j]++
					continue mutant
				}
			}
			t.Errorf("%s: %s for xmllint, but we %s: %+v in %q", label, theirs, ours, faults, m.document)
		}
	}
	t.Logf("%d mutations agree", agreed)
	for i, e := range xmlExceptions {
		if t.Logf("%d differ because %s", excepted[i], e.why); excepted[i] == 0 && !strings.HasPrefix(e.why, "libxml2") {
			t.Errorf("the exception %q is not needed", e.why)
		}
	}
}

func TestWellFormednessAgreesWithXmllint(t *testing.T) {
	const (
		declaration = `<?xml version="1.0" encoding="UTF-8"?>`
		body        = `<!-- c --><p:a xmlns:p="urn:p" xmlns="urn:q" b='1' p:b="&lt;"><?i d?><c>é&#x41;&#66;<![CDATA[<]]></c ><d/></p:a> `
	)
	var documents [][]byte
	for i := range len(body) {
		documents = append(documents, []byte(declaration+body[:i]), []byte(declaration+body[:i]+body[i+1:]))
		for _, piece := range []string{"<", ">", "&", `"`, "'", " ", "/", ":", "-", "=", "?", "!", ";", "x", "1", "é", "×", "\x01", "\xff", "]]>", "<e/>", ` b="2"`} {
			documents = append(documents, []byte(declaration+body[:i]+piece+body[i:]), []byte(declaration+body[:i]+piece+body[i+1:]))
		}
	}
	illFormed := 0
	for i, rejected := range xmllintRejects(t, documents) {
		if rejected {
			illFormed++
		}
		if faults := xmlFaults("other", documents[i]); rejected != (len(faults) > 0) {
			t.Errorf("%q: xmllint rejects it: %v; our faults: %+v", documents[i], rejected, faults)
		}
	}
	t.Logf("%d documents, %d of them ill-formed", len(documents), illFormed)
}
