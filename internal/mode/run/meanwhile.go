package run

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// retransmission is the network's note on a message that it has seen before.
const retransmission = "retransmission"

// Meanwhile tells all that the client sent during a wait in vain that began at
// since, what was waiting for a step already, and what was wanted but came too soon.
func (x *Execution) Meanwhile(since time.Time, wanted func(*Message) bool) []string {
	var kinds []string
	counts, told := map[string]int{}, map[*wirelog.Entry]bool{}
	add := func(kind string) {
		if counts[kind]++; counts[kind] == 1 {
			kinds = append(kinds, kind)
		}
	}
	for _, m := range x.passedOver {
		if wanted(m) {
			add(m.String() + " that came before the user acted")
		}
	}
	for _, m := range x.Backlog {
		told[m.Entry] = true
		add(m.described())
	}
	for _, e := range x.wire.since(since) {
		switch {
		case told[e] || e.Direction != reports.FromClient || e.Plane == transport.Sealed:
		case e.Note == retransmission:
			add("a repeat of the " + e.Summary)
		case e.Summary == "RTP":
			add("speech in RTP")
		case e.Unlisted:
			add("RTCP or a keep-alive on a media port")
		case e.Note != "":
			add(e.Summary + " (" + e.Note + ")")
		default:
			add(e.Summary)
		}
	}
	for i, kind := range kinds {
		if counts[kind] > 1 {
			kinds[i] = fmt.Sprintf("%s (%d times)", kind, counts[kind])
		}
	}
	if most := 8; len(kinds) > most {
		return append(kinds[:most], fmt.Sprintf("%d more kinds of message", len(kinds)-most))
	}
	return kinds
}

// described names a message with what may have kept a step from taking it.
func (m *Message) described() string {
	text := m.String()
	if m.SIP != nil && m.SIP.Kind == stack.Stray {
		text += " whose Call-ID and CSeq fit no request"
	}
	if faults := m.Fields.Faults; len(faults) > 0 {
		text += fmt.Sprintf(" (%s: expected %s, got %s)", faults[0].Path, faults[0].Expected, faults[0].Got)
	}
	return text
}

// Unheard describes a request that the client is still repeating although each
// copy has had its final response, or returns "".
func (x *Execution) Unheard(since time.Time) string {
	const longestGap = 5 * time.Second // over T2 (RFC 3261 17.1.2.2)
	var last *wirelog.Entry
	var repeats int
	var answer string
	for _, e := range x.wire.since(since) {
		switch {
		case e.Plane != transport.Signalling:
		case e.Direction == reports.FromClient && isRepeatedRequest(e):
			if last == nil || !bytes.Equal(last.Data, e.Data) {
				repeats, answer = 0, ""
			}
			last, repeats = e, repeats+1
		case last == nil:
		case e.Direction == reports.FromClient && e.Fields.Text("Call-ID") == last.Fields.Text("Call-ID"): // it has moved on
			last = nil
		case e.Direction == reports.ToClient && isFinalResponse(e) && bytes.Contains(e.Data, []byte(last.Fields.Text("Call-ID"))):
			answer = fmt.Sprintf("%s, sent to %s", e.Summary, e.Remote)
		}
	}
	if last == nil || repeats < 2 || answer == "" || time.Since(last.Time) > max(longestGap, last.Time.Sub(since)+time.Second) {
		return ""
	}
	return fmt.Sprintf("it repeated its %s %d times in spite of the %s", last.Summary, repeats, answer)
}

func isFinalResponse(e *wirelog.Entry) bool {
	return bytes.HasPrefix(e.Data, []byte("SIP/2.0 ")) && !bytes.HasPrefix(e.Data, []byte("SIP/2.0 1"))
}

// since returns the entries from that time on, listed or not, in order.
func (l *caseLog) since(t time.Time) []*wirelog.Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	entries := slices.DeleteFunc(slices.Clone(l.entries), func(e *wirelog.Entry) bool { return e.Time.Before(t) })
	slices.SortStableFunc(entries, byTime)
	return entries
}
