package clitest

import (
	"os"
	"strings"
	"testing"
)

// Overlay returns the items of an example PIXIT as --set flags, so that they go
// on top of the reference client's profile.
func Overlay(t testing.TB, path string) []string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var items []string
	for line := range strings.Lines(string(content)) {
		if name, value, found := strings.Cut(strings.TrimSpace(line), ": "); found && !strings.HasPrefix(name, "#") {
			items = append(items, name+"="+value)
		}
	}
	return Set(items...)
}
