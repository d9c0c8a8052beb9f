package uppertester

import (
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httptrace"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

var alertCall = Request{Action: Call, Case: "c", Params: Params{Type: callkind.Prearranged, Target: "sip:g@x", Priority: callkind.Emergency, Alert: new(true)}}

func expect(t *testing.T, got Reply, result Result, detail string) {
	t.Helper()
	if got.Result != result || !strings.Contains(got.Detail, detail) || len(got.Detail) > 2*maxDetail {
		t.Errorf("got %+v, want %s with %q", got, result, detail)
	}
}

func TestInstruction(t *testing.T) {
	for want, request := range map[string]Request{
		"Start an emergency prearranged group call to sip:g@x, with an emergency alert.": alertCall,

		"Start an emergency private call, without an emergency alert.": {Action: Call, Params: Params{Type: callkind.Private, Priority: callkind.Emergency, Alert: new(false)}},
		"Start a normal chat group call.":                              {Action: Call, Params: Params{Type: callkind.Chat}},
		"Did the device tell its user that the call is set up?":        {Action: Indication, Params: Params{Notice: CallEstablished}},
	} {
		if got := request.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

type driverFunc func(context.Context, Request) Reply

func (f driverFunc) Do(ctx context.Context, r Request) Reply { return f(ctx, r) }

func TestHTTPReachesHandler(t *testing.T) {
	server := httptest.NewServer(Handler(driverFunc(func(_ context.Context, got Request) Reply {
		if !reflect.DeepEqual(got, alertCall) {
			t.Errorf("got %#v", got)
		}
		return Reply{No, "busy"}
	})))
	defer server.Close()
	expect(t, HTTP(server.URL).Do(t.Context(), alertCall), No, "busy")
}

func TestHTTPBrokenServer(t *testing.T) {
	for _, tt := range []struct {
		status       int
		body, detail string
	}{
		{200, "", "sent nothing"},
		{200, "<html>\x1b", `<html>\x1b`},
		{200, `{"result":"fine"}`, "ok, no, unsupported or error"},
		{200, `{"result":"ok"}` + strings.Repeat(" ", maxMessage), "more than 64 KiB"},
		{500, `{"result":"no"}`, "HTTP 500"},
		{307, "", "redirect"},
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != "/" {
				t.Error("a redirect was followed")
			}
			w.Header().Set("Location", "/elsewhere")
			w.WriteHeader(tt.status)
			_, _ = io.WriteString(w, tt.body)
		}))
		expect(t, HTTP(server.URL).Do(t.Context(), alertCall), Error, tt.detail)
		server.Close()
	}
}

func TestHTTPStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	server := httptest.NewServer(Handler(driverFunc(func(served context.Context, _ Request) Reply {
		cancel()
		<-served.Done()
		return Reply{Result: OK}
	})))
	defer server.Close()
	expect(t, HTTP(server.URL).Do(ctx, alertCall), Error, "stopped")
}

func TestHandlerRefuses(t *testing.T) {
	handler := Handler(driverFunc(func(context.Context, Request) Reply {
		t.Error("the driver was reached")
		return Reply{}
	}), "rebound.test")
	const good = `{"action":"power_on"}`
	for _, tt := range []struct {
		method, origin, body string
		want                 int
	}{
		{"GET", "", good, 405},
		{"POST", "http://page.test", good, 403},
		{"POST", "http://rebound.test", good, 403},
		{"POST", "", "power_on", 400},
		{"POST", "", "{}", 400},
		{"POST", "", good + strings.Repeat(" ", maxMessage), 413},
	} {
		request, recorder := httptest.NewRequest(tt.method, "http://rebound.test/", strings.NewReader(tt.body)), httptest.NewRecorder()
		request.Header.Set("Origin", tt.origin)
		handler.ServeHTTP(recorder, request)
		if recorder.Code != tt.want {
			t.Errorf("%s from %q: got %d, want %d", tt.method, tt.origin, recorder.Code, tt.want)
		}
	}
}

func TestHandlerRefusesAForeignHost(t *testing.T) {
	handler := Handler(driverFunc(func(context.Context, Request) Reply { return Reply{Result: OK} }), "bench.test")
	for host, want := range map[string]int{"other.test:80": 403, "192.0.2.1": 403, "localhost.other.test": 403, "bench.test:9": 200, "localhost:9": 200, "[::1]:9": 200} {
		recorder := httptest.NewRecorder()
		handler.ServeHTTP(recorder, httptest.NewRequest(http.MethodPost, "http://"+host+"/", strings.NewReader(`{"action":"power_on"}`)))
		if recorder.Code != want {
			t.Errorf("%s: got %d, want %d", host, recorder.Code, want)
		}
	}
}

func TestNone(t *testing.T) {
	var out strings.Builder
	expect(t, None(&out).Do(t.Context(), Request{Action: HangUp, Case: "c"}), OK, "")
	expect(t, None(&out).Do(t.Context(), Request{Action: Indication}), Unsupported, "ut_driver")
	if out.String() != "USER  c   End the call.\n" {
		t.Errorf("printed %q", &out)
	}
}

func TestPrompt(t *testing.T) {
	driver := Prompt(strings.NewReader("\r\n\nwhat\nN blank screen\nu\n"), io.Discard)
	expect(t, driver.Do(t.Context(), alertCall), OK, "")
	expect(t, driver.Do(t.Context(), Request{Action: Indication}), No, "blank screen")
	expect(t, driver.Do(t.Context(), alertCall), Unsupported, "")
	expect(t, driver.Do(t.Context(), alertCall), Error, "input has ended")
}

func TestPromptDropsALateAnswer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		in, keyboard := io.Pipe()
		driver := Prompt(in, io.Discard)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		expect(t, driver.Do(ctx, alertCall), Error, "ut_timeout")
		_, _ = io.WriteString(keyboard, "y\n")
		synctest.Wait()
		go func() { _, _ = io.WriteString(keyboard, "n\n") }()
		expect(t, driver.Do(t.Context(), Request{Action: Indication}), No, "")
	})
}

func TestHTTPWaitsForItsServer(t *testing.T) {
	server := httptest.NewUnstartedServer(Handler(driverFunc(func(context.Context, Request) Reply { return Reply{Result: OK} })))
	address := server.Listener.Addr().String()
	server.Listener.Close()
	defer server.Close()

	absent := HTTP("http://" + address)
	limited, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	expect(t, absent.Do(limited, alertCall), Error, "ut_timeout")
	expect(t, absent.Do(t.Context(), alertCall), Error, "no server came up") // with no limit, and no second wait

	var start sync.Once
	starting := httptrace.WithClientTrace(t.Context(), &httptrace.ClientTrace{ConnectDone: func(_, _ string, _ error) {
		start.Do(func() {
			listener, err := net.Listen("tcp", address)
			if err != nil {
				t.Error(err)
				return
			}
			server.Listener = listener
			server.Start()
		})
	}})
	expect(t, HTTP("http://"+address).Do(starting, alertCall), OK, "")
	expect(t, absent.Do(t.Context(), alertCall), OK, "")
}
