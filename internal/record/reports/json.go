package reports

import (
	"bytes"
	"encoding/json"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// jsonCache holds the encodings that do not change from one save of a run to
// the next. Without it, saving after every case would cost more than the cases.
type jsonCache struct {
	cases      map[caseState][]byte
	tables     []byte
	tableCount int
}

// caseState is all that changes in a case once it has ended.
type caseState struct {
	index    int
	status   Status
	unstable bool
}

func (cache *jsonCache) render(r Result) ([]byte, error) {
	cases, tables := r.Cases, r.Tables
	r.Schema, r.Cases, r.Tables = Schema, []Case{}, nil
	r.Verdict = verdict.Worst(r.Verdict, verdict.None) // never the empty string
	frame, err := indented(r, "")
	if err != nil {
		return nil, err
	}
	const list = "\n  \"cases\": ["
	head, tail, _ := bytes.Cut(bytes.TrimSuffix(frame, []byte("\n}")), []byte(list))
	parts, separator := [][]byte{head, []byte(list)}, "\n    "
	for i, c := range cases {
		data, err := cache.renderCase(i, c)
		if err != nil {
			return nil, err
		}
		parts, separator = append(parts, []byte(separator), data), ",\n    "
	}
	parts = append(parts, []byte("\n  "), tail)
	if len(tables) != cache.tableCount {
		if cache.tables, err = indented(tables, "  "); err != nil {
			return nil, err
		}
		cache.tableCount = len(tables)
	}
	if len(tables) > 0 {
		parts = append(parts, []byte(",\n  \"tables\": "), cache.tables)
	}
	return bytes.Join(append(parts, []byte("\n}\n")), nil), nil
}

func (cache *jsonCache) renderCase(index int, c Case) ([]byte, error) {
	state := caseState{index, c.Status, c.Unstable}
	if data := cache.cases[state]; data != nil {
		return data, nil
	}
	c = c.Marked()
	c.Verdict = verdict.Worst(c.Verdict, verdict.None)
	c.Steps, c.Findings = notNil(c.Steps), notNil(c.Findings)
	data, err := indented(c, "    ")
	if cache.cases == nil {
		cache.cases = map[caseState][]byte{}
	}
	cache.cases[state] = data
	return data, err
}

func indented[T Result | Case | evidence.Tables](value T, prefix string) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false) // SIP is full of angle brackets
	encoder.SetIndent(prefix, "  ")
	err := encoder.Encode(value)
	return bytes.TrimSpace(out.Bytes()), err
}

func notNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
