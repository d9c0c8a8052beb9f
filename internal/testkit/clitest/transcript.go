package clitest

import (
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"
)

// Transcript collects a process's output, and lets a test wait for some.
type Transcript struct {
	mu   sync.Mutex
	text strings.Builder
	grew chan struct{}
}

// NewTranscript returns an empty transcript.
func NewTranscript() *Transcript { return &Transcript{grew: make(chan struct{})} }

func (tr *Transcript) Write(data []byte) (int, error) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	close(tr.grew)
	tr.grew = make(chan struct{})
	return tr.text.Write(data)
}

func (tr *Transcript) String() string {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	return tr.text.String()
}

// Await waits for output that matches a pattern, and returns the submatches.
func (tr *Transcript) Await(t testing.TB, pattern string) []string {
	t.Helper()
	expression, hung := regexp.MustCompile(pattern), time.After(time.Minute)
	for {
		tr.mu.Lock()
		match, grew := expression.FindStringSubmatch(tr.text.String()), tr.grew
		tr.mu.Unlock()
		if match != nil {
			return match
		}
		select {
		case <-grew:
		case <-hung:
			t.Fatalf("no output matched %s:\n%s", pattern, tr)
		}
	}
}
