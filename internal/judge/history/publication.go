package history

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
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

// publication belongs to the service of the PUBLISH that made it. Several
// services share an event package, and a refresh shows only its entity tag.
type publication struct {
	event, etag string
	class       classify.Class
}

// publicationOf returns the publication that a PUBLISH names, or nil. It accepts nil.
func (r *registration) publicationOf(publish *field.Message) *publication {
	if r == nil {
		return nil
	}
	for i, p := range r.current {
		if p.event == classify.Event(publish) && p.etag == publish.Text("SIP-If-Match") {
			return &r.current[i]
		}
	}
	return nil
}

// publishing offers the entity tags that a PUBLISH may name, if they are known.
func (p *publications) publishing(m *Message) {
	var etags []string
	for _, known := range p.current {
		if known.event == classify.Event(m.Fields) && (known.class.Service == m.Class.Service || m.Class.Service == classify.Presence) {
			etags = append(etags, known.etag)
		}
	}
	if slices.Contains(etags, m.Fields.Text("SIP-If-Match")) || etags != nil && p.unanswered == 0 && !p.partial {
		m.Context.Values["etag"] = etags
	}
	p.unanswered++
}

// published takes in a final response. The request is nil if it was not seen.
func (p *publications) published(request *stored, publish *field.Message, response *Message) {
	if request == nil {
		p.partial = true
		return
	}
	const conditionFailed = 412
	if p.unanswered = max(0, p.unanswered-1); !response.success() && response.status != conditionFailed {
		return
	}
	event := classify.Event(publish)
	p.current = slices.DeleteFunc(p.current, func(known publication) bool {
		return known.event == event && known.etag == publish.Text("SIP-If-Match")
	})
	if len(p.current) == maxIssued {
		p.current, p.partial = p.current[1:], true
	}
	if response.success() && !publish.First("Expires").Is("0") {
		p.current = append(p.current, publication{strings.Clone(event), strings.Clone(response.Fields.Text("SIP-ETag")), request.class})
	}
}
