package testcases_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases"
)

const securedOverTLS = "../pixit/examples/secured-tls.yaml"

func TestSuiteWithEveryLayerOverTLS(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Overlay(t, securedOverTLS), "--strict")...)
	wantClean(t, run)
	for _, name := range []string{"result.json", "junit.xml", "report.html"} {
		content, err := os.ReadFile(filepath.Join(run.Dir, name))
		if err != nil || bytes.Contains(content, []byte("eyJhbGci")) || bytes.Contains(content, []byte("kms-test-secret")) {
			t.Errorf("%s holds a token or the KMS's secret (%v)", name, err)
		}
	}
	for _, c := range run.Cases {
		for _, m := range c.Messages {
			for _, element := range []string{"UserDecryptKey", "UserSigningKeySSK"} {
				_, rest, found := strings.Cut(m.Text, "<"+element)
				if _, key, _ := strings.Cut(rest, ">"); found && !strings.HasPrefix(key, "****") {
					t.Fatalf("%s shows the user's %s", c.ID, element)
				}
			}
		}
	}
}

func TestEachKeyLayerAlone(t *testing.T) {
	t.Parallel()
	text := func(word string) func(reports.Message) bool {
		return func(m reports.Message) bool { return strings.Contains(m.Text, word) }
	}
	protected := func(summary string) func(reports.Message) bool {
		return func(m reports.Message) bool {
			return strings.Contains(m.Transport, "SRTP") && strings.HasPrefix(m.Summary, summary)
		}
	}
	signs := map[string]func(reports.Message) bool{
		"keys": text("KmsKeyProv"), "CSK": text("application/mikey"), "GMK": text("GMK-GKTPs"), "PCK": text("a=key-mgmt:mikey"),
		"encryption": text("EncryptedData"), "signatures": text("SignatureValue"), "SRTP": protected("RTP"), "SRTCP": protected("Floor"),
	}
	for layer, want := range map[string][]string{
		"pc_key_management": {"keys"}, "pc_csk": {"keys", "CSK"}, "pc_group_keys": {"keys", "GMK"}, "pc_private_call_keys": {"keys", "PCK"},
		"pc_xml_encryption": {"keys", "CSK", "encryption"}, "pc_xml_signatures": {"keys", "CSK", "signatures"},
		"pc_srtp": {"keys", "GMK", "PCK", "SRTP"}, "pc_srtcp": {"keys", "CSK", "SRTCP"},
	} {
		run := clitest.Run(t, append(clitest.Set(layer+"=true"), "--strict", "invite.private", "incoming.private", "floor.talk", "floor.listen")...)
		wantClean(t, run)
		for name, sign := range signs {
			seen := slices.ContainsFunc(run.Cases, func(c reports.Case) bool { return slices.ContainsFunc(c.Messages, sign) })
			if seen != slices.Contains(want, name) {
				t.Errorf("with only %s, %s: %t", layer, name, seen)
			}
		}
	}
}

func TestOtherWaysToUseKeys(t *testing.T) {
	t.Parallel()
	for _, sets := range [][]string{
		{"ref_authorise=register", "ss_security=sec-agree", "ue_boot_timeout=1m"},
		{"ss_kms_key_wrap=derived", "ss_kms_uri=kms.example.test"},
		{"ss_mikey_uid=base64", "ss_kms_route=direct", "ss_kms_key_wrap=padded", "ss_key_period=86400", "ss_csk_identity=sip:keys@mcptt.example.test"},
	} {
		wantClean(t, clitest.Run(t, slices.Concat(clitest.Overlay(t, securedOverTLS), clitest.Set(sets...), []string{"--strict", "5.1", "5.6", "6.2.1"})...))
	}
}

func TestTheLocationRuleHoldsForAnEncryptedAlert(t *testing.T) {
	t.Parallel()
	i := slices.IndexFunc(allCatches(), func(c catch) bool { return c.id == "invite.emergency-alert" && c.path == "body/location-info" })
	run := clitest.Run(t, append(clitest.Set("pc_xml_encryption=true", "ref_faults="+allCatches()[i].fault), "invite.emergency-alert")...)
	c := run.Cases[0]
	if c.Verdict != verdict.Fail || c.Findings[0].Path != "body/location-info" {
		t.Fatalf("want a failure for the missing location:\n%s", run.Output)
	}
	if invite := c.Messages[c.Findings[0].Message-1].Text; !strings.Contains(invite, `<alert-ind type="Encrypted">`) {
		t.Errorf("alert-ind was not encrypted:\n%s", invite)
	}
}

func TestCheckFailsNothingWithOrWithoutKeys(t *testing.T) {
	t.Parallel()
	layers := clitest.Set("pc_xml_encryption=true", "pc_xml_signatures=true", "pc_srtp=true", "pc_srtcp=true")
	run := clitest.Run(t, slices.Concat(layers, []string{"6.1.1.1", "6.1.1.5", "6.2.1", "alert", "5.3", "5.6"})...)
	captures, _ := filepath.Glob(filepath.Join(run.Dir, "captures", "*.pcapng"))
	for name, test := range map[string]struct {
		items []string
		opens bool
	}{
		"no PICS":     {},
		"another KMS": {items: slices.Concat(layers, clitest.Set("ss_kms_secret=another"))},
		"its own KMS": {items: layers, opens: true},
	} {
		output, err := exec.Command(clitest.Binary(t), slices.Concat([]string{"check"}, test.items, captures)...).CombinedOutput()
		if unread := strings.Contains(string(output), "SRTCP is not read"); err != nil || unread == test.opens {
			t.Errorf("%s: want no failure, and SRTCP read only under the right keys (%v):\n%s", name, err, output)
		}
	}
}

func TestNoSubchannelIsOfferedToADeviceThatProtectsFloorControl(t *testing.T) {
	t.Parallel()
	all := testcases.All()
	subchannel := all[slices.IndexFunc(all, func(c ss.TestCase) bool { return c.ID() == "6.4.1" })]
	p, err := settings.Load(settings.Sources{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, device := range []struct {
		driver       settings.Driver
		srtcp, wants bool
	}{{settings.DriverNone, true, false}, {settings.DriverNone, false, true}, {settings.DriverBuiltin, true, true}} {
		p.Driver, p.Keys.Floor = device.driver, device.srtcp
		if applies, reason := run.Case(subchannel).Applies(p); applies != device.wants || !applies && !strings.Contains(reason, "pc_srtcp") {
			t.Errorf("%+v: applies is %t: %s", device, applies, reason)
		}
	}
}
