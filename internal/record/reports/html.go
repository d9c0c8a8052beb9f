package reports

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

var (
	//go:embed page/*.html
	pageFiles embed.FS
	//go:embed page/report.css
	pageStyle string
	//go:embed page/case.js
	caseScript string
	//go:embed page/report.js
	reportScript string
	pageScript   = caseScript + reportScript
)

// html/template keeps a client's text from being markup. It leaves control
// characters alone, so the templates pass such text through "text" as well.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("report.html").Funcs(template.FuncMap{
		"text":        func(s string) string { return textfile.Clip(s, 8*maxText) },
		"list":        func(s []string) string { return textfile.Safe(strings.Join(s, ", ")) },
		"mark":        func(v verdict.Verdict) badge { return badgeOf(outcomeOf(Case{Verdict: v})) },
		"markPartial": markPartial,
		"plural":      plural,
		"duration":    duration,
		"stepName":    stepName,
	}).ParseFS(pageFiles, "page/*.html"))
})

// page is a result as report.html shows it.
type page struct {
	Result
	Style  template.CSS
	Script template.JS
	// Policy lets nothing run or load but the page's own style and script.
	Policy                            string
	Devices, Agents, Tools            []string
	Firmware, Serials                 []string
	Coverage                          string
	Digests, ChangedTemplates         []string
	Totals                            []total
	Unfinished, Warned, UnstableCount int
	PartlyPassed                      int
	Sections                          []section
	Settings                          []settings
	// Routine holds, once each, the clean matches of preambles, postambles and floods.
	Routine []*matchView
	tables  map[string][]rowView
	routine map[string]*matchView
}

type badge struct{ Class, Label string }

func badgeOf(o outcome) badge { return badge{strings.ReplaceAll(o.name, " ", "-"), o.name} }

// markPartial is the badge of a verdict, which is not plain green for a partial pass.
func markPartial(v verdict.Verdict, partial bool) badge {
	if v == verdict.Pass && partial {
		return badge{"pass partial", "pass, " + partly}
	}
	return badgeOf(outcomeOf(Case{Verdict: v}))
}

type total struct {
	badge
	Count int
}

// section is one case.
type section struct {
	Case
	Anchor   string
	Badge    badge
	Open     bool
	Gist     string
	Gaps     []string
	Device   string
	Change   evidence.Change
	Failures []findingView
	Warnings []findingView
	Ladder   []rung
}

type findingView struct {
	Finding
	// Link is the anchor of the finding's message, if it has one.
	Link string
}

// settings is one setup, with its PICS apart.
type settings struct {
	evidence.Setup
	Items, Options [][2]string
}

func writeHTML(w io.Writer, r Result) error {
	p := &page{
		Result: r, Style: template.CSS(pageStyle), Script: template.JS(pageScript),
		Policy: fmt.Sprintf("default-src 'none'; style-src '%s'; script-src '%s'", sourceHash(pageStyle), sourceHash(pageScript)),
		tables: map[string][]rowView{}, routine: map[string]*matchView{},
	}
	for _, setup := range r.Setups {
		p.addSetup(setup)
	}
	for i, c := range r.Cases {
		p.addCase(i, c)
	}
	counts := countOutcomes(r)
	if counts[failed]+counts[inconclusive]+counts[broke]+counts[unjudged] == 1 { // the page opens on it
		for i, s := range p.Sections {
			p.Sections[i].Open = s.Status == Ran && s.Verdict != verdict.Pass
		}
	}
	for _, o := range outcomes {
		if counts[o] > 0 {
			p.Totals = append(p.Totals, total{badgeOf(o), counts[o]})
		}
	}
	p.Unfinished = counts[notRun]
	p.Coverage, _ = r.coverage()
	return pageTemplate().Execute(w, p)
}

// sourceHash names inline text in a Content-Security-Policy. A browser reads
// any line end as LF, and a checkout on Windows may have CRLF.
func sourceHash(source string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(source, "\r\n", "\n")))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

