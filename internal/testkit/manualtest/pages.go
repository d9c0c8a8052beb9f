package manualtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Page is one file of the manual.
type Page struct {
	Path  string
	Prose []string // the lines outside code fences
	Code  []string // the lines inside them
}

// Pages reads the README and the pages under docs/, in the repository at root.
func Pages(t *testing.T, root string) []Page {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	var pages []Page
	for _, path := range append([]string{filepath.Join(root, "README.md")}, paths...) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		page, fenced := Page{Path: path}, false
		for line := range strings.Lines(string(text)) {
			switch line = strings.TrimSpace(line); {
			case strings.HasPrefix(line, "```"):
				fenced = !fenced
			case fenced:
				page.Code = append(page.Code, line)
			default:
				page.Prose = append(page.Prose, line)
			}
		}
		pages = append(pages, page)
	}
	return pages
}
