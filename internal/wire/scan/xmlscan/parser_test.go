package xmlscan

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string, little bool) string {
	var order binary.AppendByteOrder = binary.BigEndian
	if little {
		order = binary.LittleEndian
	}
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return string(raw)
}

func declared(encoding string) string { return `<?xml version="1.0" encoding="` + encoding + `"?>` }

func TestSpellings(t *testing.T) {
	const wide = "<b>é𝄞</b>"
	for _, c := range []struct{ before, b, after, value string }{
		{"<a>", "<b>x</b >", "</a>\n", "x"},
		{"\ufeff<?xml version = '1.1' standalone='no' ?>\n<!-- c --><?p d?><a>", wide, "</a><!----><?xml-x?>", "é𝄞"},
		{`<p:a xmlns:p="urn:a">`, `<b xmlns="urn:a">x</b>`, "</p:a>", "x"},
		{"<a>", "<b>x<!-- - --> <?p?>y<![CDATA[<&]]]>&lt;&#65;&#x00042;&quot;></b>", "</a>", `x y<&]<AB">`},
		{"<a>", "<b>x\r\ny\rz&#13;.</b>", "</a>", "x\ny\nz\r."},
		{"<a ", "b = 'x\r\n\ty&#10;\"'", "/>", "x  y\n\""},
		{declared("iso-8859-1") + "<a c='\xe9'>", "<b>\xe9</b>", "</a>", "é"},
		{declared("US-ASCII") + "<a>", "<b>&#233;</b>", "</a>", "é"},
		{inUTF16("\ufeff<a c='𝄞'>", true), inUTF16(wide, true), inUTF16("</a>", true), "é𝄞"},
		{inUTF16("\ufeff"+declared("UTF-16")+"<a>", false), inUTF16(wide, false), inUTF16("</a>", false), "é𝄞"},
		{inUTF16(declared("UTF-16LE")+"<a>", true), inUTF16(wide, true), inUTF16("</a>", true), "é𝄞"},
	} {
		m := scan("other", c.before+c.b+c.after, 17)
		n := m.First("b")
		if n == nil {
			n = m.First("@b")
		}
		if len(m.Faults) > 0 || !n.Is(c.value) || string(m.Bytes(n)) != c.b {
			t.Errorf("%q: %+v from %q, faults %+v", c.b, n, m.Bytes(n), m.Faults)
		}
	}
}

func TestIllFormed(t *testing.T) {
	numbered := func(format string, n int) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, format, i)
		}
		return text.String()
	}
	for _, c := range []struct{ document, says string }{
		{"", "root element"},
		{"text", "root element"},
		{"<a/><b/>", "after the root"},
		{"<a/>\x00", "U+0000"},
		{"<a>\n <b></a>", `end tag for "a" while "b" is open (line 2, column 5`},
		{"<a>", "no end tag"},
		{"<a></a", "close the end tag"},
		{"< a/>", "a name"},
		{"<a b='1' b='2'/>", "twice"},
		{"<a xmlns:p='u' xmlns:q='u' p:b='1' q:b='2'/>", "twice in one namespace"},
		{"<a b='1'c='2'/>", "a space"},
		{"<a b=1/>", "no quotes"},
		{"<a b/>", "no ="},
		{"<a b='<'/>", "a <"},
		{"<p:a/>", "undeclared prefix"},
		{"<a><b xmlns:p='u'/><p:c/></a>", "undeclared prefix"},
		{"<a xmlns:p=''/>", "illegal namespace"},
		{"<a:b:c/>", "colon"},
		{"<a>&</a>", "&amp;"},
		{"<a>&nbsp;</a>", "predefined"},
		{"<a>&#0;</a>", "legal character"},
		{"<a>&#xD800;</a>", "legal character"},
		{"<a>]]></a>", "CDATA"},
		{"<a><![CDATA[</a>", "CDATA"},
		{"<a><!-- -- --></a>", "inside a comment"},
		{"<a>\xe9</a>", "not UTF-8"},
		{"\n<?xml version='1.0'?><a/>", "very first byte"},
		{"<?xml encoding='UTF-8'?><a/>", "version"},
		{"<?xml version='2.0'?><a/>", "version"},
		{declared("UTF-16") + "<a/>", "8-bit"},
		{declared("US-ASCII") + "<a>é</a>", "US-ASCII"},
		{declared("KOI8-R") + "<a>\xe9</a>", "KOI8-R"},
		{inUTF16("\ufeff"+declared("UTF-8")+"<a/>", true), "UTF-16 bytes"},
		{inUTF16("\ufeff<a/>", true) + "\n", "not UTF-16"},
		{`<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>`, "DOCTYPE"},
		{strings.Repeat("<a>", maxDepth+1), "64 levels"},
		{"<a>" + strings.Repeat("<b/>", maxNodes), "20000 elements"},
		{"<a" + numbered(" b%d=''", maxAttributes+1), "128 attributes"},
		{strings.Repeat("<a"+numbered(" xmlns:p%d='u'", 100)+">", 3), "256 namespace"},
		{"<a xmlns='" + strings.Repeat("u", maxNamespace+1) + "'/>", "512 bytes"},
	} {
		m := scan("mcptt-info", c.document, 17)
		if summary(m) != "fail part" || !m.Broken || len(m.Children) > 0 || !strings.Contains(fmt.Sprint(m.Faults), c.says) {
			t.Errorf("%.60q: faults %+v, want one saying %q", c.document, m.Faults, c.says)
		}
	}
}

func TestUnknownEncodingOfASCIIOnlyWarns(t *testing.T) {
	if m := scan("other", declared("utf8")+"<a><b>x</b></a>", 17); summary(m) != "doubt part" || m.Text("b") != "x" {
		t.Errorf("faults %+v", m.Faults)
	}
}

func TestWarningsDoNotCrowdOutAFailure(t *testing.T) {
	m := scan("mcptt-info", `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>`+
		strings.Repeat("<new/>", 2*maxFaults)+"<alert-ind/></mcptt-Params></mcpttinfo>", 17)
	if len(m.Faults) != maxFaults+1 || !strings.HasSuffix(summary(m), "fail alert-ind") {
		t.Errorf("%d faults", len(m.Faults))
	}
}
