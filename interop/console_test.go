//go:build interop

package interop

import (
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

const consoleURL = `(http://127\.0\.0\.1:\d+/(\w+)/)\n`

// awaitText waits until a selector finds a visible element with that text in it.
func (b browser) awaitText(selector, text string) {
	b.t.Helper()
	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](fmt.Sprintf(`new Promise((found, late) => {
		setInterval(() => [...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.includes(%q)) && found(true), 20);
		setTimeout(() => late(new Error(document.body.innerText)), %d);
	})`, selector, text, time.Minute.Milliseconds()), chromedp.EvalAwaitPromise))
	if err != nil {
		b.t.Fatalf("%s never showed %q: %v", selector, text, err)
	}
}

func (b browser) awaitPrompt(text string) {
	b.t.Helper()
	b.awaitText("#desk:has(#answers:enabled) #instruction", text)
}

// handWorked starts the reference client as a device that the test works by hand.
func handWorked(t *testing.T, settings []string) func(uppertester.Action, uppertester.Params) {
	url := fmt.Sprint("http://127.0.0.1:", clitest.FreePort(t))
	client := exec.CommandContext(t.Context(), clitest.Binary(t), append(append([]string{"client"}, settings...), clitest.Set("ut_driver=http", "ut_url="+url)...)...)
	output := clitest.NewTranscript()
	client.Stdout, client.Stderr = output, output
	if err := client.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = client.Wait() }) // it has been killed
	output.Await(t, "taking user actions")
	return func(action uppertester.Action, params uppertester.Params) {
		t.Helper()
		if reply := uppertester.HTTP(url).Do(t.Context(), uppertester.Request{Action: action, Params: params}); reply.Result != uppertester.OK {
			t.Fatalf("%s: %+v", action, reply)
		}
	}
}

func writePIXIT(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAnOperatorClicksThroughARun(t *testing.T) {
	settings := []string{"--pixit", writePIXIT(t, "radio.yaml", fmt.Sprintf(
		"{ut_driver: web, ue_name: Example PTT-100, ss_listen: '127.0.0.1:%d', pc_MCPTT_TextMessage: true, ref_faults: [wrong-group], ss_step_timeout: 1m}", clitest.FreePort(t)))}
	work := handWorked(t, settings)
	run := clitest.Start(t, append(settings, "invite.group", "alert.text")...)
	printed := run.Output.Await(t, consoleURL)
	b := openBrowser(t, printed[1])

	b.awaitPrompt("Switch the device on")
	b.shows("h1", "Example PTT-100")
	work(uppertester.PowerOn, uppertester.Params{})
	b.awaitText(".arrow", "401 Unauthorized") // the ladder grows while the prompt is open
	b.click("button.pass")

	b.awaitPrompt("Start a normal prearranged group call to sip:group-a@")
	b.do(chromedp.Reload())
	b.awaitPrompt("Start a normal prearranged group call")
	b.shows(".case > summary .badge, .case .id", "running", "invite.group")
	b.keep("console-action.png", chromedp.CaptureScreenshot())
	work(uppertester.Call, uppertester.Params{Type: callkind.Prearranged, Target: "sip:group-a@mcptt.example.test", Priority: callkind.Normal, Alert: new(false)})
	b.awaitText("mark.fail", "sip:not-group-a@")
	b.do(chromedp.KeyEvent("\r"))

	b.awaitPrompt("End the call.")
	b.keep("console-finding.png", chromedp.CaptureScreenshot())
	work(uppertester.HangUp, uppertester.Params{})
	b.awaitText(".arrow", "BYE")
	// A second press lands just as the next prompt shows, and must not answer it.
	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`new MutationObserver((_, watcher) => {
		if (!byID("instruction").textContent.includes("off")) return;
		watcher.disconnect();
		document.querySelector("button.fail").click();
		document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "n", bubbles: true}));
	}).observe(byID("instruction"), {childList: true}), true`))
	b.must(err)
	b.click("button.pass")
	b.awaitPrompt("Switch the device off.")
	work(uppertester.PowerOff, uppertester.Params{})
	b.do(chromedp.KeyEvent("y"))

	b.awaitPrompt("Switch the device on")
	b.shows("#totals span", "1 fail", "1 to go")
	work(uppertester.PowerOn, uppertester.Params{})
	b.click("button.pass")
	b.awaitPrompt("Return to station 4")
	b.shows("button span", "Yes", "No", "Cannot tell")
	b.do(chromedp.KeyEvent("\r"), chromedp.SendKeys(chromedp.CSS("#note"), "only a <u>tone</u>"))
	b.keep("console.png", chromedp.CaptureScreenshot())
	b.click("button.fail")
	b.awaitPrompt("Switch the device off.")
	work(uppertester.PowerOff, uppertester.Params{})
	b.click("button.pass")

	b.awaitText("#instruction", "The run has ended.")
	b.shows("#verdict span, button", "fail")
	b.shows(".got", "the upper tester replied no: only a <u>tone</u>")
	b.click("#c1 > summary")
	b.shows(".finding p > code", "body/mcptt-info/mcptt-request-uri", "indication/text-received")
	b.keep("console-ended.png", chromedp.CaptureScreenshot())

	outcome := run.Wait()
	if outcome.Status != 1 || outcome.Setups[0].PIXIT["ut_timeout"] != "0s" {
		t.Errorf("exit status %d, ut_timeout %s\n%s", outcome.Status, outcome.Setups[0].PIXIT["ut_timeout"], outcome.Output)
	}
	b.must(fs.WalkDir(os.DirFS(outcome.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(outcome.Dir, name))
		if strings.Contains(string(data), printed[2]) {
			t.Errorf("%s holds the console's token", name)
		}
		return err
	}))
}

