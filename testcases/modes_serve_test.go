package testcases_test

import (
	"context"
	"io"
	"maps"
	"net/http/httptest"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/serve"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// againstServe has the faulty client do at serve what it did in the case, as far
// as the message at fault, and compares the findings.
func (c catch) againstServe(t *testing.T, run clitest.Outcome, first reports.Finding, listed *differences) []difference {
	notHosted := []difference{{c.pair(), serveMode, unhosted, first.Path}}
	// To show again that a message never comes would take a time-out, so only an update tries.
	if first.Message == 0 || listed.has(notHosted[0]) && !updatingModes {
		return notHosted
	}
	items := c.items(t, run)
	items["ref_faults"], items["ss_ca_folder"] = c.fault, t.TempDir()
	record, actions := c.record(t, items)
	at := slices.IndexFunc(record.Findings, func(f reports.Finding) bool {
		return f.Phase == reports.Body && f.Path == first.Path && f.Message > 0
	})
	if at < 0 {
		t.Fatalf("with ut_driver: http, the case has no finding at %s: %s", first.Path, record.Reason)
	}
	faulty := record.Findings[at].Message
	w, hosted := replay(t, items, record.Messages[:faulty], actions)
	if !hosted {
		return notHosted
	}
	wanted := slices.DeleteFunc(slices.Clone(record.Findings), func(f reports.Finding) bool { return f.Message != faulty })
	got := w.findingsUpToLast()
	for _, f := range wanted { // some take longer than their message, as speech that goes on does
		if updatingModes || !listed.has(difference{c.pair(), serveMode, misses, f.Path}) {
			got = append(got, w.awaitFinding(f.Finding)...)
		}
	}
	return c.differ(t, serveMode, record, wanted, got)
}

// action is what a user did, and when.
type action struct {
	uppertester.Request
	time time.Time
}

// recorder is a driver that notes the actions that its device carries out.
type recorder struct {
	device  uppertester.Driver
	mu      sync.Mutex
	actions []action
}

func (r *recorder) Do(ctx context.Context, request uppertester.Request) uppertester.Reply {
	began, reply := time.Now(), r.device.Do(ctx, request)
	r.mu.Lock()
	defer r.mu.Unlock()
	// A case that ends at the action's first message does not wait for the reply.
	if reply.Result == uppertester.OK || ctx.Err() != nil && request.Action != uppertester.Indication {
		r.actions = append(r.actions, action{request, began})
	}
	return reply
}

// record runs the case through the http driver, to learn its user's actions.
func (c catch) record(t *testing.T, items map[string]string) (reports.Case, []action) {
	items = maps.Clone(items)
	port := func() string { return strconv.Itoa(clitest.FreePort(t)) }
	items["ss_listen"], items["ss_https_port"], items["ss_http_proxy_port"], items["ss_tls_port"] = "127.0.0.1:"+port(), port(), port(), port()
	client := newClient(t, loadItems(t, items))
	defer client.Close()
	r := &recorder{device: client}
	driver := httptest.NewServer(uppertester.Handler(r))
	items["ut_driver"], items["ut_url"] = "http", driver.URL
	run := clitest.Run(t, c.id, "--pixit", clitest.WritePIXIT(t, items))
	driver.Close() // which waits for the last action
	return run.Cases[0], r.actions
}

func loadItems(t *testing.T, items map[string]string) *settings.PIXIT {
	p, err := settings.Load(settings.Sources{Files: []string{clitest.WritePIXIT(t, items)}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func newClient(t *testing.T, p *settings.PIXIT) *refclient.Client {
	client, err := refclient.New(p, p.PCSCF())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { client.Close() })
	return client
}

// replay repeats a case at serve. Each action waits until the client has sent
// what it had sent by then in the case. It reports whether the last of the
// messages came.
func replay(t *testing.T, items map[string]string, messages []reports.Message, actions []action) (_ *watcher, hosted bool) {
	sent := func(text string) bool {
		return slices.ContainsFunc(messages, func(m reports.Message) bool {
			return m.Direction == reports.ToClient && m.Summary == "MESSAGE" && strings.Contains(m.Text, text)
		})
	}
	if sent("mcptt-location-info") {
		items["ss_location_period"] = "1h"
	}
	items["ss_announce_bearer"] = strconv.FormatBool(sent("mbms-usage-info"))
	p := loadItems(t, items)
	w, p := startServe(t, p, messages)
	client := newClient(t, p)

	var other *refclient.Client
	if slices.ContainsFunc(messages, func(m reports.Message) bool { return beginsCall(m) || isAlert(m) }) {
		b := p.As(p.Users()[1])
		b.RefFaults = nil
		other = newClient(t, b)
		other.Do(t.Context(), uppertester.Request{Action: uppertester.PowerOn})
		if !w.await(t, map[string]int{"PUBLISH": 1}) {
			return nil, false
		}
		w.setAside()
	}

	due := map[string]int{}
	for i, m := range messages {
		for ; len(actions) > 0 && actions[0].time.Before(m.Time); actions = actions[1:] {
			if !w.await(t, due) {
				return nil, false
			}
			client.Do(t.Context(), actions[0].Request) // if it is not done, its message will not come
		}
		if request, is := otherUsersAction(m, p); is && other != nil {
			if !w.await(t, due) {
				return nil, false
			}
			other.Do(t.Context(), request)
		}
		bringsKeys := p.Keys.UsesGMK() && m.Direction == reports.FromClient && m.Note == "" && cueName(m) == "200 OK to NOTIFY"
		if isCue(m) || bringsKeys || i == len(messages)-1 {
			due[cueName(m)]++
		} else if name := cueName(m); p.Keys.Speech && name == "200 OK to NOTIFY" { // the group's key has come
			due[name] = 1
		}
	}
	return w, w.await(t, due)
}

var (
	toTag      = regexp.MustCompile(`(?m)^To: .*;tag=`)
	cseqMethod = regexp.MustCompile(`(?m)^CSeq: \d+ (\w+)`)
)

func beginsCall(m reports.Message) bool {
	return m.Direction == reports.ToClient && m.Summary == "INVITE" && !toTag.MatchString(m.Text)
}

func isAlert(m reports.Message) bool {
	return m.Direction == reports.ToClient && m.Summary == "MESSAGE" && strings.Contains(m.Text, "<alert-ind") && !strings.Contains(m.Text, "alert-ind-rcvd")
}

// otherUsersAction returns what user B does to have serve send a script's message.
func otherUsersAction(m reports.Message, p *settings.PIXIT) (_ uppertester.Request, is bool) {
	says := func(name, value string) bool {
		return regexp.MustCompile(`<` + name + `\b[^>]*>\s*(<mcpttBoolean>)?` + value + `<`).MatchString(m.Text)
	}
	r := uppertester.Request{Params: uppertester.Params{Type: callkind.Prearranged, Target: p.Groups()[0].ID, Priority: callkind.Normal, Alert: new(says("alert-ind", "true"))}}
	switch {
	case says("emergency-ind", "(true|false)"):
		r.Params.Priority = callkind.Emergency
	case says("imminentperil-ind", "(true|false)"):
		r.Params.Priority = callkind.ImminentPeril
	}
	switch {
	case m.Direction != reports.ToClient || m.Note != "":
	case beginsCall(m):
		r.Action, r.Params.NoFloorRequest = uppertester.Call, true
		r.Params.NoFloorControl = !strings.Contains(m.Text, "m=application")
		if says("session-type", "private") {
			r.Params.Type, r.Params.Target = callkind.Private, p.UserA
		}
		if strings.Contains(m.Text, "Answer-Mode: Manual") {
			r.Params.Commencement = callkind.Manual
		}
	case m.Summary == "INVITE" && says("(emergency|imminentperil)-ind", "true"):
		r.Action = uppertester.Upgrade
	case m.Summary == "INVITE":
		r.Action = uppertester.Downgrade
	case m.Summary == "BYE" || m.Summary == "CANCEL":
		r.Action = uppertester.HangUp
	case isAlert(m) && *r.Params.Alert:
		r.Action = uppertester.Alert
	case isAlert(m):
		r.Action = uppertester.CancelAlert
	}
	return r, r.Action != ""
}

// cueName is a message's summary, with the method that a response answers and
// without the user or device that an HTTP request names.
func cueName(m reports.Message) string {
	if request, _, names := strings.Cut(m.Summary, "/users/"); names {
		return request
	}
	if method := cseqMethod.FindStringSubmatch(m.Text); method != nil && strings.HasPrefix(m.Text, "SIP/2.0 ") {
		return m.Summary + " to " + method[1]
	}
	return m.Summary
}

// isCue reports whether a client sends the message to serve as it does to a
// script. Speech, Floor Ack and most responses follow what the network sends.
func isCue(m reports.Message) bool {
	if m.Direction != reports.FromClient || m.Note == "retransmission" || m.Summary == "RTP" || m.Summary == "Floor Ack" {
		return false
	}
	return !strings.HasPrefix(m.Text, "SIP/2.0 ") || strings.HasSuffix(cueName(m), " to INVITE") && !strings.HasPrefix(m.Summary, "100")
}

// watcher counts what serve receives from the client under test.
type watcher struct {
	mu       sync.Mutex
	grew     chan struct{}
	seen     map[string]int
	senders  map[string]bool // true for user B's addresses
	findings []verdict.Finding
	// The replay ends when the message named last has come so many times, by
	// when there were upToLast findings.
	last            string
	times, upToLast int
}

var builtInTemplates = sync.OnceValues(func() (*templates.Set, error) { return templates.Load("") })

func startServe(t *testing.T, p *settings.PIXIT, messages []reports.Message) (*watcher, *settings.PIXIT) {
	set, err := builtInTemplates()
	if err != nil {
		t.Fatal(err)
	}
	service, err := serve.Open(p, set, reports.NewConsole(io.Discard))
	if err != nil {
		t.Fatal(err)
	}
	w := &watcher{grew: make(chan struct{}, 1), seen: map[string]int{}, senders: map[string]bool{}, last: cueName(messages[len(messages)-1]), times: 1}
	for _, m := range messages[:len(messages)-1] {
		if isCue(m) && cueName(m) == w.last {
			w.times++
		}
	}
	service.Watch(w.watch)
	ended := make(chan reports.Result)
	go func() { ended <- service.Run(t.Context()) }()
	t.Cleanup(func() {
		if result := <-ended; result.Verdict == verdict.Error {
			t.Error(result.Cases[0].Reason)
		}
	})
	return w, service.PIXIT()
}

func (w *watcher) watch(m reports.Message, findings []reports.Finding) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if m.Direction != reports.FromClient || m.Note == "retransmission" || w.senders[m.From] {
		return
	}
	for _, f := range findings {
		w.findings = append(w.findings, f.Finding)
	}
	if w.seen[w.last] < w.times {
		w.upToLast = len(w.findings)
	}
	w.senders[m.From] = false
	w.seen[cueName(m)]++
	select {
	case w.grew <- struct{}{}:
	default:
	}
}

// setAside takes all that has come so far, and will from there, to be user B's.
func (w *watcher) setAside() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for address := range w.senders {
		w.senders[address] = true
	}
	clear(w.seen)
}

func (w *watcher) findingsUpToLast() []verdict.Finding {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.findings[:w.upToLast])
}

// awaitFinding returns serve's finding with the path and severity of want, or none.
func (w *watcher) awaitFinding(want verdict.Finding) (found []verdict.Finding) {
	w.until(func() bool {
		found = slices.DeleteFunc(slices.Clone(w.findings), func(f verdict.Finding) bool { return !alike(f, want) })
		return len(found) > 0
	})
	return found
}

// await reports whether each message has come as many times as is due.
func (w *watcher) await(t *testing.T, due map[string]int) bool {
	var missing []string
	came := w.until(func() bool {
		missing = slices.DeleteFunc(slices.Sorted(maps.Keys(due)), func(name string) bool { return w.seen[name] >= due[name] })
		return len(missing) == 0
	})
	if !came {
		t.Logf("serve still awaits %q", missing)
	}
	return came
}

// until waits for done, which it calls with the lock held, and reports whether it came true.
func (w *watcher) until(done func() bool) bool {
	patience := time.Minute
	if updatingModes { // which waits for all that never comes
		patience = 6 * time.Second
	}
	for hung := time.After(patience); ; {
		w.mu.Lock()
		isDone := done()
		w.mu.Unlock()
		if isDone {
			return true
		}
		select {
		case <-w.grew:
		case <-hung:
			return false
		}
	}
}
