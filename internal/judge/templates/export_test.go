package templates

import (
	"io/fs"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// LoadAlone loads a file beside the built-in names only, which is quick enough to fuzz.
func LoadAlone(text string) (*Set, error) {
	const names = "common/names.yaml"
	known, err := fs.ReadFile(embedded, names)
	if err != nil {
		panic(err)
	}
	l := newLoader()
	l.readFile(names, known, shipped)
	l.readFile("lab.yaml", []byte(text), inFolder)
	return l.finish()
}

// Worded returns a table's rows as findings about that message would word them.
func (s *Set) Worded(id string, m *field.Message, c Context) []RowInfo {
	var rows []RowInfo
	j := s.newJudge(m, c)
	for i := range s.tables[id].rows {
		rows = append(rows, j.describe(&s.tables[id].rows[i]))
	}
	return rows
}
