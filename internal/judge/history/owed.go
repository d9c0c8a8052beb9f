package history

import (
	"fmt"
	"net/netip"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
)

// patience is how long a client has for any answer: SIP's timers B, F and H.
const patience = 32 * time.Second

// maxDebts bounds what is waited for. Beyond it the oldest is forgotten.
const maxDebts = 16384

// Missing is an answer that a client owed, and did not send.
type Missing struct {
	// Payload, without its data, is the message that went unanswered, and Name names it.
	capture.Payload
	Name    string
	Finding verdict.Finding
	// User is the public user identity of a live network's client, or "".
	User string
}

// debt is an answer that a client owes.
type debt struct {
	Missing
	client  netip.Addr
	key     transactionKey // if the answer is a SIP response or an ACK
	settled bool
	// repeated is true if the network sent its message again. A capture may have
	// lost an answer, but then the network would have had it.
	repeated bool
	// fragmented is true if that message was too large to be sure of crossing every link whole.
	fragmented bool
	// missed is true once something has come that was meant as the answer.
	missed bool
}

// settle accepts nil.
func (d *debt) settle() {
	if d != nil {
		d.settled = true
	}
}

// missedBy notes a message that is at fault, unless the answer still comes.
func (d *debt) missedBy(m *Message, path, expected, got string) {
	if !d.missed {
		d.missed, d.Frame, d.From, d.To, d.Name = true, m.Frame, m.From, m.To, strings.Clone(m.method)
		d.Finding.Path, d.Finding.Expected, d.Finding.Got = path, expected, got
	}
}

// owed holds the debts of all clients, oldest first.
type owed struct {
	debts     []*debt
	responses map[transactionKey]*debt
	// lastHeard is when each client that owes something last sent anything.
	lastHeard map[netip.Addr]time.Time
}

func (o *owed) add(m *Message, answer, path, reference string) *debt {
	const largestWhole = 1300 // RFC 3261 18.1.1
	d := &debt{client: m.To.Addr(), fragmented: !m.Stream && len(m.Data) > largestWhole}
	d.Payload, d.User, d.Name = m.Payload, m.user.identity, strings.Clone(m.method)
	d.Data, d.Finding = nil, verdict.Finding{Basis: verdict.Core, Path: path, Expected: answer, Reference: reference}
	if len(o.debts) == maxDebts {
		o.debts[0].settle()
		o.drop()
	}
	o.debts = append(o.debts, d)
	return d
}

// again adds the debt for a control message, or notes that it has been repeated.
func (o *owed) again(slot **debt, m *Message, call *dialog, name, answer, path, reference string) {
	if d := *slot; d != nil && !d.settled {
		d.repeated = d.repeated || d.Name == name && m.Time.Sub(d.Time) > amrwb.FrameTime
		return
	}
	*slot = o.add(m, answer, path, reference)
	(*slot).Name, (*slot).client, (*slot).User = name, call.key.client, call.first.user.identity
}

func (o *owed) heard(client netip.Addr, at time.Time) {
	if len(o.debts) == 0 {
		clear(o.lastHeard)
	} else if len(o.lastHeard) < maxEndpoints {
		o.lastHeard[client] = at
	}
}

// follow takes in a SIP message of either side, or a repeat of one.
func (o *owed) follow(m *Message) {
	key := m.transaction()
	if m.Sender == Client {
		o.heard(m.From.Addr(), m.Time)
	}
	switch {
	case m.Sender == Client && m.method == "ACK":
		o.settle(transactionKey{client: key.client, callID: key.callID}) // one with a wrong CSeq has its own finding
	case m.Sender == Client && m.method == "BYE" && m.status == 0: // after which it cannot make up for a lost ACK
		if ack := (transactionKey{client: key.client, callID: key.callID}); o.responses[ack] != nil && !o.responses[ack].repeated {
			o.settle(ack)
		}
	case m.Sender == Client && (m.status >= 200 || m.status != 0 && m.method == "INVITE"):
		o.settle(key)
	case m.Sender == Client, m.method == "", m.method == "ACK":
	case m.method == "NOTIFY" && m.Fields.Holds("Event", "reg") && m.Fields.Holds("Subscription-State", "terminated"): // the client may be off by now
	case m.status == 0:
		o.await(key, m, "final response to the "+m.method, "Status-Code", "RFC 3261 8.2.6, 17.2")
	case m.method == "INVITE" && m.success():
		o.await(transactionKey{client: key.client, callID: key.callID}, m, "ACK", "Method", "RFC 3261 13.2.2.4")
	}
}

func (o *owed) await(key transactionKey, m *Message, answer, path, reference string) {
	if d := o.responses[key]; d != nil {
		d.repeated = true
	} else if !m.Repeat {
		d = o.add(m, answer, path, reference)
		if d.key = key.owned(); m.status != 0 {
			d.Name = strconv.Itoa(m.status) + " to " + d.Name
		}
		o.responses[d.key] = d
	}
}

func (o *owed) settle(key transactionKey) {
	o.responses[key].settle()
	delete(o.responses, key)
}

func (o *owed) drop() {
	if d := o.debts[0]; o.responses[d.key] == d {
		delete(o.responses, d.key)
	}
	o.debts[0] = nil
	o.debts = o.debts[1:]
}

// Overdue returns, once, the answers that can no longer come.
func (h *History) Overdue(now time.Time) []Missing { return h.collect(now, patience) }

// Forgive forgets what is owed, so that one case's loose ends do not reach into the next.
func (h *History) Forgive() {
	for _, d := range h.owed.debts {
		d.settle()
	}
	h.collect(time.Time{}, 0)
}

// End returns the answers that are missing when the capture or the network ends
// at that time, and that have had ss_step_timeout to come.
func (h *History) End(now time.Time) []Missing {
	missing := h.collect(now, min(patience, h.pixit.StepTimeout))
	for _, d := range h.owed.debts {
		if d.missed && !d.settled {
			missing = append(missing, h.missing(d, now))
		}
	}
	return missing
}

func (h *History) collect(now time.Time, limit time.Duration) (missing []Missing) {
	for o := &h.owed; len(o.debts) > 0 && (o.debts[0].settled || now.Sub(o.debts[0].Time) >= limit); o.drop() {
		if d := o.debts[0]; !d.settled {
			missing = append(missing, h.missing(d, now))
		}
	}
	return missing
}

// missing fails a client only if neither a loss nor its leaving explains the silence.
func (h *History) missing(d *debt, now time.Time) Missing {
	d.settle()
	f := &d.Finding
	if f.Severity = verdict.Failure; d.missed {
		return d.Missing
	}
	f.Expected, f.Got = fmt.Sprintf("the client's %s", f.Expected), fmt.Sprintf("none in %s", min(now.Sub(d.Time), patience).Round(time.Second))
	switch {
	case !h.owed.lastHeard[d.client].After(d.Time):
		f.Severity, f.Got = verdict.Warning, f.Got+", nor anything else: the client may have gone"
	case d.fragmented:
		f.Severity, f.Got = verdict.Warning, f.Got+"; the network's message was over 1,300 bytes, and a link may have dropped its IP fragments"
	case !d.repeated && (!h.live || !d.Stream):
		f.Severity, f.Got = verdict.Warning, f.Got+"; the network did not ask again, so a packet may have been lost"
	}
	return d.Missing
}
