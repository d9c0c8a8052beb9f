// Package sharedtest finds, for tests, the reference material that is kept
// beside the project because it may not be redistributed with it.
package sharedtest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the place of name in the folder "shared" beside the project.
// When it is absent the test is skipped, unless this is CI and the folder exists.
func Path(t testing.TB, name string) string {
	t.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	shared := filepath.Join(filepath.Dir(thisFile), "..", "..", "..", "..", "shared")
	path := filepath.Join(shared, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		if _, noFolder := os.Stat(shared); noFolder == nil && os.Getenv("CI") == "true" {
			t.Fatalf("shared material is incomplete: %v", err)
		}
		t.Skipf("needs the shared material: %v", err)
	}
	return path
}
