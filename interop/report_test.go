//go:build interop

package interop

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// browser is a tab of headless Chromium.
type browser struct {
	t   *testing.T
	ctx context.Context
}

func openBrowser(t *testing.T, url string) browser {
	t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	// CI runs as root, where Chromium has no sandbox. The pages are our own.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox, chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := browser{t, ctx}
	b.do(chromedp.EmulateViewport(1360, 900), chromedp.Navigate(url))
	return b
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	b.must(chromedp.Do(b.ctx, steps...))
}

func (b browser) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b browser) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// shows checks the text of the visible elements that a selector finds.
func (b browser) shows(selector string, want ...string) {
	b.t.Helper()
	got, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](fmt.Sprintf(
		`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent.trim()).join("|")`, selector)))
	if b.must(err); got != strings.Join(want, "|") {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

// awaitInView waits until an element is neither scrolled away nor covered.
func (b browser) awaitInView(selector string) {
	b.t.Helper()
	_, err := chromedp.Run(b.ctx, chromedp.Poll[bool](fmt.Sprintf(`(e => {
		const box = e.getClientRects()[0];
		return e.contains(document.elementFromPoint(box.x + 3, box.y + 3));
	})(document.querySelector(%q))`, selector)))
	if err != nil {
		b.t.Fatalf("%s is not in view: %v", selector, err)
	}
}

// keep saves what an action makes in the folder $SCREENSHOTS, if that is set.
func (b browser) keep(name string, action chromedp.Action[[]byte]) []byte {
	b.t.Helper()
	data, err := chromedp.Run(b.ctx, action)
	if b.must(err); os.Getenv("SCREENSHOTS") != "" {
		b.must(os.WriteFile(filepath.Join(os.Getenv("SCREENSHOTS"), name), data, 0o666))
	}
	return data
}

func TestClickingThroughAFailingReport(t *testing.T) {
	run := clitest.Run(t, "register.initial", "invite.private", "invite.emergency-alert", "invite.group", "--set", "ref_faults=wrong-group,omit-location")
	b := openBrowser(t, "file://"+filepath.Join(run.Dir, "report.html"))
	b.shows("h1, #verdict", "built-in reference client", "Verdictfail")
	b.shows(".case .id", "register.initial", "invite.group", "invite.private", "invite.emergency-alert")
	b.keep("summary.png", chromedp.CaptureScreenshot())

	b.click(".filters .pass")
	b.shows(".case .id", "register.initial", "invite.private")
	b.click(".filters .fail")
	b.shows(".case .id", "invite.group", "invite.emergency-alert")
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), "location-info"))
	b.shows(".case .id", "invite.emergency-alert")

	b.shows(".finding")
	b.click("#c4 > summary")
	b.shows(".finding p > code", "body/mcptt-info/mcptt-request-uri", "body/location-info")
	b.shows(".message.fail .arrow", "INVITE")
	b.click("#c4 .finding a")
	b.awaitInView("#c4 mark.fail")
	b.awaitInView("#c4 tr.fail")
	b.shows("tr.fail td:nth-child(2)", "body/mcptt-info/mcptt-request-uri", "body/location-info")
	b.shows("mark", `<mcptt-request-uri type="Normal"><mcpttURI>sip:not-group-a@mcptt.example.test</mcpttURI></mcptt-request-uri>`)
	b.keep("message.png", chromedp.CaptureScreenshot())

	b.click("#c4 .message.fail tbody tr:first-child")
	b.shows("li.picked", "INVITE sip:mcptt-orig-part@mcptt.example.test SIP/2.0")
	b.awaitInView("li.picked")

	// A preamble's table is at the end of the page, and the strip undoes a filter.
	b.click("#c4-m1 > summary")
	b.click("#c4-m1 .tables a")
	b.shows(".routine[open] tbody tr:first-child td:nth-child(-n+3)", "pass", "Method", "REGISTER")
	b.click(".strip a")
	b.shows(".case[open] .id", "register.initial", "invite.emergency-alert")

	// Paper has every case and every fault, whatever is filtered or folded.
	b.click(".filters .pass")
	if pdf := b.keep("report.pdf", chromedp.PrintToPDF()); bytes.Count(pdf, []byte("/Type /Page\n")) < 4 {
		t.Error("the report prints on fewer than 4 pages")
	}
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	b.must(err)
	b.shows(".index code", "register.initial", "invite.group", "invite.private", "invite.emergency-alert")
	b.shows("tr.fail td:first-child", "fail", "fail", "fail")
	b.shows("#search, tr.pass")
}

