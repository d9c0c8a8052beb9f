//go:build bench && linux

package bench

import (
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// BenchmarkRepeats fails if ten times the repeats cost over twelve times the CPU time or the bytes written.
func BenchmarkRepeats(b *testing.B) {
	clitest.Binary(b)
	var cpu, written [2]float64
	for b.Loop() {
		for i, repeats := range []string{"100", "1000"} {
			running := clitest.Start(b, "invite.group", "--repeat", repeats)
			written[i] += bytesWritten(b, running.Process.Pid)
			if run := running.Wait(); run.Status != 0 {
				b.Fatalf("exit status %d:\n%s", run.Status, run.Output)
			}
			cpu[i] += (running.ProcessState.UserTime() + running.ProcessState.SystemTime()).Seconds()
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(cpu[1]/float64(b.N), "CPU-s")
	b.ReportMetric(written[1]/float64(b.N)/1e6, "written-MB")
	b.ReportMetric(cpu[1]/cpu[0], "times-the-CPU")
	b.ReportMetric(written[1]/written[0], "times-the-bytes")
	if cpu[1] > 12*cpu[0] || written[1] > 12*written[0] {
		b.Errorf("100 and 1,000 repeats took %.1f s of CPU, and wrote %.0f bytes", cpu, written)
	}
}

// bytesWritten waits for a process to exit, and reads its count before it is reaped.
func bytesWritten(b *testing.B, pid int) (written float64) {
	var err error = unix.EINTR
	for errors.Is(err, unix.EINTR) {
		err = unix.Waitid(unix.P_PID, pid, new(unix.Siginfo), unix.WEXITED|unix.WNOWAIT, nil)
	}
	counts, unread := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/io")
	if _, badForm := fmt.Sscanf(string(counts), "rchar: %f\nwchar: %f", new(float64), &written); badForm != nil {
		b.Fatal(err, unread, badForm)
	}
	return written
}

// BenchmarkLargeMessages fails if serve takes 400 MB for 1,000 PUBLISHes of 58 kB and its exit.
func BenchmarkLargeMessages(b *testing.B) {
	clitest.Binary(b)
	var used usage
	var page float64
	for b.Loop() {
		address := "127.0.0.1:" + strconv.Itoa(clitest.FreePort(b))
		serve := clitest.Serve(b, clitest.Set("ss_listen="+address, "ss_auth=none", "ss_security=none", "ss_response_delay=0s", `ss_users=[{id: "sip:ann@x.test"}]`)...)
		conn, err := net.Dial("udp", address)
		if err != nil {
			b.Fatal(err)
		}
		ask(b, conn, 0, "REGISTER", "", "")
		body := `<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings">` + "\n" + strings.Repeat("<note>a note</note>\n", 2900) + "</poc-settings>"
		for n := range 1000 {
			ask(b, conn, n+1, "PUBLISH", "Event: poc-settings\r\nExpires: 4294967295\r\nContent-Type: application/poc-settings+xml\r\n", body)
		}
		if err := errors.Join(conn.Close(), serve.Process.Signal(os.Interrupt)); err != nil {
			b.Fatal(err)
		}
		run := serve.Wait()
		info, err := os.Stat(run.Dir + "/report.html")
		if err != nil || !strings.HasPrefix(run.Notes[0], "1001 messages were judged") {
			b.Fatal(err, run.Notes)
		}
		used.add(serve.ProcessState)
		page = float64(info.Size())
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(used.peakMB, "peak-MB")
	b.ReportMetric(page/1e6, "page-MB")
	if used.peakMB >= 400 {
		b.Errorf("serve took %.0f MB", used.peakMB)
	}
}

// ask sends a request, and waits for its response.
func ask(b *testing.B, conn net.Conn, number int, method, headers, body string) {
	fmt.Fprintf(conn, "%s sip:mcptt-orig-part@mcptt.example.test SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\nCSeq: 1 %[1]s\r\n"+
		"From: <sip:ann@ims.example.test>;tag=1\r\nTo: <sip:ann@ims.example.test>\r\nCall-ID: call-%[3]d\r\nContact: <sip:%[2]s>\r\n%[4]sContent-Length: %d\r\n\r\n%s",
		method, conn.LocalAddr(), number, headers, len(body), body)
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute)) // an open socket takes it
	for reply := make([]byte, 1<<16); ; {
		n, err := conn.Read(reply)
		if err != nil {
			b.Fatal(err)
		}
		if strings.Contains(string(reply[:n]), fmt.Sprintf("call-%d\r\n", number)) {
			return
		}
	}
}
