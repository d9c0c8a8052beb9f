package refclient

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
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
	for _, p := range parts {
		m.body = fmt.Appendf(m.body, "--%s\r\n", boundary)
		for _, h := range p.headers() {
			m.body = fmt.Appendf(m.body, "%s: %s\r\n", h.name, h.value)
		}
		m.body = fmt.Appendf(m.body, "\r\n%s\r\n", p.content)
	}
	m.body = fmt.Appendf(m.body, "--%s--\r\n", boundary)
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
