package testcases_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

var httpLayers = []string{"pc_sign_in=true", "pc_configuration=true", "pc_group_documents=true", "pc_http_proxy=true"}

func wantClean(t *testing.T, run clitest.Outcome) {
	t.Helper()
	for _, c := range run.Cases {
		if len(c.Findings) > 0 {
			t.Errorf("%s has findings: %v", c.ID, c.Findings)
		}
	}
	if run.Status != 0 {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}

func asked(c reports.Case, text string) bool {
	for _, m := range c.Messages {
		if strings.Contains(m.Summary, text) {
			return true
		}
	}
	return false
}

func TestSuiteWithEveryHTTPLayer(t *testing.T) {
	t.Parallel()
	wantClean(t, clitest.Run(t, append(clitest.Set(httpLayers...), "--strict")...))
}

func TestEachLayerIsInThePreambleByItself(t *testing.T) {
	t.Parallel()
	signs := map[string]string{"pc_sign_in": "/idms/token", "pc_configuration": "service-config", "pc_group_documents": "byGroupID"}
	for layer := range signs {
		run := clitest.Run(t, append(clitest.Set(layer+"=true"), "--strict", "invite.group")...)
		wantClean(t, run)
		for other, sign := range signs {
			if asked(run.Cases[0], sign) != (other == layer) {
				t.Errorf("with only %s, a request for %s: %t", layer, sign, other != layer)
			}
		}
	}
}

func TestLayersOnDemandEndWithTheirCase(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, "--set", "ue_reset=clear", "--strict", "config.priority", "5.1", "6.3.2")
	wantClean(t, run)
	for _, c := range run.Cases {
		if asked(c, "/xcap-root/") == (c.ID == "6.3.2") {
			t.Errorf("%s has the wrong layers", c.ID)
		}
	}
}

func TestOtherWaysToStartUp(t *testing.T) {
	t.Parallel()
	for _, sets := range [][]string{
		{"ref_authorise=register"},
		{"ref_transport=tcp", "ss_https_host=mcx.example.test"},
		{"ss_token_algorithm=RS256", "px_MCX_TLS_CipherSuite=TLS_RSA_WITH_AES_128_CBC_SHA", "ss_ca_folder=" + t.TempDir(), "ue_boot_timeout=1m"},
	} {
		wantClean(t, clitest.Run(t, append(clitest.Set(append(sets, httpLayers...)...), "--strict", "5.1", "signin", "config")...))
	}
}

func TestBadTokenInAPreambleIsInconclusive(t *testing.T) {
	t.Parallel()
	if run := clitest.Run(t, append(clitest.Set("pc_sign_in=true", "ref_faults=no-sign-in"), "invite.group")...); run.Status != 3 {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
}

func TestReportsHoldNoCredentials(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t, append(clitest.Set("px_MCX_User_A_password=Sw0rdfish"), "5.1", "signin")...)
	for _, name := range []string{"result.json", "junit.xml", "report.html"} {
		content, err := os.ReadFile(filepath.Join(run.Dir, name))
		// Every token starts with the base64 of {"alg".
		if text := string(content) + run.Output; err != nil || strings.Contains(text, "Sw0rdfish") || strings.Contains(text, "eyJhbGci") {
			t.Errorf("%s or the console holds a password or a token (%v)", name, err)
		}
	}
}
