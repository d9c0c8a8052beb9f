// Package operator is the web page on which a person follows the simulator and
// answers its prompts.
package operator

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

const (
	// keptCases is how many of the latest cases the page keeps.
	keptCases = 200
	maxText   = 1000
)

// Console is what the page shows. It is safe for concurrent use, and no method
// but Do and Close waits for a browser.
type Console struct {
	server

	mu      sync.Mutex
	status  status
	rows    []*row
	maxRows int
	prompts int
	// changed is closed, and replaced, at every change.
	changed chan struct{}
}

// status is all of the page but its cases.
type status struct {
	Title   string          `json:"title"`
	Prompt  *prompt         `json:"prompt"`
	Awaited string          `json:"awaited"`
	Totals  map[string]int  `json:"totals"`
	Verdict verdict.Verdict `json:"verdict"`
	Partial bool            `json:"partial"`
	// Serving is true when the rows are a Feed's.
	Serving bool `json:"serving"`
	Ended   bool `json:"ended"`
}

// prompt has a number of its own, so that an answer fits no other.
type prompt struct {
	Number   int    `json:"number"`
	Case     string `json:"case"`
	Text     string `json:"text"`
	Question bool   `json:"question"`
	reply    chan uppertester.Reply
}

// row is one state of a case. It is rendered only if a browser asks for it.
type row struct {
	index int
	html  func() (string, error)
}

func (c *Console) change(edit func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	edit()
	close(c.changed)
	c.changed = make(chan struct{})
}

// Show adds a case, or replaces the one with that index. The caller must not
// change the record's slices afterwards.
func (c *Console) Show(index int, record reports.Case, tables evidence.Tables) {
	record.Packets, record.TLSKeys, tables = nil, nil, maps.Clone(tables)
	next := &row{index, sync.OnceValues(func() (string, error) { return reports.CaseHTML(index, record, tables) })}
	c.change(func() {
		if i := slices.IndexFunc(c.rows, func(r *row) bool { return r.index == index }); i >= 0 {
			c.rows[i] = next
			return
		}
		c.rows = append(slices.Delete(c.rows, 0, max(0, len(c.rows)+1-c.maxRows)), next)
	})
}

// Awaiting says what the simulator waits for; "" is nothing.
func (c *Console) Awaiting(text string) {
	c.change(func() { c.status.Awaited = textfile.Clip(text, maxText) })
}

// Count shows the totals and the verdict of a run so far.
func (c *Console) Count(result reports.Result) {
	totals := map[string]int{}
	for _, record := range result.Cases {
		if record.Status == reports.Ran {
			totals[string(record.Verdict)]++
		} else {
			totals[string(record.Status)]++
		}
	}
	c.change(func() { c.status.Totals, c.status.Verdict, c.status.Partial = totals, result.Verdict, result.Partial })
}

// Do shows an action until the operator answers it or ctx ends. Actions must
// come one at a time.
func (c *Console) Do(ctx context.Context, request uppertester.Request) uppertester.Reply {
	p := &prompt{
		Case: textfile.Safe(request.Case), Text: textfile.Clip(request.String(), maxText),
		Question: request.Action == uppertester.Indication, reply: make(chan uppertester.Reply, 1),
	}
	c.change(func() {
		c.prompts++
		p.Number, c.status.Prompt = c.prompts, p
	})
	select {
	case reply := <-p.reply:
		return reply
	case <-ctx.Done():
		withdrawn := uppertester.Reply{Result: uppertester.Error, Detail: "the operator had not answered"}
		c.answer(p.Number, withdrawn)
		return <-p.reply
	}
}

// answer reports whether that prompt was still open.
func (c *Console) answer(number int, reply uppertester.Reply) (taken bool) {
	c.change(func() {
		if p := c.status.Prompt; p != nil && p.Number == number {
			p.reply <- reply
			c.status.Prompt, taken = nil, true
		}
	})
	return taken
}

func (c *Console) present() (status, []*row, <-chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.status, slices.Clone(c.rows), c.changed
}
