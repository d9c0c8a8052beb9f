package templates_test

import (
	"strings"
	"testing"
)

func TestAFindingNamesTheItemsBehindIt(t *testing.T) {
	for row, want := range map[string]string{
		`at: Subject, route: ["${pcscf}", "sip:s.test;lr"]`:               "(PIXIT: px_MCPTT_PCSCF_A_URI)",
		`at: Subject, is: "${target}"`:                                    "(PIXIT: px_MCPTT_Group_A_ID)",
		`at: Subject, is: "${px_MCPTT_Server_A_URI}", expect: the server`: "the server (PIXIT: px_MCPTT_Server_A_URI)",
		`at: Subject, is: "${px_MCPTT_Server_A_URI}"`:                     " (px_MCPTT_Server_A_URI)",
		`at: Subject, present: true, if: not odd`:                         "the header Subject (PIXIT: ss_auth)",
		`at: Subject, present: true, if: odd or not false`:                "the header Subject",
	} {
		set, err := loadYAML(t, "id: lab\nconditions: {odd: {of: ss_auth, is: odd}}\nrows:\n  - {basis: core, ref: r, "+row+"}\n")
		if err != nil {
			t.Fatal(err)
		}
		c := live(t)
		group, _, _ := c.PIXIT.Lookup("px_MCPTT_Group_A_ID")
		c.Values["target"] = []string{group}
		if got := match(t, set, wire(groupInvite("", "", "")), "lab", c).Findings; len(got) != 1 || !strings.HasSuffix(got[0].Expected, want) {
			t.Errorf("%s: want %q, got %+v", row, want, got)
		}
	}
}
