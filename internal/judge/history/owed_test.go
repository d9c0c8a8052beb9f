package history_test

import (
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

func TestAMissingAnswerFailsOnlyAClientThatMustHaveHadTheQuestion(t *testing.T) {
	alive := func(e exchange) {
		e.sip(true, 20*time.Second, "OPTIONS sip:b@x.test SIP/2.0", "2 OPTIONS", ";tag=2", "")
	}
	repeat := func(e exchange) { e.accept(500 * time.Millisecond) }
	bye := func(e exchange) { e.sip(true, 100*time.Millisecond, "BYE sip:b@x.test SIP/2.0", "2 BYE", ";tag=2", "") }
	ack := func(e exchange) { e.sip(true, 8*time.Second, "ACK sip:b@x.test SIP/2.0", "1 ACK", ";tag=2", "") }
	for name, c := range map[string]struct {
		then []func(exchange)
		want verdict.Severity
	}{
		"late":                            {[]func(exchange){repeat, ack, alive}, ""},
		"asked again, and still there":    {[]func(exchange){repeat, alive}, verdict.Failure},
		"hung up before the repeat":       {[]func(exchange){bye, repeat, alive}, ""},
		"gone":                            {[]func(exchange){repeat}, verdict.Warning},
		"the capture has lost the answer": {[]func(exchange){alive}, verdict.Warning},
	} {
		e := accepted(t)
		for _, step := range c.then {
			step(e)
		}
		if early := e.Overdue(start.Add(30 * time.Second)); early != nil {
			t.Errorf("%s: overdue too soon: %+v", name, early)
		}
		var got verdict.Severity
		for _, missing := range append(e.Overdue(start.Add(time.Minute)), e.End(start.Add(time.Minute))...) {
			got += missing.Finding.Severity
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestACaptureThatEndsBeforeAnAnswerIsDueHasNoFinding(t *testing.T) {
	if missing := accepted(t).End(start.Add(time.Second)); missing != nil {
		t.Errorf("got %+v", missing)
	}
}
