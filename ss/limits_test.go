package ss_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// finishCall passes invite.group, and wants one finding with those words.
func (w *wire) finishCall(words string) {
	w.t.Helper()
	w.call(w.groupInvite())
	run := w.Wait()
	found := slices.DeleteFunc(run.Cases[0].Findings, func(f reports.Finding) bool { return !strings.Contains(f.Expected+f.Got, words) })
	if len(found) != 1 || len(run.Cases[0].Messages) > 200 {
		w.t.Errorf("want one finding with %q, and a short log:\n%s", words, run.Output)
	}
}

// awaitClose reads until the simulator closes the connection.
func (w *wire) awaitClose() {
	w.t.Helper()
	if _, err := io.Copy(io.Discard, w.reader); errors.Is(err, os.ErrDeadlineExceeded) {
		w.t.Fatal("the connection is still open")
	}
}

func options(w *wire, number int) string {
	return fmt.Sprintf("OPTIONS sip:%s SIP/2.0\r\nVia: SIP/2.0/%s %s;branch=z9hG4bK-%d;rport\r\nFrom: <sip:a@example.test>;tag=1\r\n"+
		"To: <sip:b@example.test>\r\nCall-ID: %[4]d\r\nCSeq: 1 OPTIONS\r\nMax-Forwards: 70\r\nContent-Length: 0\r\n\r\n",
		w.address, w.protocol(), w.LocalAddr(), number)
}

func TestBeyondALimitTheNetworkSaysSoAndServesOn(t *testing.T) {
	t.Parallel()
	for words, exceed := range map[string]func(*wire){
		"262144 bytes": func(w *wire) {
			big := w.dial("tcp")
			big.send(strings.Replace(options(big, 0), "Content-Length: 0", "Content-Length: 262145", 1))
			big.awaitClose()
		},
		"1024 connections": func(w *wire) {
			for range 1023 {
				w.dial("tcp")
			}
			w.dial("tcp").awaitClose()
		},
		"50 OPTIONS requests": func(w *wire) {
			var burst strings.Builder
			for i := range 500 {
				burst.WriteString(options(w, i))
			}
			w.send(burst.String())
			for range 500 {
				w.accepted()
			}
		},
	} {
		t.Run(words, func(t *testing.T) {
			t.Parallel()
			w := startLab(t, "invite.group", "ss_auth=none").dial("tcp")
			w.send(options(w, -1))
			w.accepted()
			exceed(w)
			w.signOn()
			w.finishCall(words)
		})
	}
}
