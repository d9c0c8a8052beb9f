package ss_test

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// runWithReply runs a case against a client whose driver gives that result to one action,
// from its nth time on.
func runWithReply(t *testing.T, action string, nth int32, result string, device []string, args ...string) clitest.Outcome {
	url := "http://" + freeAddress(t)
	device = slices.Concat([]string{"--pixit", devicePIXIT(t, freeAddress(t))},
		clitest.Set("ut_driver=http", "ss_user_delay=2ms", "ss_response_delay=0s", "ss_silence=100ms", "ss_media_in_flight=50ms", "ue_settle_time=1ms"), device)
	startClient(t, append([]string{"--set", "ut_url=" + url}, device...)...)
	var asked atomic.Int32
	driver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		request, _ := io.ReadAll(r.Body)
		if bytes.Contains(request, fmt.Appendf(nil, `"action":%q`, action)) && asked.Add(1) >= nth {
			fmt.Fprintf(w, `{"result": %q, "detail": "the cable is out"}`, result)
			return
		}
		response, err := http.Post(url, "application/json", bytes.NewReader(request))
		if err != nil {
			t.Error(err)
			return
		}
		defer response.Body.Close()
		_, _ = io.Copy(w, response.Body)
	}))
	defer driver.Close()
	return clitest.Run(t, slices.Concat(device, []string{"--set", "ut_url=" + driver.URL}, args)...)
}

func TestAKnownFailureThatTheDriverCutsShortRegresses(t *testing.T) {
	t.Parallel()
	fault := clitest.Set("ref_faults=normal-floor-indicator")
	old := runWithReply(t, "none", 1, "", fault, "floor.emergency")
	run := runWithReply(t, "release_ptt", 2, "error", fault, "floor.emergency", "--baseline", old.Dir) // the first is the preamble's
	if old.Status != 1 || old.Cases[0].Partial || run.Status != 1 || !run.Cases[0].Partial || !strings.Contains(run.Output, "stopped earlier") {
		t.Errorf("exit status %d:\n%s\nthen %d:\n%s", old.Status, old.Output, run.Status, run.Output)
	}
	for name, text := range renderings(t, run) {
		if !strings.Contains(text, "replied error to release_ptt: the cable is out") || !strings.Contains(text, "stopped") {
			t.Errorf("%s does not say why the case stopped", name)
		}
	}
}

func TestANoticeThatWasNotSeenIsNoPlainPass(t *testing.T) {
	for _, result := range []string{"unsupported", "no"} {
		t.Run(result, func(t *testing.T) {
			t.Parallel()
			run := runWithReply(t, "indication", 1, result, nil, "6.1.1.16")
			if c := run.Cases[0]; run.Status != 0 || !c.Partial || !c.Purposes[0].Partial || !strings.Contains(run.Output, "1 pass (1 partly verified)") {
				t.Errorf("exit status %d, purposes %+v:\n%s", run.Status, c.Purposes, run.Output)
			}
		})
	}
}
