package ss_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
)

// These tests play requests that were captured from MCOP, an open-source client.

// startMCOP starts a case and registers as MCOP did. It returns the socket, and
// a function that gives one of MCOP's requests, addressed to this lab.
func startMCOP(t *testing.T, id, network string, items ...string) (*wire, func(name string) string) {
	t.Helper()
	dir := sharedtest.Path(t, "third-party/mcop")
	t.Parallel()
	w := startLab(t, id, append(items, "ss_auth=none", "ss_profile=core", "ue_release=13")...).dial(network)
	captured := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name+".sip"))
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "SIP/2.0/UDP", "SIP/2.0/"+w.protocol())
	}
	w.ask(captured("01-register-REGISTER"))
	return w, captured
}

func TestSharedClientChangesItsAffiliation(t *testing.T) {
	w, captured := startMCOP(t, "affiliation.change", "tcp", "pc_MCPTT_Affiliation=true")
	w.ask(captured("03-authorize-PUBLISH"))
	w.ask(captured("04-affstatus-SUBSCRIBE"))
	w.wantNotified(false, "")
	etag := w.ask(captured("05-affiliate-PUBLISH")).Get("SIP-ETag")
	w.wantNotified(true, "1797822910212<")
	w.ask(edited(captured("32-deaffiliate-PUBLISH"), "etag5", etag))
	w.wantNotified(false, "1797822910230<")

	if failures, output := w.bodyFailures(); !slices.Equal(failures, []string{"Route", "Route"}) {
		t.Errorf("failures at %v, want only each PUBLISH's Route:\n%s", failures, output)
	}
}

func TestSharedClientIsCarriedThroughItsFaults(t *testing.T) {
	w, captured := startMCOP(t, "invite.emergency", "udp", "ss_scscf_uri=sip:orig@127.0.0.3:25060")
	ok := w.call(captured("20-emerggroup-INVITE"))
	if !regexp.MustCompile(`m=audio \d+ RTP/AVP 11[45]\b`).MatchString(ok.body) {
		t.Errorf("the answer does not pick AMR-WB:\n%s", ok.body)
	}
	w.wantFailures("Route", "body/mcptt-info/alert-ind", "body/mcptt-info/mcptt-client-id")
}
