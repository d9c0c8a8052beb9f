package operator

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

func open(t *testing.T) *Console {
	c, err := Open(netip.MustParseAddrPort("127.0.0.1:0"), "radio")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func request(t *testing.T, method, url, body string, edit func(*http.Request)) *http.Response {
	t.Helper()
	r, err := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if r.Close = true; edit != nil {
		edit(r)
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	return response
}

func post(t *testing.T, url, body string, edit func(*http.Request)) int {
	t.Helper()
	response := request(t, http.MethodPost, url+"answer", body, edit)
	defer response.Body.Close()
	return response.StatusCode
}

// tab opens the stream of updates, and returns a way to wait for one.
func tab(t *testing.T, c *Console) func(wanted func(update) bool) update {
	response := request(t, http.MethodGet, c.URL()+"events", "", nil) //nolint:bodyclose // at the test's end
	t.Cleanup(func() { response.Body.Close() })
	lines := bufio.NewReader(response.Body)
	return func(wanted func(update) bool) update {
		t.Helper()
		for {
			line, err := lines.ReadString('\n')
			if err != nil {
				t.Fatal(err)
			}
			var u update
			if data, isData := strings.CutPrefix(line, "data: "); isData && json.Unmarshal([]byte(data), &u) == nil && wanted(u) {
				return u
			}
		}
	}
}

func prompted(number int) func(update) bool {
	return func(u update) bool { return u.Prompt != nil && u.Prompt.Number == number }
}

func ask(ctx context.Context, c *Console) <-chan uppertester.Reply {
	reply := make(chan uppertester.Reply, 1)
	go func() { reply <- c.Do(ctx, uppertester.Request{Action: uppertester.HangUp}) }()
	return reply
}

func TestAnAnswerFitsOnlyItsOwnPrompt(t *testing.T) {
	c := open(t)
	await := tab(t, c)
	ctx, withdraw := context.WithCancel(t.Context())
	reply := ask(ctx, c)
	await(prompted(1))
	withdraw()
	if got := <-reply; got.Result != uppertester.Error {
		t.Errorf("a withdrawn prompt gave %+v", got)
	}
	reply = ask(t.Context(), c)
	await(prompted(2))
	if got := tab(t, c)(prompted(2)).Prompt.Text; got != "End the call." {
		t.Errorf("a second tab shows %q", got)
	}
	for _, step := range []struct {
		body   string
		status int
	}{
		{`{"prompt": 1, "result": "ok"}`, http.StatusConflict},
		{`{"prompt": 3, "result": "ok"}`, http.StatusConflict},
		{`{"prompt": 2, "result": "error"}`, http.StatusBadRequest},
		{`{"prompt": 2, "result": "ok", "detail": "` + strings.Repeat("x", maxAnswer) + `"}`, http.StatusBadRequest},
		{`{"prompt": 2, "result": "no", "detail": " locked\u001b"}`, http.StatusNoContent},
		{`{"prompt": 2, "result": "ok"}`, http.StatusConflict},
	} {
		if got := post(t, c.URL(), step.body, nil); got != step.status {
			t.Errorf("%.60s got %d, want %d", step.body, got, step.status)
		}
	}
	if got := <-reply; got != (uppertester.Reply{Result: uppertester.No, Detail: `locked\x1b`}) {
		t.Errorf("the reply is %+v", got)
	}
	c.Close()
	await(func(u update) bool { return u.Ended })
}

func TestOnlyThePageMayAnswer(t *testing.T) {
	c := open(t)
	ask(t.Context(), c)
	tab(t, c)(prompted(1))
	const body = `{"prompt": 1, "result": "ok"}`
	for name, edit := range map[string]func(*http.Request){
		"no token":       func(r *http.Request) { r.URL.Path = "/answer" },
		"a wrong token":  func(r *http.Request) { r.URL.Path = "/X" + c.token + "/answer" },
		"another origin": func(r *http.Request) { r.Header.Set("Origin", "http://other.test") },
		"a null origin":  func(r *http.Request) { r.Header.Set("Origin", "null") },
		"a DNS name":     func(r *http.Request) { r.Host = "other.test"; r.Header.Set("Origin", "http://other.test") },
		"another host":   func(r *http.Request) { r.Host = "192.0.2.1" },
	} {
		if got := post(t, c.URL(), body, edit); got != http.StatusForbidden {
			t.Errorf("%s got %d", name, got)
		}
	}
	tunnelled := func(r *http.Request) { r.Host = "localhost:9"; r.Header.Set("Origin", "http://localhost:9") }
	if got := post(t, c.URL(), body, tunnelled); got != http.StatusNoContent {
		t.Errorf("the page, through a tunnel, got %d", got)
	}
	response := request(t, http.MethodGet, c.URL(), "", nil)
	defer response.Body.Close()
	if got := response.Header.Get("Content-Security-Policy"); !strings.HasPrefix(got, "default-src 'none'") {
		t.Errorf("the policy is %q", got)
	}
}

func TestThePageKeepsTheLatestCasesAndSendsEachChangeOnce(t *testing.T) {
	c := open(t)
	for i := range keptCases + 5 {
		c.Show(i, reports.Case{ID: fmt.Sprint("case-", i), Status: reports.NotRun}, nil)
	}
	await, next := tab(t, c), func(update) bool { return true }
	if u := await(next); len(u.Cases) != keptCases || !strings.Contains(u.Cases[0], ">case-5<") {
		t.Fatalf("a new tab got %d cases", len(u.Cases))
	}
	c.Show(7, reports.Case{Messages: []reports.Message{{Summary: "<img>", Text: "<img>\x1b"}}}, nil)
	u := await(next)
	if len(u.Cases) != 1 || u.Kept != keptCases || !strings.Contains(u.Cases[0], "&lt;img&gt;") ||
		strings.Contains(u.Cases[0], "<img") || strings.Contains(u.Cases[0], "\x1b") {
		t.Errorf("the update is %+v", u)
	}
}

func TestAFeedKeepsOnlyItsLatestMessages(t *testing.T) {
	c := open(t)
	feed := c.Feed()
	for range 2000 {
		feed.Add(reports.Message{Summary: "OPTIONS"}, nil)
	}
	feed.Add(reports.Message{Summary: "INVITE"}, []reports.Finding{{Finding: verdict.Finding{Severity: verdict.Failure}}})
	u := tab(t, c)(func(update) bool { return true })
	if len(u.Cases) != feedRows || !strings.Contains(u.Cases[0], "messages 1526 to 1550") ||
		!strings.Contains(u.Cases[feedRows-1], "message down fail") || u.Awaited != "Messages: 2001. With failures: 1." {
		t.Errorf("%d ladders, %q, and the last is %s", len(u.Cases), u.Awaited, u.Cases[len(u.Cases)-1])
	}
}

func TestAFeedPutsARequestBeforeItsAnswer(t *testing.T) {
	feed, finding := open(t).Feed(), []reports.Finding{{}}
	feed.Add(reports.Message{Summary: "200 OK", Time: time.Unix(2, 0)}, finding)
	feed.Add(reports.Message{Summary: "BYE", Time: time.Unix(1, 0)}, finding)
	if l := feed.ladder; l.Messages[0].Summary != "BYE" || l.Findings[0].Message != 2 || l.Findings[1].Message != 1 {
		t.Errorf("the ladder is %+v", l)
	}
}
