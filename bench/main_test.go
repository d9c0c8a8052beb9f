//go:build bench && unix

// Package bench measures mcptt-ss beside the tools that people use today. Run it with make bench.
package bench

import (
	"bytes"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }

// lineCounter counts the lines that a command prints.
type lineCounter int

func (c *lineCounter) Write(data []byte) (int, error) {
	*c += lineCounter(bytes.Count(data, []byte("\n")))
	return len(data), nil
}

// usage is the CPU time of some processes together, and the peak memory of the largest.
type usage struct {
	cpu    time.Duration
	peakMB float64
}

func (u *usage) add(process *os.ProcessState) {
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts in bytes
		peak *= 1024
	}
	u.cpu, u.peakMB = u.cpu+process.UserTime()+process.SystemTime(), max(u.peakMB, peak/1e6)
}

// measure runs a command that must succeed and print at least that many lines.
// It reports the mean CPU time and the peak memory, and returns the mean wall time.
func measure(b *testing.B, lines int, command ...string) time.Duration {
	var used usage
	for b.Loop() {
		var printed lineCounter
		var complaints bytes.Buffer
		cmd := exec.CommandContext(b.Context(), command[0], command[1:]...)
		cmd.Stdout, cmd.Stderr = &printed, &complaints
		if err := cmd.Run(); err != nil || int(printed) < lines {
			b.Fatalf("%s: %v, with %d lines of %d\n%s", command, err, printed, lines, &complaints)
		}
		used.add(cmd.ProcessState)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N), "s")
	b.ReportMetric(used.cpu.Seconds()/float64(b.N), "CPU-s")
	b.ReportMetric(used.peakMB, "peak-MB")
	return b.Elapsed() / time.Duration(b.N)
}
