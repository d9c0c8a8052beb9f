package templates_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

// patch has its first row on line 4.
func patch(id string, rows ...string) string {
	text := "id: " + id + "\nmodifies: " + id + "\nrows:\n"
	for _, row := range rows {
		text += "  - {basis: table, ref: lab, " + row + "}\n"
	}
	return strings.Replace(text+"\n", "rows:\n\n", "", 1)
}

const (
	wantsSubject = "at: Subject, present: true"
	wantsRel     = "at: Supported, has: 100rel"
	next         = "---\n"
)

// wantOfInvite judges a good group call's INVITE, after any edits.
func wantOfInvite(t *testing.T, set *templates.Set, err error, want string, edits ...string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	m := wire(edit(t, groupInvite("", "", ""), edits...))
	if id := set.Pick(m, templates.Context{}); id != inviteTable {
		t.Fatalf("picked %q", id)
	}
	wantFindings(t, match(t, set, m, inviteTable, live(t)), want)
}

func TestPatches(t *testing.T) {
	onlyRel, beside := []string{"Supported: timer", "Supported: 100rel"}, patch(inviteTable)+"rows: [{include: lab}]\n"+next+labRow(wantsRel)
	for name, c := range map[string]struct {
		text, want string
		edits      []string
	}{
		"adds":                  {patch(inviteTable, wantsSubject), "Subject", nil},
		"keeps the other rows":  {patch(inviteTable, wantsSubject), "Supported Subject", onlyRel},
		"replaces":              {patch(inviteTable, wantsRel), "", onlyRel},
		"drops":                 {patch(inviteTable) + "drops: [Supported]", "", onlyRel},
		"drops by a selector":   {patch(inviteTable) + `drops: ["Via[1]/branch"]`, "", []string{"z9hG4bK", ""}},
		"includes a row":        {beside, "Supported", nil},
		"keeps rows beside it":  {beside, "Supported", onlyRel},
		"uses the conditions":   {patch(inviteTable, wantsSubject+", if: not PRIVATE-CALL", "at: Date, present: true, if: EMERGENCY-CALL"), "Subject", nil},
		"redefines a condition": {patch(inviteTable) + "conditions: {accepts-any-application: {at: Accept, present: true}}", "", []string{"Accept: application/sdp, ", "Accept: "}},
		"declares a field":      {patch(inviteTable, "at: X-Station, present: true") + "fields: {/: X-Station}", "X-Station", nil},
		"an included table":     {patch("request", wantsSubject), "Subject", nil},
		"a matched table":       {patch("5.5.3.1.1-1", "at: audio/ptime, is: 40"), "body/sdp/audio/ptime", nil},
		"two patches":           {patch(inviteTable, wantsSubject) + next + patch(inviteTable, wantsRel), "Subject Supported", nil},
		"in either order":       {beside + next + patch(inviteTable) + "drops: [Supported]", "Supported", nil},
	} {
		t.Run(name, func(t *testing.T) {
			set, err := loadYAML(t, c.text)
			wantOfInvite(t, set, err, c.want, c.edits...)
		})
	}
}

func TestAPatchedTableKeepsItsIdentityAndNamesThePatch(t *testing.T) {
	const base = "subscribe-to-server"
	set, err := loadYAML(t, patch(base, wantsSubject)+"title: Ours\n"+next+"id: lab\nmodifies: "+base)
	if err != nil {
		t.Fatal(err)
	}
	before, _ := builtIn(t).Describe(base)
	after, _ := set.Describe(base)
	if after.Title != before.Title || after.Kind != before.Kind || after.File != before.File || !slices.Equal(after.Conditions, before.Conditions) ||
		len(after.Patches) != 1 || !slices.Equal(after.Rows[:len(after.Rows)-1], before.Rows) {
		t.Errorf("got %+v from %+v", after, before)
	}
	if derived, _ := set.Describe("lab"); !strings.HasSuffix(derived.Rows[len(derived.Rows)-1].Row, "lab.yaml:4") {
		t.Errorf("a table that modifies the patched one has the rows %+v", derived.Rows)
	}
	source, changed := set.Source(base)
	if again, err := loadYAML(t, source); err != nil || !changed {
		t.Errorf("changed is %t, and the source loads with %v", changed, err)
	} else if info, _ := again.Describe(base); len(info.Rows) != len(after.Rows) {
		t.Errorf("the source gives %d rows, not %d", len(info.Rows), len(after.Rows))
	}
}

