package respell

import (
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
)

// element is XML as the standard library reads it, with namespaces resolved.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Children   []*element `xml:",any"`
	Text       string     `xml:",chardata"`
}

const xmlSpace = "http://www.w3.org/XML/1998/namespace"

// xml returns a document with the same content, and its charset. What is not
// well formed comes back as it is, without one.
func (s Speller) xml(text string) (document, charset string) {
	var root element
	if xml.Unmarshal([]byte(text), &root) != nil {
		return text, ""
	}
	var out strings.Builder
	s.element(&out, &root, "")
	document = s.aside() + out.String() + s.aside()
	charset = s.either(encodings, "UTF-8", "UTF-16", "ISO-8859-1", "US-ASCII")
	declaration := "<?xml version=" + s.quoted("1.0") + " encoding=" + s.quoted(s.recase(encodings, charset)) +
		s.either(xmlTags, "", " ", ` standalone="yes"`) + "?>"
	switch charset {
	case "UTF-8":
		return s.either(encodings, "", "\ufeff") + s.either(encodings, declaration, "", `<?xml version="1.0"?>`) + document, charset
	case "UTF-16":
		order := []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian}[s.random.IntN(2)]
		var wide []byte
		for _, unit := range utf16.Encode([]rune("\ufeff" + declaration + document)) {
			wide = order.AppendUint16(wide, unit)
		}
		return string(wide), charset
	}
	return declaration + document, charset
}

func (s Speller) quoted(text string) string {
	quote := s.either(xmlTags, `"`, "'")
	return quote + text + quote
}

// aside is what may stand between elements.
func (s Speller) aside() string {
	return s.either(xmlTags, "", crlf+"  ", "\n\t") + s.either(comments, "", "<!-- <a> & b -->", "<?note a?>")
}

// element writes e where the default namespace is inherited.
func (s Speller) element(out *strings.Builder, e *element, inherited string) {
	name := e.XMLName.Local
	var attributes []string
	attribute := func(name, value string) {
		attributes = append(attributes, name+s.either(xmlTags, "=", " = ")+s.quoted(s.characters(value)))
	}
	if space := e.XMLName.Space; space != "" && s.uses(prefixes) {
		prefix := s.either(prefixes, "p", "mcpttinfo", "n-1.x")
		name = prefix + ":" + name
		attribute("xmlns:"+prefix, space)
	} else if space != inherited || s.uses(prefixes) {
		attribute("xmlns", space)
		inherited = space
	}
	if s.uses(prefixes) {
		attribute("xmlns:unused", "urn:example:unused")
	}
	for i, a := range e.Attributes {
		switch prefix := fmt.Sprint("a", i); {
		case a.Name.Space == "xmlns" || a.Name == xml.Name{Local: "xmlns"}:
		case a.Name.Space == "":
			attribute(a.Name.Local, a.Value)
		case a.Name.Space == xmlSpace:
			attribute("xml:"+a.Name.Local, a.Value)
		default:
			attribute("xmlns:"+prefix, a.Name.Space)
			attribute(prefix+":"+a.Name.Local, a.Value)
		}
	}
	shuffle(s, xmlTags, attributes)
	out.WriteString(strings.Join(slices.Insert(attributes, 0, "<"+name), s.either(xmlTags, " ", "\n\t")) + s.either(xmlTags, "", " "))
	if e.Text == "" && len(e.Children) == 0 && s.uses(xmlTags) {
		out.WriteString("/>")
		return
	}
	out.WriteString(">")
	if len(e.Children) == 0 || strings.TrimSpace(e.Text) != "" {
		out.WriteString(s.text(e))
	}
	for _, child := range e.Children {
		out.WriteString(s.aside())
		s.element(out, child, inherited)
		out.WriteString(s.aside())
	}
	out.WriteString("</" + name + s.either(xmlTags, "", " ", "\n") + ">")
}

func (s Speller) text(e *element) string {
	text := e.Text
	if other := map[string]string{"true": "1", "false": "0"}[text]; other != "" && among(e.XMLName.Local, "mcpttBoolean general-purpose") {
		text = s.either(booleans, text, other, " "+text+"\n")
	}
	runes := []rune(text)
	cut := s.random.IntN(len(runes) + 1)
	var pieces []string
	for _, piece := range []string{string(runes[:cut]), string(runes[cut:])} {
		if written := s.characters(piece); written == piece && s.uses(cdata) {
			pieces = append(pieces, "<![CDATA["+piece+"]]>")
		} else {
			pieces = append(pieces, written)
		}
	}
	return strings.Join(pieces, s.either(comments, "", "<!--x-->", "<?note?>"))
}

// characters writes text in ASCII, so that any encoding can hold it.
func (s Speller) characters(text string) string {
	chosen := -1
	if s.uses(cdata) {
		chosen = s.random.IntN(len(text) + 1)
	}
	var out strings.Builder
	for i, r := range text {
		if i == chosen || r > '~' || strings.ContainsRune("<>&'\"\r", r) {
			fmt.Fprintf(&out, s.either(cdata, "&#%d;", "&#x%X;", "&#x00%x;"), r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
