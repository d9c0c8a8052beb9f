// Package leaktest fails a package's tests if they leave a goroutine running.
package leaktest

import (
	"testing"

	"go.uber.org/goleak"
)

// Main runs the tests and exits. Call it from TestMain, with anything to do before the exit.
func Main(m *testing.M, cleanups ...func()) {
	goleak.VerifyTestMain(cleaned{m, cleanups},
		// Ginkgo watches for signals until the process ends.
		goleak.IgnoreAnyFunction("github.com/onsi/ginkgo/v2/internal/interrupt_handler.(*InterruptHandler).registerForInterrupts.func2"))
}

type cleaned struct {
	*testing.M
	cleanups []func()
}

func (c cleaned) Run() int {
	for _, cleanup := range c.cleanups {
		defer cleanup()
	}
	return c.M.Run()
}
