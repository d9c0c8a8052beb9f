//go:build soak

package testcases_test

import (
	"fmt"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

// TestSoakBadLink runs every case at 10% loss, in whole rounds until there have
// been 200 runs. Each run has a seed of its own.
func TestSoakBadLink(t *testing.T) {
	var ids, names []string
	for len(ids) < 200 {
		for _, c := range testcases.All() {
			ids, names = append(ids, c.ID()), append(names, fmt.Sprint(c.ID(), "/seed-", len(ids)))
		}
	}
	var mu sync.Mutex
	verdicts := map[verdict.Verdict]int{}
	eachAtOnce(t, 40, names, func(t *testing.T, i int) {
		run := clitest.Run(t, append(badLink(10, i), "--strict", ids[i])...)
		wantNoBlame(t, run)
		mu.Lock()
		defer mu.Unlock()
		verdicts[run.Cases[0].Verdict]++
	})
	t.Logf("%d runs: %v", len(ids), verdicts)
}
