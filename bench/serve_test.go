//go:build bench && unix

package bench

import (
	"encoding/csv"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sipptest"
)

const (
	callsPerSecond = 1000
	// calls is enough to outlast the 32 s for which transactions are kept.
	calls        = 40 * callsPerSecond
	socketBuffer = "4194304"
)

var caller = sipptest.Client{User: "ue-a", Transport: "u1", Emergency: true, Alert: true, Location: true}

// BenchmarkServe has SIPp call a SIPp server that makes 25 checks, and then serve.
// A server's CPU time is that of its whole process, from its start to its exit.
func BenchmarkServe(b *testing.B) {
	clitest.Binary(b)
	var peer time.Duration
	b.Run("sipp", func(b *testing.B) { peer = measureCalls(b, callSIPp) })
	b.Run("serve", func(b *testing.B) {
		if own := measureCalls(b, callServe); peer > 0 {
			b.ReportMetric(own.Seconds()/peer.Seconds(), "times-the-CPU")
		}
	})
}

// losses is what the caller counted.
type losses struct{ calls, repeats int }

// measureCalls reports what the calls cost a server, and returns its CPU time for one.
func measureCalls(b *testing.B, run func(*testing.B) (*os.ProcessState, losses)) time.Duration {
	var used usage
	var lost losses
	for b.Loop() {
		server, l := run(b)
		used.add(server)
		lost = losses{lost.calls + l.calls, lost.repeats + l.repeats}
	}
	each := used.cpu / time.Duration(b.N*calls)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(each.Seconds()*1e6, "CPU-µs/call")
	b.ReportMetric(used.peakMB, "peak-MB")
	b.ReportMetric(float64(lost.calls), "calls-lost")
	b.ReportMetric(float64(lost.repeats), "retransmissions")
	return each
}

func callSIPp(b *testing.B) (*os.ProcessState, losses) {
	port, output := clitest.FreePort(b), clitest.NewTranscript()
	server := caller.Command(b, port, "-sf", caller.Scenario(b, "server"), "-m", strconv.Itoa(calls), "-buff_size", socketBuffer)
	server.Stdout, server.Stderr = output, output
	if err := server.Start(); err != nil {
		b.Fatal(err)
	}
	lost := call(b, clitest.FreePort(b), port) // which repeats an INVITE that comes too soon
	if err := server.Wait(); err != nil {
		b.Fatalf("the SIPp server did not pass every call: %v\n%s", err, output)
	}
	return server.ProcessState, lost
}

func callServe(b *testing.B) (*os.ProcessState, losses) {
	port, callerPort := clitest.FreePort(b), clitest.FreePort(b)
	serve := clitest.Serve(b, "--pixit", sipptest.PIXIT(b, port))
	caller.Play(b, callerPort, port, "-sf", caller.Scenario(b, "register", "authorise"))
	lost := call(b, callerPort, port)
	if err := serve.Process.Signal(os.Interrupt); err != nil {
		b.Fatal(err)
	}
	run := serve.Wait()
	if lost.calls == 0 && (run.Status != 0 || len(run.Cases[0].Findings) > 0) { // a refused call has a finding
		b.Fatalf("want a pass without findings:\n%s", run.Output)
	}
	const beforeCalls, inCall = 3, 3 // REGISTER twice and PUBLISH; INVITE, ACK and BYE
	var judged int
	if _, err := fmt.Sscanf(run.Notes[0], "%d messages were judged", &judged); err != nil || judged < beforeCalls+inCall*(calls-lost.calls) {
		b.Fatalf("%d calls were lost, and of the messages of the rest not all were judged: %s", lost.calls, run.Notes[0])
	}
	b.ReportMetric(float64(judged-beforeCalls)/calls, "judged/call")
	for _, m := range run.Cases[0].Messages {
		if strings.HasPrefix(m.Text, "INVITE ") {
			b.ReportMetric(float64(len(m.Text)), "INVITE-bytes")
		}
	}
	return serve.ProcessState, lost
}

// call makes the calls from one loopback port to another.
func call(b *testing.B, port, server int) losses {
	floor, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: port + sipptest.FloorOffset})
	if err != nil {
		b.Fatal(err)
	}
	defer floor.Close()
	statistics := filepath.Join(b.TempDir(), "statistics.csv")
	output, exit := caller.Command(b, port, "-sf", caller.Scenario(b, "call"), "127.0.0.1:"+strconv.Itoa(server),
		"-r", strconv.Itoa(callsPerSecond), "-m", strconv.Itoa(calls), "-buff_size", socketBuffer, "-trace_stat", "-stf", statistics).CombinedOutput()
	text, _ := os.ReadFile(statistics) // one that is missing has no rows
	table := csv.NewReader(strings.NewReader(string(text)))
	table.Comma, table.FieldsPerRecord = ';', -1
	rows, err := table.ReadAll()
	if err != nil || len(rows) < 2 {
		b.Fatalf("SIPp left no statistics (%v): %v\n%s", err, exit, output)
	}
	total := func(name string) int {
		n, err := strconv.Atoi(rows[len(rows)-1][slices.Index(rows[0], name+"(C)")])
		if err != nil {
			b.Fatal(err)
		}
		return n
	}
	return losses{calls - total("SuccessfulCall"), total("Retransmissions")}
}
