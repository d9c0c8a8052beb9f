package refclient

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// info is the children of mcptt-Params, which the caller lists in the order of
// the schema (TS 24.379 F.1.2).
type info []element

type element struct {
	name    string
	wrapper string // the child that holds the text; none in a plain element
	text    string
}

func plain(name, text string) element         { return element{name, "", text} }
func wrappedString(name, text string) element { return element{name, "mcpttString", text} }
func wrappedURI(name, uri string) element     { return element{name, "mcpttURI", uri} }
func wrappedBool(name string, value bool) element {
	return element{name, "mcpttBoolean", strconv.FormatBool(value)}
}

func (i info) index(name string) int {
	return slices.IndexFunc(i, func(e element) bool { return e.name == name })
}

func (i info) part() part {
	var b strings.Builder
	b.WriteString("<mcpttinfo xmlns=\"urn:3gpp:ns:mcpttInfo:1.0\">\n <mcptt-Params>\n")
	for _, e := range i {
		if e.wrapper == "" {
			fmt.Fprintf(&b, "  <%[1]s>%[2]s</%[1]s>\n", e.name, escape(e.text))
		} else {
			fmt.Fprintf(&b, "  <%[1]s type=\"Normal\"><%[2]s>%[3]s</%[2]s></%[1]s>\n", e.name, e.wrapper, escape(e.text))
		}
	}
	b.WriteString(" </mcptt-Params>\n</mcpttinfo>")
	return xmlPart(typeInfo, b.String())
}

// receivedInfo is what the client reads of an mcptt-info body. An element
// that is absent is nil or empty.
type receivedInfo struct {
	XMLName       xml.Name `xml:"urn:3gpp:ns:mcpttInfo:1.0 mcpttinfo"`
	CallingUser   string   `xml:"mcptt-Params>mcptt-calling-user-id>mcpttURI"`
	CallingGroup  string   `xml:"mcptt-Params>mcptt-calling-group-id>mcpttURI"`
	Emergency     *bool    `xml:"mcptt-Params>emergency-ind>mcpttBoolean"`
	Alert         *bool    `xml:"mcptt-Params>alert-ind>mcpttBoolean"`
	SessionType   string   `xml:"mcptt-Params>session-type"`
	ImminentPeril *bool    `xml:"mcptt-Params>imminentperil-ind>mcpttBoolean"`
	Broadcast     bool     `xml:"mcptt-Params>broadcast-ind"`
	AlertReceipt  *bool    `xml:"mcptt-Params>alert-ind-rcvd>mcpttBoolean"`
}

func (m *message) info() (receivedInfo, error) {
	var received receivedInfo
	err := xml.Unmarshal(m.part(typeInfo), &received)
	return received, err
}
