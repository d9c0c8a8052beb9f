//go:build soak

package serve_test

import (
	"runtime"
	"testing"
	"time"
)

func TestSoakMemoryStaysFlat(t *testing.T) {
	s := open(t, false, "ss_auth=none", "ss_security=none", `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`)
	ann := s.peer("ann")
	call := func() {
		ann.follow("BYE", ann.ask("INVITE", "Supported: timer\r\n", "200", ann.callToFire("")...))
		ann.next("200 BYE")
		ann.held = nil
	}
	heapAfter := func(calls int) float64 {
		for range calls {
			call()
		}
		// How many ended transactions are kept follows the rate, until a call finds them all out of date.
		time.Sleep(33 * time.Second)
		call()
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc) / 1e6
	}
	early, goroutines := heapAfter(20_000), runtime.NumGoroutine() // by then the record is full
	late := heapAfter(80_000)
	t.Logf("the heap holds %.1f MB after 20,000 calls, and %.1f MB after 100,000", early, late)
	// The maps of transactions never shrink, and may take up to 7 MB. A leak of 100 bytes a call takes more.
	const tables = 8
	if late > early+tables || runtime.NumGoroutine() > goroutines+10 {
		t.Errorf("memory has grown, or the goroutines from %d to %d", goroutines, runtime.NumGoroutine())
	}
}
