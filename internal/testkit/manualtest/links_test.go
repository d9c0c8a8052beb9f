package manualtest_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

var (
	link        = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	heading     = regexp.MustCompile(`^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\w -]`)
)

// anchors returns the "path#anchor" of each heading, as GitHub spells them.
func anchors(pages []manualtest.Page) map[string]bool {
	all := map[string]bool{}
	for _, page := range pages {
		for _, line := range page.Prose {
			if title := heading.FindStringSubmatch(line); title != nil {
				words := punctuation.ReplaceAllString(strings.ToLower(title[1]), "")
				all[page.Path+"#"+strings.ReplaceAll(words, " ", "-")] = true
			}
		}
	}
	return all
}

func TestLinksResolveAndTheREADMEListsEveryPage(t *testing.T) {
	pages := manualtest.Pages(t, "../../..")
	headings, listed := anchors(pages), map[string]bool{}
	for i, page := range pages {
		for _, m := range link.FindAllStringSubmatch(strings.Join(page.Prose, " "), -1) {
			if strings.Contains(m[1], "://") {
				continue
			}
			target := page.Path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(page.Path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page.Path, err)
			} else if m[2] != "" && !headings[target+"#"+m[2]] {
				t.Errorf("%s: %s has no heading #%s", page.Path, target, m[2])
			}
			listed[target] = listed[target] || i == 0
		}
	}
	for _, page := range pages[1:] {
		if !listed[page.Path] {
			t.Errorf("the README does not list %s", page.Path)
		}
	}
}
