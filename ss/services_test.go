package ss_test

import (
	"bytes"
	"strings"
	"testing"
)

// takeNotify answers the next message, which must be a NOTIFY, and returns its body.
func (w *wire) takeNotify() string {
	w.t.Helper()
	first, notify := w.read()
	if !strings.HasPrefix(first, "NOTIFY ") {
		w.t.Fatalf("got %q, want a NOTIFY\n%s", first, w.Output)
	}
	ok := bytes.NewBufferString("SIP/2.0 200 OK\r\n")
	for _, name := range []string{"Via", "From", "To", "Call-ID", "CSeq"} {
		ok.WriteString(name + ": " + strings.Join(notify.Values(name), ", ") + "\r\n")
	}
	w.send(ok.String() + "Content-Length: 0\r\n\r\n")
	return notify.body
}

// wantNotified takes a NOTIFY, which must list group A or no group, and hold the text of a p-id.
func (w *wire) wantNotified(affiliated bool, pID string) {
	w.t.Helper()
	body := w.takeNotify()
	if strings.Contains(body, "group=") != affiliated || !strings.Contains(body, pID) ||
		affiliated && !strings.Contains(body, `group="`+groupA+`" status="affiliated"`) {
		w.t.Errorf("want affiliated %t, and the p-id %q:\n%s", affiliated, pID, body)
	}
}

func TestASubscriptionThatNoUserAskedForIsServed(t *testing.T) {
	t.Parallel()
	w := startLab(t, "affiliation.change", "ss_auth=none", "ss_profile=core", "ue_release=13", "pc_MCPTT_Affiliation=true").dial("tcp")
	w.signOn()
	w.ask(w.publishSettings())
	w.ask(w.subscribeToAffiliation())
	w.wantNotified(false, "")
	etag := w.ask(w.affiliate()).Get("SIP-ETag")
	w.wantNotified(true, ">joining<")
	w.ask(w.deaffiliate(etag))
	w.wantNotified(false, ">leaving<")
	w.wantFailures()
}