const hostile = "</li></script><script>document.title='ran'</script><img src=x onerror=\"document.title='ran'\">\x1b\u202e"

// everyOutcome writes a run whose client sends markup.
func everyOutcome(t *testing.T) (dir string) {
	finding := reports.Finding{Message: 1, Check: hostile, Finding: verdict.Finding{Severity: verdict.Failure, Path: "Subject", Got: hostile + "]]>\xff"}}
	r := reports.Result{Cases: []reports.Case{
		{ID: "a.fail", Status: reports.Ran, Verdict: verdict.Fail, Findings: []reports.Finding{finding},
			Messages: []reports.Message{{Summary: hostile, Bytes: []byte(hostile + "\xff")}}},
		{ID: "a.pass", Status: reports.Ran, Verdict: verdict.Pass},
		{ID: "a.inconc", Status: reports.Ran, Verdict: verdict.Inconc, Reason: "no REGISTER"},
		{ID: "a.option", Status: reports.NotApplicable, Reason: "pc_X is false"},
		{ID: "a.last", Status: reports.NotRun},
	}}
	r.Summarise()
	dir = t.TempDir()
	if err := reports.Write(dir, r); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestABrowserShowsMarkupAsTextAndFiltersWithoutScript(t *testing.T) {
	b := openBrowser(t, "file://"+filepath.Join(everyOutcome(t), "report.html")+"#c1-m1")
	b.shows(".bytes li", strings.NewReplacer("\x1b", `\x1b`, "\u202e", `\u202e`).Replace(hostile)+`\xff`)
	b.shows("#partial b", "Partial run.")
	if clean, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`document.title != "ran" && document.querySelectorAll("script, img").length == 1`)); !clean {
		t.Errorf("the client's text became markup: %v", err)
	}
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	b.must(err)
	b.do(chromedp.Reload())
	b.shows("#search")
	b.click(".filters .not-applicable")
	b.shows(".case .id", "a.option")
}

// Jenkins and GitLab both go by the name of a testcase's child element.
func TestJUnitTellsOutcomesApart(t *testing.T) {
	file := filepath.Join(everyOutcome(t), "junit.xml")
	const suite = "/testsuites/testsuite"
	for _, claim := range []string{
		suite + "[@name and @tests=count(testcase) and @failures=count(*/failure) and @errors=count(*/error) and @skipped=count(*/skipped)]",
		"count(" + suite + "/testcase[@classname='mcptt-ss.a' and @time>=0 and count(*)=1])=5",
		suite + "/testcase[@name='a.pass' and not(failure|error|skipped)]",
		suite + "/testcase[@name='a.fail']/failure[starts-with(@message,'fail: Subject') and contains(.,'<script>') and not(*)]",
		suite + "/testcase[@name='a.inconc']/error[@type='inconc' and @message='inconc: no REGISTER' and starts-with(.,'INCONC')]",
		suite + "/testcase[@name='a.option']/skipped[@message='not applicable: pc_X is false']",
		suite + "/testcase[@name='a.last']/skipped[@message='not run']",
	} {
		out, err := exec.CommandContext(t.Context(), "xmllint", "--xpath", "boolean("+claim+")", file).CombinedOutput()
		if err != nil || strings.TrimSpace(string(out)) != "true" {
			t.Errorf("%s: %s %v", claim, out, err)
		}
	}
}
