package mcptt

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// The media types of the bodies that the functions treat apart.
const (
	SDPType           = "application/sdp"
	InfoType          = "application/vnd.3gpp.mcptt-info+xml"
	LocationType      = "application/vnd.3gpp.mcptt-location-info+xml"
	ResourceListsType = "application/resource-lists+xml"
)

// Relayed is a SIP message on its way from one of the server's functions to
// another. They share a process, so it has no transaction.
type Relayed struct {
	// URI is the Request-URI of a request, and Status the code of a response.
	URI     string
	Status  stack.Status
	Headers []templates.Header
	Parts   []Part
}

// Part is one body of a message.
type Part struct {
	Type string
	templates.Rendered
	fields *field.Node // once it has been scanned
}

// heeded are the headers of a client that some function reads or passes on.
var heeded = []string{"Accept-Contact", "Reject-Contact", "Answer-Mode", "Priv-Answer-Mode", "Resource-Priority", "Refer-To"}

// Received returns a client's request as the SIP core hands it to the
// participating function: under the identity that the core asserts.
func Received(m *field.Message, asserted string) Relayed {
	r := Relayed{URI: m.Text("Request-URI"), Parts: partsOf(m)}
	r.add("P-Asserted-Identity", "<"+asserted+">")
	for _, header := range m.Children {
		if !header.Broken && slices.Contains(heeded, header.Name) {
			r.add(header.Name, stack.Verbatim(m, header))
		}
	}
	if m.Has("Privacy") {
		r.add("Privacy", templates.OneLine(strings.Join(m.Texts("Privacy"), ";")))
	}
	return r
}

func partsOf(m *field.Message) []Part {
	body := m.First("body")
	if body == nil {
		return nil
	}
	var parts []Part
	for _, n := range body.Children {
		if n.Broken {
			continue
		}
		part := newPart(n.Value, m.Bytes(n))
		if disposition := n.First("Content-Disposition"); disposition != nil && !disposition.Broken {
			part.Headers = append(part.Headers, templates.Header{Name: disposition.Name, Value: templates.OneLine(disposition.Value)})
		}
		part.fields = n
		parts = append(parts, part)
	}
	return parts
}

func newPart(mediaType string, body []byte) Part {
	return Part{Type: mediaType, Rendered: templates.Rendered{Headers: []templates.Header{{Name: "Content-Type", Value: mediaType}}, Body: body}}
}

// rendered returns the message of a send template.
func rendered(c compose.Composer, uri, template string, values compose.Values) Relayed {
	headers, parts, err := c.Templates.RenderParts(template, c.PIXIT, values)
	if err != nil {
		c.Failed(err)
	}
	r := Relayed{URI: uri, Headers: headers}
	for _, part := range parts {
		r.Parts = append(r.Parts, Part{Type: part.Headers[0].Value, Rendered: part})
	}
	return r
}

// Content returns the headers and the body to send.
func (r Relayed) Content() stack.Content {
	var parts []templates.Rendered
	for _, part := range r.Parts {
		parts = append(parts, part.Rendered)
	}
	return templates.Join(slices.Clip(r.Headers), parts)
}

// Header returns the values of a header, with commas between them.
func (r Relayed) Header(name string) string {
	var values []string
	for _, h := range r.Headers {
		if strings.EqualFold(h.Name, name) {
			values = append(values, h.Value)
		}
	}
	return strings.Join(values, ", ")
}

// Part returns the first body of a type, or nil.
func (r Relayed) Part(mediaType string) *Part {
	if i := slices.IndexFunc(r.Parts, func(p Part) bool { return p.Type == mediaType }); i >= 0 {
		return &r.Parts[i]
	}
	return nil
}

// Fields returns those of a part, or nil if there is no part.
func (p *Part) Fields() *field.Node {
	if p == nil {
		return nil
	}
	if p.fields == nil {
		if body := scan.Body(p.Body, p.Type, scan.Options{}).First("body"); body != nil && len(body.Children) > 0 {
			p.fields = body.Children[0]
		}
	}
	return p.fields
}

func (r Relayed) clone() Relayed {
	r.Headers, r.Parts = slices.Clone(r.Headers), slices.Clone(r.Parts)
	return r
}

func (r *Relayed) add(name, value string) {
	r.Headers = append(r.Headers, templates.Header{Name: name, Value: value})
}

func (r *Relayed) set(name string, values ...string) {
	r.Headers = slices.DeleteFunc(r.Headers, func(h templates.Header) bool { return strings.EqualFold(h.Name, name) })
	for _, value := range values {
		r.add(name, value)
	}
}

// support adds the option tags that Supported lacks.
func (r *Relayed) support(tags ...string) {
	supported := strings.Fields(strings.ReplaceAll(r.Header("Supported"), ",", " "))
	for _, tag := range tags {
		if !slices.Contains(supported, tag) {
			supported = append(supported, tag)
		}
	}
	r.set("Supported", strings.Join(supported, ", "))
}

func (r *Relayed) copyHeaders(from Relayed, names ...string) {
	for _, h := range from.Headers {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(h.Name, name) }) {
			r.Headers = append(r.Headers, h)
		}
	}
}

// copyParts copies those of the types that are not there yet.
func (r *Relayed) copyParts(from Relayed, types ...string) {
	for _, mediaType := range types {
		if part := from.Part(mediaType); part != nil && r.Part(mediaType) == nil {
			r.put(*part)
		}
	}
}

// put adds a part in place of any of its type. SDP comes first (6.5).
func (r *Relayed) put(part Part) {
	switch old := r.Part(part.Type); {
	case old != nil:
		*old = part
	case part.Type == SDPType:
		r.Parts = slices.Insert(r.Parts, 0, part)
	default:
		r.Parts = append(r.Parts, part)
	}
}

// addressIn returns the URI of a header value that has one in angle brackets.
func addressIn(value string) string {
	if _, inner, found := strings.Cut(value, "<"); found {
		value, _, _ = strings.Cut(inner, ">")
	}
	return value
}