// refuseEverything says on a console that the device cannot be switched on.
func refuseEverything(t *testing.T, url string) {
	b := openBrowser(t, url)
	for _, variant := range []string{"[udp]", "[tcp]"} {
		b.awaitText(".case:has(.running) .id", variant)
		b.awaitPrompt("Switch the device on")
		b.do(chromedp.KeyEvent("n"))
		b.awaitPrompt("Switch the device off")
		b.do(chromedp.KeyEvent("y"))
	}
	b.awaitText("#verdict", "inconc")
	b.shows("#totals span", "2 inconc")
}

func TestEachDeviceHasOneConsoleForAllVariants(t *testing.T) {
	run := clitest.Start(t, "register.initial", "invite.group",
		"--pixit", writePIXIT(t, "lab.yaml", "{ut_driver: web, ss_listen: '127.0.0.1:0'}"),
		"--device", writePIXIT(t, "left.yaml", "ue_release: 16"), "--device", writePIXIT(t, "right.yaml", "ue_release: 17"),
		"--variant", writePIXIT(t, "udp.yaml", "ref_transport: udp"), "--variant", writePIXIT(t, "tcp.yaml", "ref_transport: tcp"))
	left, right := run.Output.Await(t, "left: "+consoleURL), run.Output.Await(t, "right: "+consoleURL)
	response, err := http.Get(strings.Replace(left[1], left[2], right[2], 1))
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); response.StatusCode != http.StatusForbidden {
		t.Errorf("one device's token got %s from the other's console", response.Status)
	}
	refuseEverything(t, left[1])
	refuseEverything(t, right[1])
	if outcome := run.Wait(); outcome.Status != 3 || len(outcome.Cases) != 4 {
		t.Errorf("exit status %d\n%s", outcome.Status, outcome.Output)
	}
}

func TestServeShowsItsMessagesLive(t *testing.T) {
	settings := []string{"--pixit", writePIXIT(t, "radio.yaml", fmt.Sprintf(
		"{ut_driver: web, ue_name: <b>Bench</b>, ss_listen: '127.0.0.1:%d', ref_faults: [omit-location]}", clitest.FreePort(t)))}
	serve := exec.CommandContext(t.Context(), clitest.Binary(t), append([]string{"serve", "--out", t.TempDir()}, settings...)...)
	output := clitest.NewTranscript()
	serve.Stdout, serve.Stderr = output, output
	if err := serve.Start(); err != nil {
		t.Fatal(err)
	}
	b := openBrowser(t, output.Await(t, consoleURL)[1])
	b.awaitText("#instruction", "No messages yet")
	b.shows("h1", "<b>Bench</b>")
	work := handWorked(t, settings)
	work(uppertester.PowerOn, uppertester.Params{})
	b.awaitText(".arrow", "PUBLISH")
	work(uppertester.Call, uppertester.Params{Type: callkind.Prearranged, Target: "sip:group-a@mcptt.example.test", Priority: callkind.Emergency, Alert: new(true)})
	b.awaitText(".finding", "body/location-info")
	b.awaitText(".arrow", "ACK")
	b.keep("console-serve.png", chromedp.CaptureScreenshot())
	b.must(serve.Process.Signal(os.Interrupt))
	b.awaitText("#verdict", "fail")
	if err := serve.Wait(); serve.ProcessState.ExitCode() != 1 {
		t.Errorf("%v\n%s", err, output)
	}
}
