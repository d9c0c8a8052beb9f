package templates_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

func labRow(row string) string { return "id: lab\nrows:\n  - {basis: core, ref: r, " + row + "}\n" }

var badTemplates = []struct{ text, want string }{
	{"\n", "only empty ones"},
	{"id: lab\nrows: [", "not valid YAML"},
	{"id: lab\ntitle: Caf\xe9\nrows: []", ":2: the text is not UTF-8"},
	{"```yaml\nid: lab\nrows: []\n```", ":1: is a Markdown fence"},
	{"id: lab\nrows:\n\t- {include: request}", ":3: is indented with a tab"},
	{labRow("at: From, is: ${px_MCPTT_Client_A_ID}"), ":3: not valid YAML: close each { and [, and put a value"},
	{labRow("at: Via[1]/branch, starts: z") + "  - {include: request}", ":3: not valid YAML: close each"},
	{"title: x\nrows: []", ":1: a template needs an id"},
	{"id: lab\nrows: []\n---\nid: lab\nrows: []", ":4: lab is already defined"},
	{"id: lab\nrows: []\ntitel: x", `:3: unknown key "titel" (did you mean title?)`},
	{"id: lab\nrows:\n  - {at: To, is: x}", ":3: a row needs a basis"},
	{"id: lab\nrows:\n  - &a {include: request}\n  - *a", ":4: YAML aliases"},
	{"id: lab\nrows: [{include: lab2}]\n---\nid: lab2\nmodifies: lab", "cycle: lab > lab2 > lab"},
	{"id: lab\nconditions: {A: B, B: not A}", ":2: condition B depends on itself"},
	{"id: lab\nmodifies: request\ndrops: Subject", "no row at Subject"},
	{labRow("at: To"), ":3: nothing is checked"},
	{labRow("at: To, is: a, has: b"), ":3: is and has need a row each"},
	{labRow("at: To, present: true, optional: true"), "can never fail"},
	{labRow("at: To, is: a, is: b"), "is is given twice"},
	{labRow("at: Suported, has: a"), "did you mean Supported?"},
	{labRow("at: body/mcptt-info/alert_ind, is: a"), "did you mean alert-ind?"},
	{labRow(`at: "body/sdp/audio/rtpmap[codec=a]", is: a`), `unknown field "codec"`},
	{labRow(`at: "Via[0]", is: a`), "a selector is"},
	{labRow(`at: To, is: "${px_Nothing}"`), `:3: unknown PIXIT item "px_Nothing"`},
	{labRow(`at: To, is: "${targt}"`), "did you mean target?"},
	{labRow(`at: To, is: "${invit:To}"`), "did you mean invite?"},
	{labRow(`at: To, is: "${target"`), "must be closed"},
	{labRow("at: To, is: a, if: NOPE"), `:3: unknown condition "NOPE"`},
	{labRow("at: To, is: a, if: A or"), "is not condition names"},
	{labRow("at: To, pattern: (a"), "missing closing )"},
	{labRow("at: CSeq, range: 9..1"), "is not a range"},
	{labRow("at: To, same: x"), "one field of an earlier message"},
	{labRow("at: body/sdp, matches: 5.5.3.1.1"), "did you mean 5.5.3.1.1-1?"},
	{labRow("at: body/sdp, matches: 5.5.3.4.1-1"), `unknown field "Report"`},
	{"id: lab\nheaders: |\n  A: b\n  no colon", ":4: \"no colon\" is not a header line"},
	{"id: lab\nheaders: |\n  A: ${ss_nothing}", ":3: unknown PIXIT item"},
	{"id: lab\nparts: [{use: lab}]", "cycle"},
	{"id: lab\nparts: [{use: request}]", "do not mix"},
	{"id: lab\nparts: [{type: text/plain}]", "needs type and text"},
}

func TestLoadErrors(t *testing.T) {
	for _, c := range badTemplates {
		if _, err := loadYAML(t, c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s\ngave %v, want %s", c.text, err, c.want)
		}
	}
	_, err := loadYAML(t, labRow("at: Tu, is: a")+"  - {include: nothing}\n")
	if err == nil || !strings.Contains(err.Error(), "lab.yaml:3: ") || !strings.Contains(err.Error(), "lab.yaml:4: ") {
		t.Errorf("want both faults at once, got %v", err)
	}
	for _, dir := range []string{t.TempDir(), filepath.Join(t.TempDir(), "absent")} {
		if _, err := templates.Load(dir); err == nil || !strings.Contains(err.Error(), dir) {
			t.Errorf("%s: %v", dir, err)
		}
	}
}

func TestOwnTableModifiesABuiltInOne(t *testing.T) {
	const text = `id: lab-invite
modifies: 5.5.2.5.1-1
picks: {at: Method, is: INVITE}
drops: [Contact]
fields: {/: X-Station}
rows:
  - {at: P-Early-Media, is: gated, basis: table, ref: lab}
  - {at: X-Station, present: yes, if: not PRIVATE-CALL, basis: table, ref: lab}
`
	utf16 := "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"
	for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), utf16} {
		set, err := loadYAML(t, saved)
		if err != nil {
			t.Fatal(err)
		}
		m := wire(edit(t, groupInvite("", "", ""), contact, "", "Media: inactive", "Media: gated", "Supported: timer\n", ""))
		wantFindings(t, match(t, set, m, set.Pick(m, templates.Context{}), live(t)), "Supported X-Station")
	}
}

func TestExportLoadsBack(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	if err := templates.Export(dir); err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, id := range builtIn(t).IDs() {
		if info, err := set.Describe(id); err != nil || !info.Own || !strings.Contains(info.Source, id) {
			t.Errorf("%s: own is %v, error %v", id, info.Own, err)
		}
	}
	if templates.Export(dir) == nil {
		t.Error("a second export overwrote the first")
	}
}

func FuzzLoad(f *testing.F) {
	for _, c := range badTemplates {
		f.Add(c.text)
	}
	for _, good := range []string{
		labRow(`at: Route, route: ["${pcscf}", "${service-route}"]`),
		labRow(`at: "Via[1]", matches: via, if: not A`) + "conditions: {A: {any: [{of: target, is: a}]}}\n---\nid: via\nwithin: Via\nrows: [{at: branch, pattern: z.*, basis: table, ref: r}]",
	} {
		if _, err := templates.LoadAlone(good); err != nil {
			f.Fatal(err)
		}
		f.Add(good)
	}
	m, c := wire(bye), live(f)
	c.Explain = true
	f.Fuzz(func(t *testing.T, text string) {
		set, err := templates.LoadAlone(text)
		if err != nil {
			return
		}
		info, err := set.Describe("lab")
		if err == nil && len(info.Rows) > 0 && len(match(t, set, m, "lab", c).Rows) != len(info.Rows) {
			t.Error("a row has no result")
		}
	})
}
