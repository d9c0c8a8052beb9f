package mcptt

import (
	"cmp"
	"fmt"
	"path"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Refusal is a final response that turns a request down, and why.
type Refusal struct {
	Status stack.Status
	// Warning is an MCPTT warning code and its text (4.4), or "".
	Warning string
	// Path is the field that was not as Expected.
	Path, Expected, Reference string
	// item is the PIXIT item that Expected comes from, if any.
	item string
	// Blameless marks one that a client could not have foreseen.
	Blameless bool

	got           string // if that is not the field's value
	header, value string // what the status calls for, if anything
}

// Content returns the headers of the response.
func (r Refusal) Content(c compose.Composer) stack.Content {
	values := compose.Values{}.Set("warning", r.Warning)
	if r.Status == 423 {
		values.Set("min-expires", longestExpiry)
	}
	content := c.Content("send-refusal", values)
	if r.header != "" {
		return stack.With(content, r.header, r.value)
	}
	return content
}

// RequestURIPath is where a request names the user or group that it is about.
const RequestURIPath = "body/mcptt-info/mcptt-request-uri"

const longestExpiry = "4294967295"

// Requester is the user whom the SIP core has found a request to be from.
type Requester struct {
	// User is the MCPTT ID, and Identity the public user identity.
	User, Identity string
	// Dispatcher may act on the affiliation of others.
	Dispatcher bool
}

// RefuseAffiliation checks a PUBLISH (9.2.2.2.3 steps 1 to 3) or a SUBSCRIBE
// (9.2.2.2.4 steps 1 and 2), and returns nil if it is to be served.
func RefuseAffiliation(request *stack.Message, from Requester, psi string) *Refusal {
	clause, publish := "TS 24.379 9.2.2.2.4", request.Method() == "PUBLISH"
	if publish {
		clause = "TS 24.379 9.2.2.2.3"
	}
	if uri := request.First("Request-URI"); request.Dialog == nil && !uri.Is(psi) && !uri.Is(from.Identity) {
		return &Refusal{Status: 403, Path: "Request-URI", Expected: psi, Reference: clause, item: "px_MCPTT_Server_A_URI"}
	}
	for _, path := range []string{RequestURIPath, "body/pidf/@entity"} {
		if named := request.Text(path); named != "" && !sipuri.Equal(named, from.User) && !from.Dispatcher {
			return &Refusal{Status: 403, Path: path, Expected: from.User + ", who is no dispatcher", Reference: clause, Blameless: true}
		}
	}
	if asked, err := strconv.ParseUint(request.Text("Expires"), 10, 64); publish && (err != nil || asked != 0 && asked < 1<<32-1) {
		return &Refusal{Status: 423, Path: "Expires", Expected: longestExpiry + " or 0", Reference: clause}
	}
	return nil
}

// RefuseAnnouncement turns down an MBMS bearer announcement that a client sent
// (14.2.4). It returns nil for any other request, such as a listening status.
func RefuseAnnouncement(request *stack.Message) *Refusal {
	const path = "body/mbms-usage-info/announcement"
	if !request.Has(path) {
		return nil
	}
	return &Refusal{Status: 403, Path: path, Expected: "no announcement, which only the network sends", Reference: "TS 24.379 14.2.4"}
}

func (r *Refusal) finding(request *stack.Message) verdict.Finding {
	f := verdict.Finding{Severity: verdict.Failure, Basis: verdict.Core, Path: r.Path, Expected: r.Expected, Got: "nothing", Reference: r.Reference}
	if n := request.First(r.Path); n == nil {
		for parent := path.Dir(r.Path); parent != "." && parent != "body" && !request.Has(parent); parent = path.Dir(parent) {
			f.Path = parent // where a table reports it too
		}
	} else {
		f.Span = n.Span
		if f.Got = n.Value; n.Value == "" {
			f.Got = "this element"
		}
	}
	if f.Got = fmt.Sprintf("%s, so the request got %d", cmp.Or(r.got, f.Got), r.Status); r.Blameless {
		f.Severity = verdict.Warning
	}
	if r.item != "" {
		f.Got += " (PIXIT: " + r.item + ")"
	}
	return f
}
