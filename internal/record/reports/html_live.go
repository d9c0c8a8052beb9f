package reports

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// CaseHTML renders one case as report.html shows it, for a page that follows a
// run. The element's id is "c" and index+1. A case that has yet to end is
// shown as running, or as failing.
func CaseHTML(index int, c Case, tables evidence.Tables) (string, error) {
	p := &page{Result: Result{Tables: tables}, tables: map[string][]rowView{}, routine: map[string]*matchView{}}
	c.Capture = ""
	p.addCase(index, c)
	for _, match := range p.Routine { // there is no end of the page to link to
		match.Anchor, match.Rows = "", nil
	}
	switch {
	case c.Status == NotRun && c.Verdict == verdict.Fail:
		p.Sections[0].Badge = badge{"fail", "failing"}
	case c.Status == NotRun:
		p.Sections[0].Badge = badge{"running", "running"}
	}
	var out strings.Builder
	err := pageTemplate().ExecuteTemplate(&out, "case", p.Sections[0])
	return out.String(), err
}

// CaseAssets returns the style sheet and the script that go with CaseHTML.
func CaseAssets() (style, script string) { return pageStyle, caseScript }
