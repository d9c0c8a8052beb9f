// Package sharedtest finds, for tests, the reference material that is kept
// beside the project because it may not be redistributed with it.
package sharedtest

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// prefix starts the name of each test that needs the material, so that make test-shared finds it.
const prefix = "TestShared"

// Path returns the place of name in the folder "shared" beside the project.
// When it is absent the test is skipped, unless this is CI and the folder exists,
// so call Path before the test starts anything. The test's name must start with TestShared,
// except in package interop, all of which runs beside the folder.
func Path(t testing.TB, name string) string {
	t.Helper()
	if _, caller, _, _ := runtime.Caller(1); !strings.HasPrefix(t.Name(), prefix) && filepath.Base(filepath.Dir(caller)) != "interop" {
		t.Fatalf("a test that reads the shared material needs a name that starts with %s, or make test-shared does not run it", prefix)
	}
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
