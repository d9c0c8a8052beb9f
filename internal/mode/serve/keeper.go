package serve

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// savePeriod leaves time to have on disk whatever was judged a second ago.
const savePeriod = 300 * time.Millisecond

// keeper saves on a goroutine of its own, so that a slow disk delays no answer.
type keeper struct {
	save         func(reports.Result) bool
	running      sync.WaitGroup
	busy, failed atomic.Bool
}

// Keep sets, before Run, what is given the record so far: at once, and then
// whenever it has changed. The lists of its one case only grow. Calls come one
// at a time, and one that returns false is repeated.
func (s *Service) Keep(save func(reports.Result) bool) {
	s.keeper.save = save
	s.saveNews()
	s.keeper.running.Wait()
}

func (s *Service) saveNews() {
	k := &s.keeper
	if k.save == nil || k.busy.Load() || !s.journal.draftNews() && !k.failed.Load() {
		return
	}
	result := s.completed(s.journal.soFar())
	k.busy.Store(true)
	k.running.Go(func() {
		k.failed.Store(!k.save(result))
		k.busy.Store(false)
	})
}
