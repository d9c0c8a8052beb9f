//go:build bench && unix

package bench

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// BenchmarkRun times cases against the reference client, from the start of the
// process to its exit, and the simulator's responses within them.
func BenchmarkRun(b *testing.B) {
	clitest.Binary(b)
	b.Run("invite", func(b *testing.B) { measureRun(b, "invite") })
	b.Run("suite", func(b *testing.B) { measureRun(b) })
}

func measureRun(b *testing.B, cases ...string) {
	var waited float64
	var delays []time.Duration
	for b.Loop() {
		run := clitest.Run(b, cases...)
		if run.Status != 0 {
			b.Fatalf("exit status %d:\n%s", run.Status, run.Output)
		}
		for _, c := range run.Cases {
			waited += c.Waited
			delays = append(delays, responseDelays(c.Messages)...)
		}
	}
	slices.Sort(delays)
	runs := float64(b.N)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(b.Elapsed().Seconds()/runs, "s")
	b.ReportMetric(waited/runs, "waited-s")
	b.ReportMetric(float64(len(delays))/runs, "responses")
	b.ReportMetric(delays[len(delays)/2].Seconds()*1e3, "median-ms")
	b.ReportMetric(delays[len(delays)*99/100].Seconds()*1e3, "p99-ms")
}

var transactionHeaders = regexp.MustCompile(`(?m)^(Call-ID|CSeq): .*`)

// responseDelays returns the time from reading each of the client's SIP
// requests to writing the first response to it.
func responseDelays(messages []reports.Message) (delays []time.Duration) {
	asked := map[string]time.Time{}
	for _, m := range messages {
		headers := transactionHeaders.FindAllString(m.Text, 2)
		slices.Sort(headers)
		transaction, isResponse := strings.Join(headers, " "), strings.HasPrefix(m.Text, "SIP/2.0 ")
		since, pending := asked[transaction]
		switch {
		case m.Direction == reports.FromClient && !isResponse && !pending:
			asked[transaction] = m.Time
		case m.Direction == reports.ToClient && isResponse && pending:
			delays = append(delays, m.Time.Sub(since))
			delete(asked, transaction)
		}
	}
	return delays
}
