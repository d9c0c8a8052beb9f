//go:build unix

package ss_test

import (
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for hung := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(hung) {
			t.Fatal("never: " + what)
		}
	}
}

func signalled(t *testing.T, running *clitest.Running, signal os.Signal) clitest.Outcome {
	t.Helper()
	if err := running.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	return running.Wait()
}

func outOf(running *clitest.Running) string {
	return running.Args[slices.Index(running.Args, "--out")+1]
}

// scripted returns the flags of a device whose driver is a shell script.
func scripted(t *testing.T, script, arguments string) []string {
	path := filepath.Join(t.TempDir(), "driver.sh")
	if err := os.WriteFile(path, []byte(script), 0o666); err != nil {
		t.Fatal(err)
	}
	return append(clitest.Set("ut_driver=exec", "ut_timeout=5m", "ut_command=[sh, "+path+arguments+"]"), "--pixit", devicePIXIT(t, freeAddress(t)))
}

func TestASignalLeavesAPartialRun(t *testing.T) {
	t.Parallel()
	heedHangUps()
	for signal, jobs := range map[syscall.Signal]string{syscall.SIGINT: "1", syscall.SIGTERM: "2", syscall.SIGHUP: "2"} {
		running := clitest.Start(t, "register.initial", "invite.group", "--jobs", jobs, "--set", "ref_faults=no-bye", "--set", "ss_step_timeout=5m")
		running.Output.Await(t, "for BYE")
		running.Output.Await(t, "PASS")
		run := signalled(t, running, signal)
		if cut := run.Cases[1]; run.Status != 3 || !run.Partial || run.Cases[0].Verdict != verdict.Pass ||
			cut.Status != reports.NotRun || !strings.Contains(cut.Reason, "interrupted") || !strings.Contains(fileText(t, run.Dir, cut.Capture), "INVITE sip:") {
			t.Errorf("%s: exit status %d:\n%s", signal, run.Status, run.Output)
		}
	}
}

// heedHangUps keeps the runs that a test starts from inheriting an ignored SIGHUP, as under nohup.
func heedHangUps() {
	if signal.Ignored(syscall.SIGHUP) {
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
}

func TestAHangUpStopsTheDriver(t *testing.T) {
	t.Parallel()
	heedHangUps()
	note, pid := filepath.Join(t.TempDir(), "pid"), 0
	running := clitest.Start(t, append(scripted(t, "echo $$ >"+note+"; exec sleep 300", ""), "register.initial", "invite.group")...)
	eventually(t, "the driver starts", func() bool {
		text, _ := os.ReadFile(note)
		pid, _ = strconv.Atoi(strings.TrimSpace(string(text)))
		return pid > 0
	})
	run := signalled(t, running, syscall.SIGHUP)
	if alive := syscall.Kill(pid, 0) == nil; alive || run.Status != 3 || run.Cases[1].Status != reports.NotRun || fileText(t, run.Dir, "report.html") == "" {
		t.Errorf("exit status %d, and the driver is alive: %t\n%s", run.Status, alive, run.Output)
	}
}

func TestADriversEchoLeaksNoSecret(t *testing.T) {
	t.Parallel()
	device := scripted(t, `echo "$@" '{"pw":"QQ-sign-in"}' >&2; exit 1`, ", --token, QQ-token")
	run := clitest.Run(t, append(device, "register.initial", "--set", "px_MCX_User_A_password=QQ-sign-in")...)
	for _, text := range []string{run.Output, fileText(t, run.Dir, "result.json"), fileText(t, run.Dir, "junit.xml"), fileText(t, run.Dir, "report.html")} {
		if strings.Contains(text, "QQ-") || !strings.Contains(text, "--token ******** power_on") {
			t.Errorf("in %.80q:\n%s", text, run.Output)
		}
	}
}

func TestARunOutlivesSavesThatFail(t *testing.T) {
	t.Parallel()
	obstacle := filepath.Join(t.TempDir(), "out", "junit.xml.tmp", "held")
	out := filepath.Dir(filepath.Dir(obstacle))
	args := slices.Concat([]string{"run", "--out", out, "register.initial", "invite.group"}, scripted(t, "mkdir -p "+obstacle+"; exit 1", ""))
	output, err := exec.Command(clitest.Binary(t), args...).CombinedOutput()
	saved, unread := results.Read(out)
	if err == nil || unread != nil || saved.Partial || !strings.Contains(fileText(t, out, "junit.xml"), "<error") ||
		strings.Count(string(output), "will be tried again") != 1 || !strings.Contains(string(output), "Verdict: ") {
		t.Errorf("%v, %v:\n%s", err, unread, output)
	}
}

// served starts serve, and a client with these further settings.
func served(t *testing.T, client ...string) *clitest.Running {
	device := []string{"--pixit", devicePIXIT(t, freeAddress(t))}
	serve := clitest.Serve(t, device...)
	cmd := exec.CommandContext(t.Context(), clitest.Binary(t), slices.Concat([]string{"client"}, device, clitest.Set(client...))...)
	if _, err := cmd.StdinPipe(); err != nil || cmd.Start() != nil {
		t.Fatal("the client did not start")
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // it is killed as the test ends
	return serve
}

func awaitSaved(t *testing.T, serve *clitest.Running, summary string) {
	t.Helper()
	eventually(t, summary+" is on disk", func() bool {
		saved, err := results.Read(outOf(serve))
		capture, _ := os.ReadFile(filepath.Join(outOf(serve), "captures", "serve.pcapng"))
		return err == nil && strings.Contains(string(capture), summary) &&
			slices.ContainsFunc(saved.Cases[0].Messages, func(m reports.Message) bool { return strings.HasPrefix(m.Summary, summary) })
	})
}

func TestAKilledServiceKeepsWhatItJudged(t *testing.T) {
	t.Parallel()
	serve := served(t)
	awaitSaved(t, serve, "PUBLISH")
	got := merge(t, signalled(t, serve, os.Kill).Dir)
	if got.Status != 3 || !got.Partial || len(got.Cases[0].Checks) < 3 || !strings.Contains(fileText(t, got.Dir, "report.html"), "PUBLISH sip:") {
		t.Fatalf("exit status %d:\n%s", got.Status, got.Output)
	}
	if checked := clitest.Check(t, filepath.Join(got.Dir, got.Cases[0].Capture)); len(checked.Messages) < 3 {
		t.Errorf("the capture has %d messages", len(checked.Messages))
	}
}

func TestAServiceThatServedNobodyDoesNotPass(t *testing.T) {
	t.Parallel()
	serve := served(t, "ue_k=ffeeddccbbaa99887766554433221100")
	awaitSaved(t, serve, "401")
	if run := signalled(t, serve, os.Interrupt); run.Status == 0 || !strings.Contains(run.Output, "no client managed to register") {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}
