package results

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// Merged is several results as one.
type Merged struct {
	reports.Result
	// Doubled names the cases that ran in more than one. Each run is kept, as a repeat.
	Doubled []string
	// sources holds the file of each case.
	sources []string
}

type entry struct {
	reports.Case
	source string
}

// Merge joins results: shards, or runs of different cases or variants. A case
// that one result did not reach is taken from another that did. The notes name
// every case that is missing or doubled.
func Merge(saved ...Saved) Merged {
	m := Merged{Result: reports.Result{Schema: reports.Schema, Strict: true, Tables: evidence.Tables{}}}
	var entries []entry
	var ended time.Time
	for _, s := range saved {
		entries = append(entries, m.adopt(s)...)
		m.Applicable, m.Strict = max(m.Applicable, s.Applicable), m.Strict && s.Strict
		m.Notes = append(m.Notes, differences(saved[0].Result, s.Result, saved[0].Path, s.Path)...)
		if s.Started.IsZero() {
			continue
		}
		if m.Started.IsZero() || s.Started.Before(m.Started) {
			m.Started = s.Started
		}
		if end := s.Started.Add(time.Duration(s.Seconds * float64(time.Second))); end.After(ended) {
			ended = end
		}
	}
	m.Seconds = ended.Sub(m.Started).Seconds()
	entries = m.withoutCopies(append(entries, planned(saved)...))
	sortEntries(entries, saved)
	var missing []string
	for _, e := range entries {
		m.Cases, m.sources = append(m.Cases, e.Case), append(m.sources, e.source)
		if e.Status == reports.NotRun {
			missing = append(missing, e.Name())
		}
	}
	m.Summarise()
	m.noteGaps(saved, missing)
	if len(saved) == 1 {
		m.Comparison = saved[0].Comparison
	}
	return m
}

// The notes that a merge makes. A later merge may supply what was missing, so it drops the first.
const (
	missingNote = "Missing, with no result: "
	doubledNote = "Doubled, with more than one result: "
)

// adopt takes a result's notes, setups and tables, and returns its cases,
// pointing at them.
func (m *Merged) adopt(s Saved) []entry {
	for _, note := range s.Notes {
		if !slices.Contains(m.Notes, note) && !strings.HasPrefix(note, missingNote) {
			m.Notes = append(m.Notes, note)
		}
	}
	setups := make([]int, max(len(s.Setups), 1))
	for i, setup := range s.Setups {
		setups[i] = slices.IndexFunc(m.Setups, func(other evidence.Setup) bool { return reflect.DeepEqual(setup, other) })
		if setups[i] < 0 {
			setups[i], m.Setups = len(m.Setups), append(m.Setups, setup)
		}
	}
	keys := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(s.Tables)) {
		keys[key] = m.adoptTable(key, s.Tables[key])
	}
	var entries []entry
	for _, c := range s.Cases {
		c.Setup, c.Checks = setups[c.Setup], slices.Clone(c.Checks)
		for i, check := range c.Checks {
			c.Checks[i].Table = cmp.Or(keys[check.Table], check.Table)
		}
		entries = append(entries, entry{c, s.Path})
	}
	return entries
}

// adoptTable keeps apart the editions of a table from different templates.
func (m *Merged) adoptTable(id string, table evidence.Table) string {
	for n, key := 2, id; ; n, key = n+1, id+"~"+strconv.Itoa(n) {
		if known, taken := m.Tables[key]; !taken || reflect.DeepEqual(known, table) {
			m.Tables[key] = table
			return key
		}
	}
}

// planned returns every case that the shards were to run between them, as not run.
func planned(saved []Saved) []entry {
	var entries []entry
	for _, s := range saved {
		if s.Shard == nil {
			continue
		}
		var variants []string
		for _, setup := range s.Setups {
			variants = append(variants, setup.Variant)
		}
		if variants == nil {
			variants = []string{""}
		}
		for _, variant := range variants {
			for i, id := range s.Shard.Selected {
				entries = append(entries, entry{Case: reports.Case{
					ID: id, Variant: variant, Status: reports.NotRun, Verdict: verdict.None,
					Reason: fmt.Sprintf("the result of shard %d/%d is missing", evidence.ShardOf(i, s.Shard.Count), s.Shard.Count),
				}})
			}
		}
	}
	return entries
}

// withoutCopies leaves one entry for each case and repeat, unless several ran.
func (m *Merged) withoutCopies(entries []entry) []entry {
	worth := map[reports.Status]int{reports.NotRun: 1, reports.NotApplicable: 2, reports.Ran: 3}
	var kept []entry
	places, present, doubled := map[string]int{}, map[caseKey]bool{}, map[caseKey]bool{}
	for _, e := range entries {
		place, seen := places[e.Name()]
		switch key := keyOf(e.Case); {
		case e.source == "" && present[key]:
		case !seen:
			places[e.Name()], present[key], kept = len(kept), true, append(kept, e)
		case e.Status == reports.Ran && kept[place].Status == reports.Ran:
			if !doubled[key] {
				m.Doubled = append(m.Doubled, key.String())
			}
			doubled[key], kept = true, append(kept, e)
		case worth[e.Status] > worth[kept[place].Status]:
			kept[place] = e
		}
	}
	repeats := map[caseKey]int{}
	for i, e := range kept {
		if key := keyOf(e.Case); doubled[key] {
			repeats[key]++
			kept[i].Repeat = repeats[key]
		}
	}
	return kept
}

// sortEntries restores the order of an unsharded run: by variant, case and repeat.
func sortEntries(entries []entry, saved []Saved) {
	variants, ids := map[string]int{}, map[string]int{}
	rank := func(ranks map[string]int, name string) {
		if ranks[name] == 0 {
			ranks[name] = len(ranks) + 1
		}
	}
	for _, s := range saved {
		for _, id := range cmp.Or(s.Shard, &evidence.Shard{}).Selected {
			rank(ids, id)
		}
	}
	for _, s := range saved {
		for _, c := range s.Cases {
			rank(variants, c.Variant)
			rank(ids, c.ID)
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Or(variants[a.Variant]-variants[b.Variant], ids[a.ID]-ids[b.ID], a.Repeat-b.Repeat)
	})
}

func (m *Merged) noteGaps(saved []Saved, missing []string) {
	for _, s := range saved {
		if s.Partial && !slices.ContainsFunc(s.Cases, func(c reports.Case) bool { return c.Status == reports.NotRun }) {
			m.Notes = append(m.Notes, s.Path+" is partial, and does not say which cases it lacks.")
			m.Partial, m.Verdict = true, verdict.Worst(m.Verdict, verdict.Inconc)
		}
	}
	m.Notes = append(m.Notes, listed(missingNote, missing)...)
	m.Notes = append(m.Notes, listed(doubledNote, m.Doubled)...)
}

// listed words a list as notes that are short enough to be shown whole.
func listed(heading string, names []string) (notes []string) {
	for some := range slices.Chunk(names, 10) {
		notes = append(notes, heading+strings.Join(some, ", "))
	}
	return notes
}

// caseKey is what the repeats of a case share.
type caseKey struct{ id, variant string }

func keyOf(c reports.Case) caseKey { return caseKey{c.ID, c.Variant} }

func (k caseKey) String() string { return reports.Case{ID: k.id, Variant: k.variant}.Name() }
