package history

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// publications are a client's RFC 3903 event states.
type publications struct {
	current []publication
	// unanswered counts the PUBLISH requests whose outcome has not been seen.
	unanswered int
	// partial is true if there may be others than the current ones.
	partial bool
}

type publication struct{ event, etag string }

func eventOf(request *field.Message) string { return strings.ToLower(request.Text("Event")) }

// publishing offers the entity tags that a PUBLISH may name, if they are known.
func (p *publications) publishing(m *Message) {
	var etags []string
	for _, known := range p.current {
		if known.event == eventOf(m.Fields) {
			etags = append(etags, known.etag)
		}
	}
	if slices.Contains(etags, m.Fields.Text("SIP-If-Match")) || etags != nil && p.unanswered == 0 && !p.partial {
		m.Context.Values["etag"] = etags
	}
	p.unanswered++
}

// published takes in a final response. The request is nil if it was not seen.
func (p *publications) published(request *field.Message, response *Message) {
	if request == nil {
		p.partial = true
		return
	}
	if p.unanswered = max(0, p.unanswered-1); !response.success() {
		return
	}
	replaced := publication{eventOf(request), request.Text("SIP-If-Match")}
	p.current = slices.DeleteFunc(p.current, func(known publication) bool { return known == replaced })
	if len(p.current) == maxIssued {
		p.current, p.partial = p.current[1:], true
	}
	if !request.First("Expires").Is("0") {
		p.current = append(p.current, publication{strings.Clone(replaced.event), strings.Clone(response.Fields.Text("SIP-ETag"))})
	}
}
