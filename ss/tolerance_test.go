package ss_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// TestOtherServicesOfTheUEAreNotTakenForMCPTT has a device publish for MCData and
// for a functional alias, in the event packages that the case is about.
func TestOtherServicesOfTheUEAreNotTakenForMCPTT(t *testing.T) {
	t.Parallel()
	l := startLab(t, "affiliation.change", "ss_auth=none", "ss_profile=core", "ue_release=13", "pc_MCPTT_Affiliation=true")
	w := l.dial("tcp")
	mcdata := []string{"icsi.mcptt", "icsi.mcdata", "3gpp.mcptt-info", "3gpp.mcdata-info", "group-a", "data-group"}
	w.signOn()
	w.ask(edited(w.publishSettings(), mcdata...))
	w.ask(w.publishSettings())
	w.ask(edited(w.affiliate(), mcdata...))
	etag := w.ask(w.affiliate()).Get("SIP-ETag")
	w.ask(edited(w.affiliate(), "mcpttPresInfo", "mcpttPresInfoFA", ":affiliation group", ":functionalAlias functionalAliasID", ":p-id", ":p-id-fa"))
	w.ask(w.deaffiliate(etag))

	if failures, output := l.bodyFailures(); failures != nil || !strings.Contains(output, "PASS") {
		t.Errorf("failures at %v, want a pass:\n%s", failures, output)
	}
}

func TestAnotherServicesCallOrMessageFailsNoCase(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none")
	w := l.dial("tcp")
	w.signOn()
	other := func(request, service string) string {
		return edited(request, "icsi.mcptt", "icsi."+service, "3gpp.mcptt-", "3gpp."+service+"-", "MCPTT", service)
	}
	w.ask(other(w.alertMessage(), "mcdata"))
	w.send(other(w.groupInvite(), "mcvideo"))
	w.awaitStatus("488")
	w.call(w.groupInvite())
	l.wantFailures()
}

func TestACallThatIsLeftRingingIsRefused(t *testing.T) {
	t.Parallel()
	l := startLab(t, "call.cancel", "ss_auth=none", "pc_MCPTT_CallCancel=true", "ss_step_timeout=500ms")
	w := l.dial("tcp")
	w.send(w.register() + edited(w.privateInvite(), "Answer-Mode: Auto", "Answer-Mode: Manual"))
	w.awaitStatus("180")
	w.awaitStatus("480")
	for _, m := range l.Wait().Cases[0].Messages {
		if strings.HasPrefix(m.Summary, "BYE") {
			t.Error("the network sent BYE on an early dialog")
		}
	}
}

func TestAnEmergencyThatWasNotResetFailsNoLaterCase(t *testing.T) {
	for reset, want := range map[string]verdict.Verdict{"none": verdict.Inconc, "clear": verdict.Pass, "power-cycle": verdict.Pass} {
		t.Run(reset, func(t *testing.T) {
			t.Parallel()
			run := clitest.Run(t, "invite.emergency-alert", "invite.imminent-peril", "alert.emergency-state", "floor.talk", "--set", "ue_reset="+reset)
			if run.Verdict != want || want == verdict.Inconc && !strings.Contains(run.Output, "(ue_reset)") {
				t.Errorf("want the verdict %s:\n%s", want, run.Output)
			}
		})
	}
}

func TestAnEmergencyThatWasResetExcusesNothing(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, "invite.emergency", "invite.emergency-alert", "--set", "ue_reset=clear", "--set", "ref_faults=omit-alert-ind")
	if run.Verdict != verdict.Fail {
		t.Errorf("want a failure:\n%s", run.Output)
	}
}

func TestATimeOutSaysThatItCountedTheUsersTime(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none", "ss_step_timeout=100ms")
	l.dial("udp").signOn()
	if run := l.Wait(); run.Status != 1 || !strings.Contains(run.Cases[0].Reason, "includes the user's") {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}

func TestADeviceMayRefuseAForbiddenAlert(t *testing.T) {
	t.Parallel()
	url := "http://" + freeAddress(t)
	device := []string{"--pixit", devicePIXIT(t, freeAddress(t)), "--set", "ut_driver=http", "--set", "pc_MCPTT_AlertAuthorisation=true", "--set", "ss_silence=100ms"}
	startClient(t, append([]string{"--set", "ut_url=" + url}, device...)...)
	refusing := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		action, _ := io.ReadAll(r.Body)
		if bytes.Contains(action, []byte(`"action":"alert"`)) {
			_, _ = io.WriteString(w, `{"result": "no"}`)
			return
		}
		response, err := http.Post(url, "application/json", bytes.NewReader(action))
		if err != nil {
			t.Error(err)
			return
		}
		defer response.Body.Close()
		_, _ = io.Copy(w, response.Body)
	}))
	defer refusing.Close()
	run := clitest.Run(t, append(device, "--set", "ut_url="+refusing.URL, "--set", "ue_reset=power-cycle", "message.alert", "alert.not-authorised")...)
	if len(run.Cases) != 2 {
		t.Fatal(run.Output)
	}
	for _, c := range run.Cases {
		if want := map[string]verdict.Verdict{"message.alert": verdict.Inconc, "alert.not-authorised": verdict.Pass}[c.ID]; c.Verdict != want {
			t.Errorf("%s: want the verdict %s:\n%s", c.ID, want, run.Output)
		}
	}
}
