package results

import (
	"io"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// FuzzParse shows that whatever is read can be shown.
func FuzzParse(f *testing.F) {
	f.Add([]byte(smallest))
	f.Add([]byte(`{"schema":1,"setups":[{}],"cases":[{"id":"a","verdict":"fail","purposes":[{"number":1}],` +
		`"steps":[{"phase":"body","number":1,"purpose":2}],"messages":[{"text":"INVITE"}],"checks":[{"message":9,"step":1}],` +
		`"findings":[{"severity":"fail","phase":"body","step":3,"message":1,"span":{"start":4,"end":99}}]}]}`))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := parse(data, t.TempDir()+"/result.json")
		if err != nil {
			return
		}
		for _, c := range r.Cases {
			reports.NewConsole(io.Discard).CaseEnded(c)
		}
		if err := reports.Write(dir, r); err != nil {
			t.Fatal(err)
		}
	})
}
