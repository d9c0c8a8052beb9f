package templates_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

var csk = xmlsec.Derive([16]byte{1}, 0x20000001, "sip:driver@ptt.fire.example")

// encrypted returns a message with the sensitive data in its XML parts encrypted.
func encrypted(raw []byte) []byte {
	m := scan.SIP(raw, scan.Options{})
	if !m.Has("body") {
		return raw
	}
	for _, part := range slices.Backward(m.First("body").Children) {
		if hidden, err := csk.Encrypt(m.Bytes(part)); err == nil {
			raw = slices.Concat(raw[:part.Span.Start], hidden, raw[part.Span.End:])
		}
	}
	start, length := m.First("body").Span.Start, regexp.MustCompile(`(?mi)^(Content-Length|l) *: *\d+`)
	return slices.Concat(length.ReplaceAll(raw[:start], fmt.Appendf(nil, "Content-Length: %d", len(raw)-start)), raw[start:])
}

func TestTheLocationRuleHoldsWhenEncrypted(t *testing.T) {
	const at = "body/location-info"
	for _, c := range []struct{ alert, parts, want string }{
		{"true", location(report), ""}, {"true", "", at}, {"false", location(report), at}, {"false", "", ""},
	} {
		raw := encrypted(wire(emergencyInvite(indicator("alert-ind", c.alert), c.parts)).Raw)
		judge := func(raw []byte, keys ...xmlsec.Key) templates.Outcome {
			return match(t, builtIn(t), scan.SIP(raw, scan.Options{Keys: keys}), inviteTable, live(t))
		}
		wantFindings(t, judge(raw, csk), c.want)
		wantFindings(t, judge(raw), "")

		damaged := slices.Clone(raw)
		damaged[regexp.MustCompile(`<alert-ind.*?<CipherValue>`).FindIndex(raw)[1]] = '*'
		wantFindings(t, judge(damaged, csk), "body/mcptt-info/alert-ind")
	}
}

func TestRowsOnEncryptedAttributes(t *testing.T) {
	const lists = "--cut\nContent-Type: application/resource-lists+xml\n\n" +
		`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:b@fire.example"/></list></resource-lists>` + "\n"
	raw := encrypted(wire(groupInvite("", "", lists)).Raw)
	for _, row := range []string{
		`at: body/resource-lists/list/entry/@uri, is: "sip:%s@fire.example"`,
		`at: body/resource-lists/list/entry/@uri, has: "sip:%s@fire.example"`,
		`at: body/resource-lists/list/entry/@uri, list: "sip:%s@fire.example"`,
		`at: "body/resource-lists/list/entry[@uri=sip:%s@fire.example]", present: true`,
	} {
		set, err := loadYAML(t, "id: lab\nrows:\n"+fmt.Sprintf(strings.Repeat("  - {basis: core, ref: r, "+row+"}\n", 2), "b", "c"))
		if err != nil {
			t.Fatal(err)
		}
		results := func(keys ...xmlsec.Key) [2]templates.Result {
			rows := match(t, set, scan.SIP(raw, scan.Options{Keys: keys}), "lab", templates.Context{Explain: true}).Rows
			return [2]templates.Result{rows[0].Result, rows[1].Result}
		}
		if results(csk) != [2]templates.Result{templates.RowPassed, templates.RowFailed} ||
			results() != [2]templates.Result{templates.RowUnchecked, templates.RowUnchecked} {
			t.Errorf("%s: %v with the key and %v without", row, results(csk), results())
		}
	}
}

// With the key, encryption changes no finding. Without it, it adds none.
func TestSharedEncryptedSamples(t *testing.T) {
	changed := 0
	for folder, messages := range map[string]string{"acceptance": "messages/*.sip", "third-party/mcop": "*.sip"} {
		dir := sharedtest.Path(t, folder)
		p := loadPIXIT(t, settings.Sources{Files: []string{filepath.Join(dir, "pixit.yaml")}})
		files, _ := filepath.Glob(filepath.Join(dir, messages))
		for _, file := range files {
			raw, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			hidden := encrypted(raw)
			if m := scan.SIP(raw, scan.Options{}); !strings.Contains(string(hidden), "<CipherValue>") || builtIn(t).Pick(m, templates.Context{}) == "" ||
				m.First("Content-Length") == nil || m.First("Content-Length").Broken {
				continue
			}
			changed++
			findings := func(raw []byte, keys ...xmlsec.Key) []string {
				m := scan.SIP(raw, scan.Options{Release: p.Release, Keys: keys})
				return strings.Fields(summary(match(t, builtIn(t), m, builtIn(t).Pick(m, templates.Context{}), templates.Context{PIXIT: p}).Findings))
			}
			want := findings(raw)
			if got := findings(hidden, csk); !slices.Equal(got, want) {
				t.Errorf("%s with the key: %q, want %q", file, got, want)
			}
			if got := findings(hidden); slices.ContainsFunc(got, func(path string) bool { return !slices.Contains(want, path) }) {
				t.Errorf("%s without a key: %q, want no more than %q", file, got, want)
			}
		}
	}
	if t.Log(changed, "messages"); changed < 10 {
		t.Errorf("only %d messages were encrypted", changed)
	}
}