// Built-in tables that modify another must load whatever a patch drops from it.
func TestAnyRowCanBeDropped(t *testing.T) {
	for _, id := range []string{"5.5.3.2.1-1", "acknowledge-from-ue", "5.5.2.16.2.1-1", "subscribe-to-server"} {
		info, _ := builtIn(t).Describe(id)
		var tops []string
		for _, row := range info.Rows {
			top, _, _ := strings.Cut(strings.TrimPrefix(row.Path, "body/mcptt-info/"), "/")
			if !slices.Contains(tops, `"`+top+`"`) {
				tops = append(tops, `"`+top+`"`)
			}
		}
		if _, err := loadYAML(t, patch(id)+"drops: ["+strings.Join(tops, ",")+"]"); err != nil {
			t.Error(err)
		}
	}
}

func TestBadPatches(t *testing.T) {
	const both = "lab.yaml:1 both change "
	for text, want := range map[string]string{
		patch("5.5.2.5.1", wantsSubject):                                                          `lab.yaml:1: nothing to patch: unknown template "5.5.2.5.1" (did you mean 5.5.2.5.1-1?)`,
		"id: out\nheaders: 'A: b'\n" + next + patch("out"):                                        "lab.yaml:4: out is a send template",
		patch(inviteTable) + "drops: [Subject]":                                                   "lab.yaml:1: 5.5.2.5.1-1 has no row at Subject",
		patch(inviteTable) + "within: body/sdp":                                                   "lab.yaml:1: a patch cannot change the within",
		patch(inviteTable, wantsSubject+", if: NOPE"):                                             `lab.yaml:4: unknown condition "NOPE"`,
		patch("request") + "rows: [{include: " + inviteTable + "}]":                               "cycle",
		patch("request", wantsRel) + next + patch("request", wantsRel):                            both + "the rows at Supported",
		patch("request", "at: Via/rport, present: true") + next + patch("request") + "drops: Via": both + "the rows at Via/rport",
		strings.Repeat(patch("request")+"drops: Via\n"+next, 2) + labRow(wantsRel):                both + "the rows at Via",
		strings.Repeat(patch("request")+"conditions: {A: false}\n"+next, 2) + labRow(wantsRel):    both + "the condition A",
	} {
		if _, err := loadYAML(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %v, want %s", text, err, want)
		}
	}
}

func TestPatchesAndALabsBinary(t *testing.T) {
	carried := fstest.MapFS{
		"invite.yaml": {Data: []byte(patch(inviteTable, wantsSubject) + "drops: [P-Early-Media]\n" + next + patch(inviteTable) + "rows: [{include: lab}]")},
		"rows.yaml":   {Data: []byte(labRow("at: Date, present: false"))},
	}
	with := func(dir, name, text, want string) {
		t.Helper()
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		set, err := templates.Load(dir, carried)
		wantOfInvite(t, set, err, want)
	}
	set, err := templates.Load("", carried)
	wantOfInvite(t, set, err, "Subject", "P-Early-Media: inactive\n", "")
	with(t.TempDir(), "more.yaml", patch(inviteTable, wantsRel), "Subject Supported")
	with(t.TempDir(), "undo.yaml", patch(inviteTable, "at: Subject, present: false"), "")
	with(t.TempDir(), "rows.yaml", patch("lab", "at: Date, present: true"), "Subject Date")

	exported := t.TempDir()
	if err := templates.Export(exported, carried); err != nil {
		t.Fatal(err)
	}
	set, err = templates.Load(exported, carried)
	wantOfInvite(t, set, err, "Subject")
	with(exported, "lab/invite.yaml", patch(inviteTable, wantsRel), "Supported")
}
