package testcases_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestEachCaseIsListedAndHasTheFileOfItsID(t *testing.T) {
	files, _ := filepath.Glob("*/*.go")
	files = slices.DeleteFunc(files, func(name string) bool {
		return filepath.Base(name) == "cases.go" || filepath.Base(name) == "procedures.go"
	})
	var numbers []string
	for _, c := range described() {
		file := strings.NewReplacer(".", "_", "-", "_").Replace(c.ID) + ".go"
		if c.Origin != nil {
			file, numbers = "tc_"+file, append(numbers, c.ID)
		}
		i := slices.IndexFunc(files, func(name string) bool { return filepath.Base(name) == file })
		if i < 0 {
			t.Errorf("%s is listed twice, or no area has %s", c.ID, file)
			continue
		}
		if source, _ := os.ReadFile(files[i]); !strings.Contains(string(source), `Case("`+c.ID+`"`) {
			t.Errorf("%s is not in %s", c.ID, files[i])
		}
		files = slices.Delete(files, i, i+1)
	}
	if len(files) > 0 {
		t.Errorf("All lists no case of %v", files)
	}
	if !slices.IsSortedFunc(numbers, compareClauses) {
		t.Errorf("All has the numbered cases out of order: %v", numbers)
	}
}
