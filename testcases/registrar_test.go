package testcases_test

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestAClientsFreedomsInRegisteringGiveNoFinding(t *testing.T) {
	run := clitest.Start(t, append(clitest.Set("ref_habits=[repeat-digest, remove-old-contact, associated-identity]",
		"ss_implicit_identities=tel:+15550177", "ss_short_expires=2s", "ss_security="+strongestAgreement()),
		"register.reauthenticate", "register.deregister", "invite.group")...).Wait()
	for _, c := range run.Cases {
		if c.Verdict != verdict.Pass || len(c.Findings) > 0 {
			t.Errorf("%s: %s, %+v", c.ID, c.Verdict, c.Findings)
		}
	}
	if len(run.Cases) != 3 {
		t.Errorf("%d cases ran", len(run.Cases))
	}
}

// strongestAgreement is ipsec where that can run: only then does a refresh have new Security-Client values.
func strongestAgreement() string {
	if esp.Available() != nil {
		return "sec-agree"
	}
	return "ipsec"
}
