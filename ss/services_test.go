package ss_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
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

// TestARealClientChangesItsAffiliation plays MCOP's requests, which include a
// subscription that no user asked for.
func TestARealClientChangesItsAffiliation(t *testing.T) {
	sharedtest.Path(t, "third-party")
	l := startLab(t, "affiliation.change", "ss_auth=none", "ss_profile=core", "ue_release=13", "pc_MCPTT_Affiliation=true")
	w := l.dial("tcp")
	play := func(name string, edits ...string) reply {
		w.send(strings.NewReplacer(edits...).Replace(w.sample("third-party/mcop/" + name + ".sip")))
		return w.accepted()
	}
	w.signOn()
	play("03-authorize-PUBLISH")
	play("04-affstatus-SUBSCRIBE")
	if body := w.takeNotify(); strings.Contains(body, "group=") {
		t.Errorf("affiliated before asking:\n%s", body)
	}
	etag := play("05-affiliate-PUBLISH").Get("SIP-ETag")
	if body := w.takeNotify(); !strings.Contains(body, `group="sip:group-a@mcptt.example.test" status="affiliated"`) || !strings.Contains(body, "1797822910212<") {
		t.Errorf("want the group as affiliated, and the request's p-id:\n%s", body)
	}
	play("32-deaffiliate-PUBLISH", "etag5", etag)
	if body := w.takeNotify(); strings.Contains(body, "group=") || !strings.Contains(body, "1797822910230<") {
		t.Errorf("want no group, and the request's p-id:\n%s", body)
	}

	failures, output := l.bodyFailures()
	if !slices.Equal(failures, []string{"Route", "Route"}) {
		t.Errorf("failures at %v, want only each PUBLISH's Route:\n%s", failures, output)
	}
}