func (p *page) addSetup(setup evidence.Setup) {
	p.Devices, p.Tools = withNew(p.Devices, setup.Name()), withNew(p.Tools, setup.Tool)
	p.Digests = withNew(p.Digests, setup.Templates.Digest[:min(len(setup.Templates.Digest), len("sha256:")+12)])
	for _, id := range setup.Templates.Changed {
		p.ChangedTemplates = withNew(p.ChangedTemplates, id)
	}
	if !setup.IsReference() {
		p.Firmware, p.Serials = withNew(p.Firmware, setup.PIXIT["ue_firmware"]), withNew(p.Serials, setup.PIXIT["ue_serial"])
	}
	s := settings{Setup: setup}
	for _, name := range slices.Sorted(maps.Keys(setup.PIXIT)) {
		if item := [2]string{name, setup.PIXIT[name]}; strings.HasPrefix(name, "pc_") {
			s.Options = append(s.Options, item)
		} else {
			s.Items = append(s.Items, item)
		}
	}
	p.Settings = append(p.Settings, s)
}

func withNew(list []string, text string) []string {
	if text == "" || slices.Contains(list, text) {
		return list
	}
	return append(list, text)
}

func (p *page) addCase(index int, c Case) {
	c = c.Marked()
	s := section{Case: c, Gaps: c.gaps(), Anchor: fmt.Sprintf("c%d", index+1), Badge: badgeOf(outcomeOf(c)), Gist: cmp.Or(c.Reason, firstFailure(c))}
	if c.partlyPassed() {
		s.Badge = markPartial(c.Verdict, true)
		p.PartlyPassed++
	}
	if !filepath.IsLocal(c.Capture) || !strings.HasPrefix(c.Capture, capturesFolder+"/") {
		s.Capture = ""
	}
	if len(p.Devices) > 1 && c.Setup >= 0 && c.Setup < len(p.Setups) {
		s.Device = p.Setups[c.Setup].Name()
	}
	if p.Comparison != nil {
		for _, change := range p.Comparison.Cases {
			if change.ID == c.ID && change.Variant == c.Variant {
				s.Change = change.Change
			}
		}
	}
	for _, f := range c.Findings {
		view := findingView{Finding: f}
		if f.Message > 0 && f.Message <= len(c.Messages) {
			view.Link = messageAnchor(s.Anchor, f.Message)
		}
		if f.Severity == verdict.Failure {
			s.Failures = append(s.Failures, view)
		} else {
			s.Warnings = append(s.Warnings, view)
		}
	}
	if len(s.Warnings) > 0 {
		p.Warned++
	}
	if c.Unstable {
		p.UnstableCount++
	}
	s.Ladder = p.ladder(s.Anchor, c)
	if agent := c.UserAgent(); len(p.Agents) < 4 {
		p.Agents = withNew(p.Agents, agent)
	}
	p.Sections = append(p.Sections, s)
}

// UserAgent is what the client first calls itself in SIP. Its HTTP library may have another name.
func (c Case) UserAgent() string {
	for _, m := range c.Messages {
		head, _, _ := strings.Cut(m.Text, "\r\n\r\n")
		if first, _, _ := strings.Cut(strings.TrimSpace(head), "\n"); !strings.Contains(strings.ToUpper(first), "SIP/2.0") {
			continue
		}
		for line := range strings.Lines(head) {
			if name, value, _ := strings.Cut(line, ":"); m.Direction == FromClient && strings.EqualFold(strings.TrimSpace(name), "User-Agent") {
				return textfile.Clip(strings.TrimSpace(value), 100)
			}
		}
	}
	return ""
}

func duration(seconds float64) string {
	switch {
	case seconds < 1:
		return fmt.Sprintf("%.0f ms", seconds*1000)
	case seconds < 60:
		return fmt.Sprintf("%.1f s", seconds)
	}
	return (time.Duration(seconds) * time.Second).String()
}
