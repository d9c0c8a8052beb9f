package reports

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// writeJSON writes result.json a case and a message at a time, so that it is never whole in memory.
func writeJSON(w io.Writer, r Result) error {
	cases, tables := r.Cases, r.Tables
	r.Schema, r.Cases, r.Tables = Schema, []Case{}, nil
	r.Verdict = verdict.Worst(r.Verdict, verdict.None) // never the empty string
	frame, err := indented(r, "")
	if err != nil {
		return err
	}
	const list = "\n  \"cases\": ["
	head, tail, _ := bytes.Cut(bytes.TrimSuffix(frame, []byte("\n}")), []byte(list))
	out := bufio.NewWriter(w) // which keeps its first error for Flush
	fmt.Fprintf(out, "%s%s", head, list)
	for i, c := range cases {
		fmt.Fprint(out, comma(i), "\n    ")
		if err := writeCase(out, c); err != nil {
			return err
		}
	}
	fmt.Fprintf(out, "\n  %s", tail)
	if len(tables) > 0 {
		data, err := indented(tables, "  ")
		if err != nil {
			return err
		}
		fmt.Fprintf(out, ",\n  \"tables\": %s", data)
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

func writeCase(out *bufio.Writer, c Case) error {
	c = c.Marked()
	messages := c.Messages
	c.Verdict = verdict.Worst(c.Verdict, verdict.None)
	c.Steps, c.Findings, c.Messages = notNil(c.Steps), notNil(c.Findings), nil
	data, err := indented(c, "    ")
	if err != nil || len(messages) == 0 {
		fmt.Fprintf(out, "%s", data)
		return err
	}
	fmt.Fprintf(out, "%s,\n      \"messages\": [", bytes.TrimSuffix(data, []byte("\n    }")))
	for i, m := range messages {
		if data, err = indented(m, "        "); err != nil {
			return err
		}
		fmt.Fprintf(out, "%s\n        %s", comma(i), data)
	}
	fmt.Fprint(out, "\n      ]\n    }")
	return nil
}

func comma(index int) string { return ","[:min(index, 1)] }

func indented[T Result | Case | Message | evidence.Tables](value T, prefix string) ([]byte, error) {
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
