package mcptt

import (
	"math/rand/v2"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// mostRetries bounds how often one INVITE is sent anew.
const mostRetries = 2

// attempt is an INVITE of ours, which may have to be sent more than once.
type attempt struct {
	invite     Relayed
	first      bool // it starts the call
	retries    int
	onResponse func(*stack.Message)
}

// retry sends an INVITE anew if its refusal asks for that, and reports whether it does.
func (c *Call) retry(a attempt, refusal *stack.Message) bool {
	if refusal == nil || c.ended || a.retries == mostRetries {
		return false
	}
	a.retries++
	refused := refusal.Outgoing
	switch refusal.Code() {
	case 422: // RFC 4028 7.3, 7.4
		offered, refresher, chosen := strings.Cut(a.invite.Header("Session-Expires"), ";")
		least := deltaSeconds(refusal, "Min-SE")
		if interval, _ := time.ParseDuration(offered + "s"); least <= interval {
			return false
		}
		value := seconds(least)
		if c.leastInterval, a.invite = least, a.invite.clone(); chosen {
			value += ";" + refresher
		}
		a.invite.set("Session-Expires", value)
		refused.Retried, refused.Retry = true, c.transmit(a)
	case 491:
		if a.first {
			return false
		}
		refused.Retried = true
		c.retryLater(a, refused)
	}
	return refused.Retried
}

// retryLater follows RFC 3261 14.1: the side that chose the Call-ID waits longer.
func (c *Call) retryLater(a attempt, refused *stack.Outgoing) {
	const unit = 10 * time.Millisecond
	wait, priority := rand.N[time.Duration](201)*unit, c.Kind.Priority
	if c.First == nil {
		wait = (210 + rand.N[time.Duration](191)) * unit
	}
	c.server.stack.After(wait, func() {
		switch {
		case c.ended || c.Kind.Priority != priority: // it is out of date
		case c.inviting():
			c.retryLater(a, refused)
		default:
			refused.Retry = c.transmit(a)
		}
	})
}
