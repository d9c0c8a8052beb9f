package run

import (
	"fmt"
	"time"

	"github.com/onsi/ginkgo/v2"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// life keeps a dead device from passing. It too stays silent, and its upper
// tester may go on replying ok, so such steps count only after a sign of life.
type life struct {
	// doubted is when the last such step ended, or zero once the device has
	// answered the network or given a step its message. doubtedStep indexes the first.
	doubted     time.Time
	doubtedStep int
	// stirred is true if the device has since sent a request of its own accord,
	// and has not repeated it as one does that hears no reply.
	stirred bool
	// tookIn is the number of steps when one last took a message, or 0 after a wait in vain.
	tookIn int
	// came is when that message came.
	came time.Time
}

// Doubt notes that a dead device would have passed the present step.
func (x *Execution) Doubt() {
	if x.Phase != reports.Body || !x.deviceOn {
		return
	}
	if x.Step(); x.life.doubted.IsZero() {
		x.life.doubtedStep = len(x.record.Steps) - 1
	}
	x.life.doubted, x.life.stirred = time.Now(), false
}

// EndBody doubts a test body whose last step has had no message from the client,
// or only one from before it began. With no upper tester the client sets the pace, and may be ahead.
func (x *Execution) EndBody() {
	stale := x.life.came.Before(x.Step().Time) && x.PIXIT.Driver != settings.DriverNone
	if stale || x.life.tookIn != len(x.record.Steps) {
		x.Doubt()
	}
	if !x.life.doubted.IsZero() && x.deviceOn && x.Client().Binding == nil {
		x.life = life{}
		x.LeaveUnchecked(verdict.Unchecked{Path: "device", Reason: "the client is not registered, so the network cannot ask whether it is still alive"})
	}
}

// heard looks for a sign of life in a packet and its new messages.
func (l *life) heard(entry *wirelog.Entry, messages []*network.Message) {
	if entry == nil || l.doubted.IsZero() || entry.Time.Before(l.doubted) {
		return
	}
	if isRepeatedRequest(entry) {
		l.stirred = false
	}
	for _, m := range messages {
		switch {
		case m.SIP != nil && (m.SIP.Outgoing != nil || m.Class.Procedure == classify.Acknowledgement):
			l.doubted = time.Time{}
		case m.SIP != nil, m.HTTP != nil, m.Control != nil:
			l.stirred = true
		}
	}
}

func isRepeatedRequest(e *wirelog.Entry) bool {
	return e.Note == retransmission && e.Plane == transport.Signalling && e.Fields.Has("Method") && e.Summary != "ACK"
}

// took notes the message that a step has waited for.
func (l *life) took(m *Message, steps int) {
	if l.tookIn, l.came = steps, m.Entry.Time; m.Entry.Time.After(l.doubted) {
		l.doubted = time.Time{}
	}
}

func (x *Execution) inDoubt() bool {
	return !x.life.doubted.IsZero() && x.record.Verdict == verdict.Pass
}

// seekLife asks a device of which the case's own exchanges have left a doubt.
func (x *Execution) seekLife() {
	if x.inDoubt() && x.deviceOn {
		x.answersOPTIONS()
	}
}

// judgeLife ends the doubt. It follows any switching off, so that a client that
// ignores OPTIONS may still show itself by deregistering.
func (x *Execution) judgeLife() {
	if x.inDoubt() && !x.life.stirred {
		first := x.record.Steps[x.life.doubtedStep]
		for i := x.life.doubtedStep; i < len(x.record.Steps); i++ {
			if step := &x.record.Steps[i]; step.Phase == reports.Body {
				step.Verdict = verdict.Worst(step.Verdict, verdict.Inconc)
			}
		}
		x.record.Verdict = verdict.Inconc
		x.record.Reason = fmt.Sprintf("the device stopped responding: a dead one passes step %d too, and it answered nothing after that, not even OPTIONS", first.Number)
	}
	x.life = life{}
}

// answersOPTIONS takes a response of any status for a sign of life.
func (x *Execution) answersOPTIONS() bool {
	if x.Client().Binding == nil {
		return false
	}
	ginkgo.By("the network asks whether the client is still there")
	options := x.Network.Server.Send(x.Client(), "OPTIONS", "send-capabilities", compose.Values{}, nil)
	answer := x.Await(x.PIXIT.StepTimeout, func(m *Message) bool { return m.SIP != nil && m.SIP.Outgoing == options && m.SIP.Code().Final() })
	return answer != nil
}
