package results

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

func TestMergingJoinsTheKeyLogs(t *testing.T) {
	root, out := t.TempDir(), t.TempDir()
	var inputs []Saved
	for _, name := range []string{"a", "b"} {
		dir := filepath.Join(root, name)
		_ = os.MkdirAll(filepath.Join(dir, "captures"), 0o700)
		if err := os.WriteFile(filepath.Join(dir, keyLog), []byte(name+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		cases := []reports.Case{ran(name+"1", verdict.Pass), ran(name+"2", verdict.Pass)}
		inputs = append(inputs, Saved{reports.Result{Cases: cases}, filepath.Join(dir, "result.json")})
	}
	merged := Merge(inputs...)
	if err := merged.CopyCaptures(out); err != nil {
		t.Fatal(err)
	}
	if joined, err := os.ReadFile(filepath.Join(out, keyLog)); string(joined) != "a\nb\n" {
		t.Errorf("the merged key log is %q: %v", joined, err)
	}
}
