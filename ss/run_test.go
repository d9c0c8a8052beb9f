package ss_test

import (
	"errors"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestOnlyTheAlertCaseNeedsALocation(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, "invite", "--set", "ref_faults=omit-location")
	var findings []string
	for _, c := range run.Cases {
		for _, f := range c.Findings {
			findings = append(findings, c.ID+" "+f.Path)
		}
	}
	if run.Status != 1 || strings.Join(findings, ", ") != "invite.emergency-alert body/location-info" {
		t.Errorf("exit status %d, findings %v:\n%s", run.Status, findings, run.Output)
	}
}

func TestEveryWayToConnectPasses(t *testing.T) {
	for _, items := range []string{
		"ref_transport=tcp",
		"ss_listen=[::1]:0",
		"ss_listen=[::1]:0 ref_transport=tcp ref_authorise=register",
		"ue_aka_algorithm=xor",
		"ss_auth=digest ss_security=none",
		"ss_auth=none ss_security=none",
		"ue_reset=clear",
		"ss_security=tls",
		"ss_security=tls ref_tls=first ss_auth=digest ss_listen=[::1]:0",
		"ss_security=tls ref_tls=only ss_auth=none",
		"ss_security=ipsec ref_authorise=register",
		"ss_security=ipsec ss_ipsec_encrypt=false ref_transport=tcp ss_listen=[::1]:0",
	} {
		t.Run(items, func(t *testing.T) {
			t.Parallel()
			if err := esp.Available(); err != nil && strings.Contains(items, "ipsec") {
				t.Skip(err)
			}
			if strings.Contains(items, "::1") {
				probe, err := net.ListenPacket("udp", "[::1]:0")
				if err != nil {
					t.Skip("no IPv6 loopback:", err)
				}
				probe.Close()
			}
			run := clitest.Run(t, append(clitest.Set(strings.Fields(items)...), "--strict", "register", "invite", "message")...)
			if run.Status != 0 || strings.Contains(run.Output, "WARN") {
				t.Errorf("exit status %d:\n%s", run.Status, run.Output)
			}
		})
	}
}

func TestNoClientIsInconclusive(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ue_boot_timeout=50ms")
	run := l.Wait()
	if reason := run.Cases[0].Reason; run.Status != 3 || !strings.Contains(reason, "no REGISTER on "+l.address) || !strings.Contains(run.Output, "ue_boot_timeout") {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}

func TestABadStartNamesItsCauseAndLeavesNothing(t *testing.T) {
	t.Parallel()
	busy, err := net.ListenPacket("udp", freeAddress(t))
	if err != nil {
		t.Fatal(err)
	}
	defer busy.Close()
	for item, want := range map[string]string{
		"ss_listen=" + busy.LocalAddr().String(): "ss_listen: cannot listen on UDP " + busy.LocalAddr().String(),
		"ss_lisen=127.0.0.1:5060":                "ss_listen",
		"ref_faults=omit-locaton":                "omit-location",
	} {
		out := filepath.Join(t.TempDir(), "out")
		output, err := exec.Command(clitest.Binary(t), "run", "--out", out, "--set", item).CombinedOutput()
		var exit *exec.ExitError
		if !errors.As(err, &exit) || exit.ExitCode() != 2 || !strings.Contains(string(output), want) {
			t.Errorf("%s: %v, want exit status 2 and %q:\n%s", item, err, want, output)
		}
		if _, err := os.Stat(out); err == nil {
			t.Errorf("%s left a results folder", item)
		}
	}
}

func TestAClientInItsOwnProcessIsDrivenOverHTTP(t *testing.T) {
	t.Parallel()
	device := []string{"--pixit", devicePIXIT(t, freeAddress(t)), "--set", "ue_reset=power-cycle", "--set", "ut_driver=http", "--set", "ut_url=http://" + freeAddress(t)}
	said := startClient(t, device...)
	if run := clitest.Run(t, append(device, "--strict", "register", "invite", "message")...); run.Status != 0 {
		t.Errorf("exit status %d:\n%s\nthe client:\n%s", run.Status, run.Output, said)
	}
}

func TestABrokenUpperTesterDoesNotFailTheClient(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, "invite.group", "--pixit", devicePIXIT(t, freeAddress(t)), "--set", "ut_driver=http", "--set", "ut_url=http://"+freeAddress(t))
	if run.Status != 3 || !strings.Contains(run.Cases[0].Reason, "the upper tester replied error to power_on") {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}
