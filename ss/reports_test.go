package ss_test

import (
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func fileText(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// renderings returns what a run printed and wrote, but for its captures.
func renderings(t *testing.T, run clitest.Outcome) map[string]string {
	texts := map[string]string{"the console": run.Output}
	for _, name := range []string{"result.json", "junit.xml", "report.html"} {
		texts[name] = fileText(t, run.Dir, name)
	}
	return texts
}

// merge runs mcptt-ss report.
func merge(t *testing.T, dirs ...string) clitest.Outcome {
	t.Helper()
	out := filepath.Join(t.TempDir(), "merged")
	cmd := exec.CommandContext(t.Context(), clitest.Binary(t), append([]string{"report", "--out", out}, dirs...)...)
	output, _ := cmd.CombinedOutput()
	saved, err := results.Read(out)
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return clitest.Outcome{Result: saved.Result, Status: cmd.ProcessState.ExitCode(), Output: string(output), Dir: out}
}

func TestAHostileClientShowsAsTextAndKeepsItsToken(t *testing.T) {
	t.Parallel()
	const hostile, token = "<script>alert(1)</script>\x1b[2J\x07\xff\u202e", "eyJ0b2tlbi1vZi10aGUtdXNlciJ9"
	l := startLab(t, "register.initial", "ss_auth=none")
	w := l.dial("udp")
	// The first body is not XML at all. The second authorises the user, and ends the case.
	for i, params := range []string{
		hostile + `<mcptt-access-token>` + token,
		`<mcptt-access-token type="Normal"><mcpttString>` + token + `</mcpttString></mcptt-access-token><session-type><![CDATA[<script>alert(2)]]></session-type>`,
	} {
		body := `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` + params + `</mcptt-Params></mcpttinfo>`
		w.send(fmt.Sprintf("REGISTER sip:ims.example.test SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d;rport\r\n"+
			"From: <sip:ue-a@ims.example.test>;tag=1\r\nTo: <sip:ue-a@ims.example.test>\r\nCall-ID: 1\r\nCSeq: %[2]d REGISTER\r\n"+
			"Contact: <sip:ue-a@%[1]s>\r\nMax-Forwards: 70\r\nUser-Agent: %[3]s\r\nAuthorization: Digest response=\"%s\" broken\r\n"+
			"Content-Type: application/vnd.3gpp.mcptt-info+xml\r\nContent-Length: %d\r\n\r\n%s", w.LocalAddr(), i+1, hostile, token, len(body), body))
		w.accepted()
	}
	run := l.Wait()
	for _, o := range []clitest.Outcome{run, merge(t, run.Dir)} {
		for name, text := range renderings(t, o) {
			if strings.Contains(text, token[:12]) {
				t.Errorf("%s holds the token", name)
			}
			if name == "result.json" {
				continue
			}
			if strings.ContainsAny(text, "\x1b\x07\u202e") || !utf8.ValidString(text) || name != "the console" && strings.Contains(text, "<script>alert") {
				t.Errorf("%s holds the client's bytes as they came", name)
			}
			if !strings.Contains(html.UnescapeString(text), "<script>alert(1)</script>") || !strings.Contains(text, `\x1b`) {
				t.Errorf("%s does not show what the client sent:\n%.3000s", name, text)
			}
		}
	}
	if page := fileText(t, run.Dir, "report.html"); !strings.Contains(page, `\xff`) {
		t.Error("the page does not show the byte that is not UTF-8")
	}
}

func TestOnlyTheCapturesHoldSecrets(t *testing.T) {
	t.Parallel()
	const key, password = "5ec2e75ec2e75ec2e75ec2e75ec2e700", "password-of-the-user"
	onWire := regexp.MustCompile(`response="(\w+)"|mcptt-access-token[^>]*>\s*<[^>/]*>([^<]+)`)
	for _, auth := range []string{"aka", "digest"} {
		run := clitest.Run(t, append(clitest.Set("ss_auth="+auth, "ue_k="+key, "ue_password="+password, "ref_faults=omit-register-tags"), "register.initial")...)
		secrets := []string{key, password}
		for _, found := range onWire.FindAllStringSubmatch(fileText(t, run.Dir, run.Cases[0].Capture), -1) {
			secrets = append(secrets, found[1]+found[2])
		}
		if len(secrets) < 4 {
			t.Fatalf("the capture lacks the digest or the token: %q", secrets)
		}
		for name, text := range renderings(t, run) {
			for _, secret := range secrets {
				if strings.Contains(text, secret) {
					t.Errorf("%s holds %q", name, secret)
				}
			}
		}
	}
}

// essence is a result without its times, ports and tags.
func essence(t *testing.T, run clitest.Outcome) string {
	text := fmt.Sprintln(run.Status, run.Verdict, run.Partial, run.Shard, run.Notes, run.Setups, run.Tables)
	for _, c := range run.Cases {
		// Whether the postamble asks for a sign of life depends on when the last message came.
		steps := slices.DeleteFunc(slices.Clone(c.Steps), func(s reports.Step) bool { return s.Phase == reports.Postamble })
		text += fmt.Sprintln(c.Name(), c.Title, c.Status, c.Verdict, c.Reason, c.Setup, len(steps), len(c.Checks), c.Capture, fileText(t, run.Dir, c.Capture) != "")
		for _, f := range c.Findings {
			text += fmt.Sprintln(f.Path, f.Step, f.Got)
		}
	}
	return text
}

func TestShardsAndJobsEqualOneRun(t *testing.T) {
	t.Parallel()
	args := []string{"invite", "register.initial", "--set", "ref_faults=omit-location"}
	run := func(more ...string) clitest.Outcome { return clitest.Run(t, slices.Concat(args, more)...) }
	want := essence(t, run())
	for name, got := range map[string]clitest.Outcome{"shards": merge(t, run("--shard", "2/2").Dir, run("--shard", "1/2").Dir), "jobs": run("--jobs", "2")} {
		if got := essence(t, got); got != want {
			t.Errorf("%s gave\n%s\nand one run\n%s", name, got, want)
		}
	}
}

func TestAKilledRunKeepsEveryFinishedCase(t *testing.T) {
	t.Parallel()
	running := clitest.Start(t, "register.initial", "invite.group", "message.alert", "--set", "ref_faults=no-bye", "--set", "ss_step_timeout=5m")
	running.Output.Await(t, "for BYE")
	if err := running.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	got := merge(t, running.Wait().Dir)
	if got.Status != 3 || !got.Partial || got.Cases[0].Verdict != "pass" || got.Cases[1].Status != reports.NotRun ||
		!strings.Contains(got.Output, "Missing, with no result: invite.group, message.alert") ||
		!strings.Contains(fileText(t, got.Dir, "report.html"), "2 selected cases did not run") ||
		!strings.Contains(fileText(t, got.Dir, got.Cases[0].Capture), "REGISTER sip:") {
		t.Errorf("exit status %d:\n%s", got.Status, got.Output)
	}
}
