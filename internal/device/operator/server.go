package operator

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

var (
	//go:embed page/console.html
	page string
	//go:embed page/console.css
	style string
	//go:embed page/console.js
	script string
)

const (
	policy = "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
	// patience is how long a browser may take over a request or an update.
	patience = 30 * time.Second
	// farewell is how long the end of a run waits for browsers to hear of it.
	farewell = 3 * time.Second
	// pace is the least time between updates, so that rendering cannot starve the network.
	pace      = 50 * time.Millisecond
	maxAnswer = 16 << 10
)

type server struct {
	http    *http.Server
	address netip.AddrPort
	token   string
}

// Open serves a console with that title. Port 0 is any free port.
func Open(address netip.AddrPort, title string) (*Console, error) {
	listener, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(address))
	if err != nil {
		return nil, fmt.Errorf("ut_web_listen: %w", err)
	}
	c := &Console{status: status{Title: textfile.Clip(title, maxText)}, maxRows: keptCases, changed: make(chan struct{})}
	c.address, c.token = netip.AddrPortFrom(address.Addr(), netip.MustParseAddrPort(listener.Addr().String()).Port()), rand.Text()
	caseStyle, caseScript := reports.CaseAssets()
	routes := http.NewServeMux()
	routes.Handle("GET /{token}/{$}", file("text/html", page))
	routes.Handle("GET /{token}/console.css", file("text/css", caseStyle+style))
	routes.Handle("GET /{token}/console.js", file("text/javascript", caseScript+script))
	routes.HandleFunc("GET /{token}/events", c.stream)
	routes.HandleFunc("POST /{token}/answer", c.takeAnswer)
	c.http = &http.Server{Handler: c.guard(routes), ReadHeaderTimeout: patience, MaxHeaderBytes: 64 << 10}
	go func() { _ = c.http.Serve(listener) }() // until Close
	return c, nil
}

// URL returns the page's address. Whoever has it can answer the prompts, so it
// belongs in no report.
func (s *server) URL() string {
	host := s.address.String()
	if s.address.Addr().IsUnspecified() {
		host = fmt.Sprint("localhost:", s.address.Port())
	}
	return (&url.URL{Scheme: "http", Host: host, Path: "/" + s.token + "/"}).String()
}

// Close tells the open pages that the run has ended, and stops serving.
func (c *Console) Close() {
	c.change(func() { c.status.Ended, c.status.Awaited = true, "" })
	ctx, cancel := context.WithTimeout(context.Background(), farewell)
	defer cancel()
	if c.http.Shutdown(ctx) != nil {
		c.http.Close()
	}
}

func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-store")
		token, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch origin := r.Header.Get("Origin"); {
		case !uppertester.NamesUs(r):
			http.Error(w, "Open the console by its IP address, or as localhost.", http.StatusForbidden)
		case origin != "" && origin != "http://"+r.Host:
			http.Error(w, "Requests from other pages are refused.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "Open the whole URL that mcptt-ss printed. Each run has a new one.", http.StatusForbidden)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func file(kind, content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", kind+"; charset=utf-8")
		_, _ = io.WriteString(w, content) // fails only when the browser has gone
	}
}

// update is one server-sent event: the whole status, and the cases that have changed.
type update struct {
	status
	Cases []string `json:"cases"`
	// Kept is how many of the latest cases the page is to hold.
	Kept int `json:"kept"`
}

// stream queues nothing: a slow browser misses the states in between.
func (c *Console) stream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	control := http.NewResponseController(w)
	var sent []*row
	for {
		now, rows, changed := c.present()
		u := update{status: now, Cases: []string{}, Kept: len(rows)}
		for _, row := range rows {
			if slices.Contains(sent, row) {
				continue
			}
			html, err := row.html()
			if err != nil {
				u.Awaited = "a case could not be shown: " + err.Error()
				continue
			}
			u.Cases = append(u.Cases, html)
		}
		sent = rows
		if send(w, control, u) != nil || now.Ended {
			return
		}
		select {
		case <-changed:
			time.Sleep(pace)
		case <-r.Context().Done():
			return
		}
	}
}

func send(w io.Writer, control *http.ResponseController, u update) error {
	var data strings.Builder
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(u); err != nil {
		return err
	}
	if err := control.SetWriteDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(w, "data: %s\n", &data); err != nil {
		return err
	}
	return control.Flush()
}

func (c *Console) takeAnswer(w http.ResponseWriter, r *http.Request) {
	var given struct {
		Prompt int `json:"prompt"`
		uppertester.Reply
	}
	err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxAnswer)).Decode(&given)
	given.Detail = textfile.Clip(strings.TrimSpace(given.Detail), maxText)
	switch {
	case err != nil || !slices.Contains([]uppertester.Result{uppertester.OK, uppertester.No, uppertester.Unsupported}, given.Result):
		http.Error(w, "An answer has a prompt's number, and the result ok, no or unsupported.", http.StatusBadRequest)
	case !c.answer(given.Prompt, given.Reply):
		http.Error(w, "That prompt was already over, so the answer was not used.", http.StatusConflict)
	default:
		w.WriteHeader(http.StatusNoContent)
	}
}
