package stack

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"time"
)

// reliable is the server's side of RFC 3262, for one INVITE.
type reliable struct {
	rseq    uint64 // of the last reliable response
	awaited bool   // it has had no PRACK
	noPRACK func()
}

// WithoutPRACK calls then if a reliable response to an INVITE is never acknowledged.
func (m *Message) WithoutPRACK(then func()) { m.transaction.noPRACK = then }

// respondReliably sends a provisional response, and repeats it until its PRACK or
// the final response. While one awaits its PRACK, no other is sent (RFC 3262 3).
func (s *Stack) respondReliably(invite *Message, status Status, content Content) {
	t := invite.transaction
	if t.awaited {
		return
	}
	if t.rseq == 0 {
		t.rseq = rand.Uint64N(1 << 30)
	}
	t.rseq, t.awaited = t.rseq+1, true
	data := response(invite, status, With(With(content, "Require", "100rel"), "RSeq", strconv.FormatUint(t.rseq, 10)))
	t.flow, t.reply = invite.ReplyTo, data
	s.repeatUntilPRACK(t, data, t1, time.Now().Add(lifetime))
}

func (s *Stack) repeatUntilPRACK(t *serverTransaction, data []byte, interval time.Duration, until time.Time) {
	_ = s.transport.Send(t.flow, data) // one that is lost is repeated
	t.repeat = s.After(min(interval, time.Until(until)), func() {
		if time.Now().Before(until) {
			s.repeatUntilPRACK(t, data, 2*interval, until)
		} else if t.noPRACK != nil {
			t.noPRACK()
		}
	})
}

// receivePRACK marks a PRACK that names no response that awaits one.
func (s *Stack) receivePRACK(prack *Message) {
	t := s.invites[sequence(prack.Text("Call-ID"), strings.TrimLeft(prack.Text("RAck/cseq"), "0"), prack.Text("RAck/method"))]
	if prack.Unmatched = t == nil || !t.awaited || !prack.Holds("RAck", strconv.FormatUint(t.rseq, 10)); prack.Unmatched {
		return
	}
	if t.awaited = false; t.status == 0 {
		t.repeat.Stop()
	}
}
