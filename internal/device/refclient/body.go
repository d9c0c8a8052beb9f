package refclient

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"slices"
	"strconv"
	"strings"
)

const (
	typeSDP           = "application/sdp"
	typeInfo          = "application/vnd.3gpp.mcptt-info+xml"
	typeLocation      = "application/vnd.3gpp.mcptt-location-info+xml"
	typePoCSettings   = "application/poc-settings+xml"
	typeResourceLists = "application/resource-lists+xml"
)

// part is one body of a message.
type part struct {
	contentType string
	disposition string
	content     string
}

func (p part) headers() []header {
	headers := []header{{"Content-Type", p.contentType}}
	if p.disposition != "" {
		headers = append(headers, header{"Content-Disposition", p.disposition})
	}
	return headers
}

// setBody sends one part as it is, and several as multipart (TS 24.379 6.5).
func (m *message) setBody(parts ...part) {
	if len(parts) == 1 {
		m.headers = append(m.headers, parts[0].headers()...)
		m.body = []byte(parts[0].content)
		return
	}
	m.setMultipart(parts...)
}

func (m *message) setMultipart(parts ...part) {
	boundary := "part-" + token()
	m.add("Content-Type", "multipart/mixed;boundary="+boundary)
	var entities []entity
	for _, p := range parts {
		entities = append(entities, entity{p.headers(), []byte(p.content)})
	}
	m.body = multipartBody(boundary, entities)
}

func multipartBody(boundary string, entities []entity) (body []byte) {
	for _, e := range entities {
		body = fmt.Appendf(body, "--%s\r\n", boundary)
		for _, h := range e.headers {
			body = fmt.Appendf(body, "%s: %s\r\n", h.name, h.value)
		}
		body = fmt.Appendf(body, "\r\n%s\r\n", e.content)
	}
	return fmt.Appendf(body, "--%s--\r\n", boundary)
}

// part returns the body of that type, wherever it stands, or nil.
func (m *message) part(contentType string) []byte {
	outer, params, _ := mime.ParseMediaType(m.get("Content-Type"))
	if outer == contentType {
		return m.body
	}
	if !strings.HasPrefix(outer, "multipart/") {
		return nil
	}
	parts := multipart.NewReader(bytes.NewReader(m.body), params["boundary"])
	for {
		p, err := parts.NextPart()
		if err != nil {
			return nil
		}
		if inner, _, _ := mime.ParseMediaType(p.Header.Get("Content-Type")); inner == contentType {
			content, err := io.ReadAll(p)
			if err != nil {
				return nil
			}
			return content
		}
	}
}

func xmlPart(contentType, root string) part {
	return part{contentType: contentType, content: strings.ReplaceAll(xml.Header+root, "\n", "\r\n")}
}

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder cannot fail
	return b.String()
}

// recipientList names the callee of a private call (RFC 5366).
func recipientList(uri string) part {
	p := xmlPart(typeResourceLists, fmt.Sprintf(`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists">
 <list><entry uri="%s"/></list>
</resource-lists>`, escape(uri)))
	p.disposition = "recipient-list"
	return p
}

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
