// Package manualtest lets tests read the manual, and keep its generated parts current.
package manualtest

import (
	"os"
	"strings"
	"testing"
)

const marker = "<!-- The rest is written by: make docs -->\n"

// Current checks that the page at path ends with text, after its marker. With
// UPDATE_MANUAL set, it writes the text there instead.
func Current(t *testing.T, path, text string) {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, _, _ := strings.Cut(string(page), marker)
	switch want := prose + marker + text; {
	case os.Getenv("UPDATE_MANUAL") != "":
		if err := os.WriteFile(path, []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	case string(page) != want:
		t.Errorf("%s is out of date: run make docs", path)
	}
}
