package serve_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestTheRecordIsLimitedInBytes(t *testing.T) {
	t.Parallel()
	s := open(t, false, "ss_auth=none", "ss_security=none", "ss_response_delay=0s")
	ann := s.peer("ann")
	for range 180 {
		ann.ask("OPTIONS", "X-Filler: "+strings.Repeat("x", 58000)+"\r\n", "200")
	}
	result, size := s.stop(), 0
	for _, m := range result.Cases[0].Messages {
		size += len(m.Text)
	}
	leftOut := fmt.Sprint(2*181-len(result.Cases[0].Messages), " later messages")
	if size < 7<<20 || size > 8<<20+58000 || !strings.Contains(strings.Join(result.Notes, ""), leftOut) {
		t.Errorf("%d bytes were kept, with the notes %q", size, result.Notes)
	}
}

func TestAClientWhoseRequestsAreAllRefusedDoesNotPass(t *testing.T) {
	s := start(t, "ss_auth=digest", "ss_security=none")
	s.person("ann")
	zed := s.stranger("zed")
	zed.ask("MESSAGE", "", "403")
	if c := s.stop().Cases[0]; c.Verdict != "inconc" || c.Reason != zed.sip.LocalAddr().String()+" got no service: its requests were refused with 403" {
		t.Errorf("the verdict is %s: %s", c.Verdict, c.Reason)
	}
}

func TestAUserWhoIsRefusedAllServiceDoesNotPass(t *testing.T) {
	s := startPlain(t, `ss_groups=[{id: "`+fire+`", members: ["sip:bob@x.test"]}]`)
	ann := s.peer("ann")
	ann.ask("INVITE", "", "403", ann.callToFire("")...)
	if r := s.stop(); r.Verdict == "pass" || !strings.Contains(strings.Join(r.Notes, ""), "sip:ann@x.test got no service") {
		t.Errorf("the verdict is %s, with the notes %q", r.Verdict, r.Notes)
	}
}
