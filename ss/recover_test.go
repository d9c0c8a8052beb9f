package ss_test

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os/exec"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// mortal stands before the upper tester of a client in its own process. It
// kills the client in place of the first hang_up, and starts another once it
// has refused some more actions.
type mortal struct {
	t       *testing.T
	args    []string
	forward http.Handler

	mu       sync.Mutex
	kill     func()
	died     bool
	refusals int
}

func (m *mortal) start() {
	ctx, cancel := context.WithCancel(m.t.Context())
	client, said := exec.CommandContext(ctx, clitest.Binary(m.t), m.args...), clitest.NewTranscript()
	client.Stdout, client.Stderr = said, said
	if err := client.Start(); err != nil {
		m.t.Error(err)
	}
	m.kill = sync.OnceFunc(func() {
		cancel()
		_ = client.Wait() // it was killed
	})
	m.t.Cleanup(m.kill)
	said.Await(m.t, "taking user actions")
}

func (m *mortal) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	m.mu.Lock()
	defer m.mu.Unlock()
	body, _ := io.ReadAll(r.Body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	var request uppertester.Request
	if err := json.Unmarshal(body, &request); err != nil {
		m.t.Error(err)
	}
	switch {
	case !m.died && request.Action == uppertester.HangUp:
		m.kill()
		m.died = true
		_, _ = io.WriteString(w, `{"result": "ok"}`)
	case m.died && m.refusals > 0:
		m.refusals--
		http.Error(w, "the device is down", http.StatusBadGateway)
	default:
		m.forward.ServeHTTP(w, r)
		return
	}
	if m.refusals == 0 {
		m.start()
	}
}

func TestAClientThatDiesSpoilsOnlyItsCase(t *testing.T) {
	t.Parallel()
	var runs sync.WaitGroup
	for _, reset := range []string{"power-cycle", "clear", "none"} {
		for name, refusals := range map[string]int{"restarts at once": 0, "stays down": 3} {
			runs.Go(func() { t.Run(reset+"/"+name, func(t *testing.T) { surviveDeath(t, reset, refusals) }) })
		}
	}
	runs.Wait()
}

func surviveDeath(t *testing.T, reset string, refusals int) {
	device := append(clitest.Set("ue_reset="+reset, "ut_driver=http", "ss_step_timeout=3s", "ss_silence=100ms"), "--pixit", devicePIXIT(t, freeAddress(t)))
	inner := &url.URL{Scheme: "http", Host: freeAddress(t)}
	m := &mortal{t: t, refusals: refusals, forward: httputil.NewSingleHostReverseProxy(inner)}
	m.args = append([]string{"client", "--set", "ut_url=" + inner.String()}, device...)
	m.start()
	outer := httptest.NewServer(m)
	defer outer.Close()
	run := clitest.Run(t, append(device, "--set", "ut_url="+outer.URL, "invite.group", "invite.private", "incoming.group")...)
	for i, c := range run.Cases {
		if spoilt := c.Verdict != verdict.Pass; spoilt != (i == 0) {
			t.Fatalf("%s has the verdict %s:\n%s", c.ID, c.Verdict, run.Output)
		}
	}
}
