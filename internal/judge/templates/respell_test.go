package templates_test

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/mutate"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/assurance/respell"
)

func TestRespellingChangesNoFinding(t *testing.T) { respellings(t, 2000) }

// judgement is all of an outcome that does not quote the message.
func judgement(t rapid.TB, set *templates.Set, s templates.Sample) []string {
	outcome, err := set.Match(s.Message.Message, s.Table, s.Context)
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{fmt.Sprint("picks ", set.Pick(s.Message.Message, templates.Context{}), outcome.Conditions)}
	for _, f := range outcome.Findings {
		lines = append(lines, fmt.Sprint(f.Severity, " at ", f.Path, " ", f.Row, " ", f.Reference))
	}
	for _, u := range outcome.Unchecked {
		lines = append(lines, "unchecked "+u.Path)
	}
	slices.Sort(lines)
	return lines
}

// setDefault gives one of rapid's flags a value for a test, unless the command line did.
func setDefault(t *testing.T, name, value string) {
	f := flag.Lookup(name)
	if f.Value.String() != f.DefValue {
		return
	}
	if err := f.Value.Set(value); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = f.Value.Set(f.DefValue) })
}

func respellings(t *testing.T, count int) {
	e, set := gathered(t), builtIn(t)
	var good, faulty []templates.Sample
	for _, s := range e.shown {
		if s.How != "" && s.Bad.Message.Protocol != mutate.Floor {
			good, faulty = append(good, s.Good), append(faulty, s.Bad)
		}
	}
	good = slices.DeleteFunc(append(good, e.good...), func(s templates.Sample) bool { return s.Message.Protocol == mutate.Floor })
	setDefault(t, "rapid.checks", strconv.Itoa(count))
	setDefault(t, "rapid.seed", "1")
	setDefault(t, "rapid.nofailfile", "true")
	var tried, ofFaulty, changed int
	rapid.Check(t, func(t *rapid.T) {
		seed, pool := rapid.Uint64().Draw(t, "seed"), good
		isFaulty := rapid.Bool().Draw(t, "faulty")
		if isFaulty {
			pool = faulty
		}
		// rapid favours small numbers, and each message should have the same chance.
		s := pool[(seed+rapid.Uint64().Draw(t, "message"))*0x9e3779b97f4a7c15>>32%uint64(len(pool))]
		ways := slices.DeleteFunc(respell.Ways(), func(w respell.Way) bool { return !rapid.Bool().Draw(t, string(w)) })
		spell := respell.New(seed, ways).SIP
		if s.Message.Protocol == mutate.HTTP {
			spell = respell.New(seed, ways).HTTP
		}
		want, text := judgement(t, set, s), spell(string(s.Message.Raw))
		if text != string(s.Message.Raw) {
			if tried++; isFaulty {
				ofFaulty++
			}
		}
		s.Message = s.Message.With(text)
		if got := judgement(t, set, s); !slices.Equal(got, want) {
			changed++
			t.Fatalf("%q changed the outcome in %s\nfrom %q\nto   %q\nfaults: %+v\n%s", ways, s.Table, want, got, s.Message.Faults, text)
		}
	})
	t.Logf("%d respellings, %d of them of faulty messages; %d changed an outcome", tried, ofFaulty, changed)
}

func TestOrderOfAListHidesNoFinding(t *testing.T) {
	set, err := loadYAML(t, "id: lab\nrows:\n  - {at: Require, except: 100rel, basis: core, ref: r}\n  - {at: Require, has: timer, basis: core, ref: r}\n")
	if err != nil {
		t.Fatal(err)
	}
	for list, want := range map[string]string{"100rel, x": "Require Require", "x, 100rel": "Require Require", "100rel": "Require"} {
		m := wire(edit(t, groupInvite("", "", ""), "\nRequire: sec-agree", "\nRequire: "+list))
		wantFindings(t, match(t, set, m, "lab", templates.Context{}), want)
	}
}
