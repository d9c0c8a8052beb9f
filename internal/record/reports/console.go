package reports

import (
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

// patience is how long a step lasts before the console says what is going on.
const patience = time.Second

// Console shows a run as it goes. A case whose steps are quick takes one line,
// plus its findings; a step that lasts is shown with what it awaits. It only
// ever adds lines, so it can share a terminal with an operator's prompts, and
// it is safe for concurrent use.
type Console struct {
	layout layout

	mu     sync.Mutex
	out    io.Writer
	caseID string
	// heading, step and remark are lines held back until the step proves slow.
	heading, step, remark string
	slow                  bool
	timer                 *time.Timer
}

// NewConsole returns a console on w. It uses colour only on a terminal, and
// not when NO_COLOR is set.
func NewConsole(w io.Writer) *Console {
	file, isFile := w.(*os.File)
	terminal := isFile && term.IsTerminal(int(file.Fd()))
	return &Console{out: w, layout: layout{coloured: terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}}
}

// CaseStarted notes that a case has begun.
func (c *Console) CaseStarted(id, title string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.caseID, c.heading = id, c.layout.heading(outcome{label: "RUN", colour: faint}, id, shown(title))
	c.await("")
}

// StepStarted notes that a step of the current case has begun.
func (c *Console) StepStarted(step Step) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.await(c.layout.paint(faint, "  "+stepName(step.Phase, step.Number)+": "+shown(step.Text)) + "\n")
}

// Say shows a remark, such as what is awaited. Within a case, the step's latest
// remark is shown only if the step lasts.
func (c *Console) Say(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.caseID == "" {
		c.print(shown(text) + "\n")
		return
	}
	c.remark = "    " + shown(text) + "\n"
	if c.slow {
		c.showProgress()
	}
}

// Flush shows the case and the step at once, for a prompt to follow them.
func (c *Console) Flush() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.showProgress()
}

// CaseEnded shows a case's outcome and findings.
func (c *Console) CaseEnded(ended Case) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.leaveCase()
	c.print(c.layout.caseEnd(ended))
}

// RunEnded shows the totals, and dir, if any, as the place of the results.
func (c *Console) RunEnded(r Result, dir string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.leaveCase()
	c.print("\n" + c.layout.runNotes(r) + c.layout.summary(r))
	if r.Comparison != nil {
		c.print("\n" + c.layout.comparison(*r.Comparison))
	}
	if dir != "" {
		c.print("Results: " + textfile.Safe(dir) + "\n")
	}
}

// Compared shows how one result differs from another.
func (c *Console) Compared(comparison evidence.Comparison) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.print(c.layout.comparison(comparison))
}

// Findings shows a heading, if any, and under it the failures and then the
// warnings of a message that was judged outside a case.
func (c *Console) Findings(heading string, findings []verdict.Finding) {
	var out strings.Builder
	for _, o := range []outcome{passed, failed, inconclusive, broke, unjudged} {
		if rest, ok := strings.CutPrefix(heading, o.label+" "); ok {
			out.WriteString(c.layout.paint(o.colour, o.label) + " ")
			heading = rest
			break
		}
	}
	if heading != "" {
		out.WriteString(textfile.Clip(heading, 4*maxText) + "\n")
	}
	for _, severity := range []verdict.Severity{verdict.Failure, verdict.Warning} {
		count := 0
		for _, f := range findings {
			if f.Severity != severity {
				continue
			}
			if count++; count <= maxFindings {
				out.WriteString(c.layout.finding(f, ""))
			}
		}
		out.WriteString(leftOut(count, "findings"))
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.print(out.String())
}

// await holds back a step's line until the step has lasted.
func (c *Console) await(step string) {
	c.stopTimer()
	c.step, c.remark, c.slow = step, "", false
	var timer *time.Timer
	timer = time.AfterFunc(patience, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if c.timer == timer { // it may have fired just as it was stopped
			c.slow = true
			c.showProgress()
		}
	})
	c.timer = timer
}

func (c *Console) showProgress() {
	c.print(c.heading + c.step + c.remark)
	c.heading, c.step, c.remark = "", "", ""
}

func (c *Console) leaveCase() {
	c.stopTimer()
	c.caseID, c.heading = "", ""
}

func (c *Console) stopTimer() {
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
}

// print ignores errors: a closed console must not end a run, whose record is its files.
func (c *Console) print(text string) { _, _ = io.WriteString(c.out, text) }
