package evidence

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Table is a template as the specification would print it. Its rows hold no
// value of any one message, so a result needs each table once.
type Table struct {
	Name  string              `json:"name"`
	Title string              `json:"title"`
	Rows  []templates.RowInfo `json:"rows"`
}

// Match is what became of each row of a table for one message.
type Match struct {
	// Table is a key of the result's tables.
	Table      string   `json:"table"`
	Conditions []string `json:"conditions,omitempty"`
	Rows       Rows     `json:"rows"`
}

// Tables holds tables by the keys that matches use.
type Tables map[string]Table

// Record returns the match for an outcome that was made with Context.Explain,
// and adds its table if that is new.
func (t Tables) Record(set *templates.Set, id string, outcome templates.Outcome) Match {
	if _, known := t[id]; !known {
		info, _ := set.Describe(id) // it has just been matched
		t[id] = Table{Name: outcome.Name, Title: info.Title, Rows: info.Rows}
	}
	return Match{Table: id, Conditions: outcome.Conditions, Rows: outcome.Rows}
}

// Rows is written as one string with a word for each row, such as "p0-6 n f".
type Rows []templates.RowResult

var letters = map[templates.Result]byte{
	templates.RowPassed: 'p', templates.RowFailed: 'f', templates.RowWarned: 'w',
	templates.RowUnchecked: 'u', templates.RowNotApplicable: 'n', templates.RowSkipped: 's',
}

// MarshalText implements encoding.TextMarshaler.
func (rows Rows) MarshalText() ([]byte, error) {
	var text []byte
	for i, row := range rows {
		if i > 0 {
			text = append(text, ' ')
		}
		text = append(text, letters[row.Result])
		if row.Span != (field.Span{}) {
			text = fmt.Appendf(text, "%d-%d", row.Span.Start, row.Span.End)
		}
	}
	return text, nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (rows *Rows) UnmarshalText(text []byte) (err error) {
	*rows = nil
	for word := range strings.FieldsSeq(string(text)) {
		var row templates.RowResult
		for result, letter := range letters {
			if letter == word[0] {
				row.Result = result
			}
		}
		if len(word) > 1 {
			_, err = fmt.Sscanf(word[1:], "%d-%d", &row.Span.Start, &row.Span.End)
		}
		if err != nil || row.Result == "" {
			return fmt.Errorf("%.40q is not the result of a row", word)
		}
		*rows = append(*rows, row)
	}
	return nil
}

// Size is about how many bytes findings take in a record.
func Size(findings []verdict.Finding) (size int) {
	const frame = 300
	for _, f := range findings {
		size += frame + len(f.Path) + len(f.Expected) + len(f.Got)
	}
	return size
}
