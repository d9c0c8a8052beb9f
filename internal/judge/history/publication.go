package history

import (
	"crypto/sha256"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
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
	// refused is the entity tag that the latest PUBLISH had a 412 for, or "".
	refused string
	// pID and groups are those of the last affiliation that was accepted.
	pID, groups string
}

// publication belongs to the service of the PUBLISH that made it. Several
// services share an event package, and a refresh shows only its entity tag.
type publication struct {
	event, etag string
	class       classify.Class
	// fresh is until when no client has a reason to refresh it.
	fresh time.Time
	// hasty counts its refreshes in a row that came at once after their grant.
	hasty int
	// endless is true if it was granted the longest lifetime there is, over a century.
	endless bool
	// settings is a digest of the service settings that it holds.
	settings [sha256.Size]byte
}

// A refresh comes atOnce if it is that soon after a grant of at least longLifetime seconds.
const (
	atOnce       = time.Second
	longLifetime = 60
)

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
	if p.refused != "" && p.refused == m.Fields.Text("SIP-If-Match") {
		m.Context.Values["etag"] = etags
		m.value("etag-refused", "true")
	}
	if m.Class.Procedure == classify.AffiliationPublication && groupsOf(m.Fields) != p.groups { // the same request may be made again
		m.value("used-p-id", p.pID)
	}
	p.unanswered++
}

func groupsOf(publish *field.Message) string {
	return strings.Join(slices.Sorted(slices.Values(publish.Texts("body/pidf/tuple/status/affiliation/@group"))), " ")
}

func settingsOf(publish *field.Message) [sha256.Size]byte {
	return sha256.Sum256(slices.Concat(publish.Bytes(publish.First("body/poc-settings")), publish.Bytes(publish.First("body/mcptt-info"))))
}

// refreshing notices, once, a client that answers each grant with a refresh.
// Service settings that are sent again unchanged are a refresh too.
func (r *registration) refreshing(m *Message) {
	p := r.publicationOf(m.Fields)
	if p == nil || m.Fields.Holds("Expires", "0") {
		return
	}
	storm, nth := 3, "third"
	if p.endless {
		storm, nth = 2, "second"
	}
	changes := m.Fields.Has("body") && (!m.Fields.Has("body/poc-settings") || settingsOf(m.Fields) != p.settings)
	if changes || !m.Time.Before(p.fresh) || m.Time.Equal(p.fresh.Add(-atOnce)) { // a capture may have no times
		p.hasty = 0
	} else if p.hasty++; p.hasty == storm {
		m.Noticed = append(m.Noticed, verdict.Finding{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: "RFC 3903 4.3; TS 24.379 7.2.1A", Path: "Method",
			Expected: "a refresh only as the granted lifetime nears its end", Got: "a " + nth + " PUBLISH in a row that refreshes what was granted less than a second before",
		})
	}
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
	if p.refused = ""; !response.success() {
		p.refused = strings.Clone(publish.Text("SIP-If-Match"))
	} else if request.class.Procedure == classify.AffiliationPublication && publish.Has("body/pidf") {
		p.pID, p.groups = strings.Clone(publish.Text("body/pidf/p-id")), strings.Clone(groupsOf(publish))
	}
	event := classify.Event(publish)
	var replaced publication
	if i := slices.IndexFunc(p.current, func(known publication) bool {
		return known.event == event && known.etag == publish.Text("SIP-If-Match")
	}); i >= 0 {
		replaced = p.current[i]
		p.current = slices.Delete(p.current, i, i+1)
	}
	if len(p.current) == maxIssued {
		p.current, p.partial = p.current[1:], true
	}
	if response.success() && !publish.First("Expires").Is("0") {
		made := publication{event: strings.Clone(event), etag: strings.Clone(response.Fields.Text("SIP-ETag")), class: request.class, hasty: replaced.hasty}
		if made.settings = replaced.settings; publish.Has("body") {
			made.settings = settingsOf(publish)
		}
		if granted, _ := strconv.ParseUint(response.Fields.Text("Expires"), 10, 32); granted >= longLifetime {
			made.fresh, made.endless = response.Time.Add(atOnce), granted == math.MaxUint32
		}
		p.current = append(p.current, made)
	}
}
