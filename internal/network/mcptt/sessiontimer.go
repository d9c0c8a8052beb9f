package mcptt

import (
	"cmp"
	"strconv"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// RFC 4028 4.
const (
	usualInterval = 1800 * time.Second
	leastInterval = 90 * time.Second
)

// sessionTimer is the state of RFC 4028. The server leaves the refreshing to
// the client, unless the client asks otherwise.
type sessionTimer struct {
	interval time.Duration // 0 without a timer
	ours     bool          // the server refreshes
	due      *stack.Timer
}

// SessionInterval returns the time within which the session has to be
// refreshed, and whether that is for the client to do.
func (c *Call) SessionInterval() (interval time.Duration, byClient bool) {
	return c.timer.interval, c.timer.interval > 0 && !c.timer.ours
}

func deltaSeconds(m *stack.Message, header string) time.Duration {
	n, err := strconv.ParseUint(m.Text(header), 10, 32)
	if err != nil {
		return 0
	}
	return time.Duration(n) * time.Second
}

func supportsTimer(request *stack.Message) bool {
	return request.Holds("Supported", "timer") || request.Holds("Require", "timer")
}

// grantSession restarts the timer for a client's INVITE or UPDATE, and returns
// the values of its 200 (RFC 4028 9). A limit of 0 is none.
func (c *Call) grantSession(request *stack.Message, limit time.Duration) compose.Values {
	values := responseValues(request)
	if !supportsTimer(request) {
		c.startTimer(0, false)
		return values
	}
	least := deltaSeconds(request, "Min-SE")
	interval := cmp.Or(deltaSeconds(request, "Session-Expires"), max(usualInterval, least))
	if limit > 0 {
		interval = min(interval, max(limit, least))
	}
	refresher := "uac"
	if request.Holds("Session-Expires/refresher", "uas") {
		refresher = "uas"
	}
	c.startTimer(interval, refresher == "uas")
	return values.Set("timer", "timer").Set("session-expires", seconds(interval)).Set("refresher", refresher)
}

// sessionGranted restarts the timer from the client's 2xx (RFC 4028 7.2).
func (c *Call) sessionGranted(response *stack.Message) {
	c.startTimer(deltaSeconds(response, "Session-Expires"), response.Holds("Session-Expires/refresher", "uac"))
}

// startTimer never acts sooner than the least legal interval would have it, so
// that a shorter one leaves a case the time to judge the client.
func (c *Call) startTimer(interval time.Duration, ours bool) {
	c.timer.due.Stop()
	c.timer = sessionTimer{interval: interval, ours: ours}
	switch wait := max(interval, leastInterval); {
	case interval == 0:
	case ours:
		c.timer.due = c.server.stack.After(wait/2, func() {
			if !c.inviting() {
				c.Refresh("INVITE")
			}
		})
	default:
		c.timer.due = c.server.stack.After(wait, func() { c.Release(nil) }) // RFC 4028 10
	}
}

// refreshValues are those of a request of ours in the call. It keeps the
// refresher as it is (RFC 4028 7.4).
func (c *Call) refreshValues() compose.Values {
	refresher := "uas"
	if c.timer.ours {
		refresher = "uac"
	}
	interval := max(cmp.Or(c.timer.interval, usualInterval), leastInterval, c.leastInterval)
	return compose.Values{}.Set("contact", c.LocalTarget).Set("session-expires", seconds(interval)).Set("refresher", refresher)
}

// Refresh refreshes the session, by an INVITE with SDP alone or an UPDATE with no body.
func (c *Call) Refresh(method string) *stack.Outgoing {
	if method == "INVITE" {
		return c.invite("send-in-call", c.refreshValues(), nil)
	}
	s := c.server
	return s.stack.Send(c.Dialog, method, s.composer.Content("send-in-call", c.refreshValues()), func(response *stack.Message) {
		switch {
		case c.ended:
		case dialogLost(response):
			c.Release(nil)
		case response.Code().Success():
			c.sessionGranted(response)
		}
	})
}

// dialogLost follows RFC 3261 12.2.1.2. A nil response is a time-out.
func dialogLost(response *stack.Message) bool {
	return response == nil || response.Code() == 408 || response.Code() == 481
}
