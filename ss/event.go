package ss

import (
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
)

// Event is a kind of message that a case can wait for. It is as loose as it
// can be, so that a faulty message is taken and judged, and not waited for in
// vain. Its methods return a changed copy.
type Event struct {
	name    string
	path    string // of the finding when it does not come
	clause  string // that calls for it, if that is the same in every case
	matches func(*Message) bool
	timeout time.Duration
	then    func(*Message)
	// first marks the device's first sign of life. Without it there may be no
	// device at all, which is no fault of a client.
	first bool
}

// Request is any request with that method, except one for MCData, MCVideo or a
// functional alias. The network answers those by itself.
func Request(method string) Event {
	return Event{name: method, path: "Method", matches: func(m *Message) bool {
		return m.in.IsRequest() && m.in.SIP.First("Method").Value == method && !m.in.Class.Service.Other()
	}}
}

// The client's requests.
var (
	INVITE    = Request("INVITE").Where("", ofCall)
	BYE       = Request("BYE").Where("", ofCall)
	CANCEL    = Request("CANCEL")
	MESSAGE   = Request("MESSAGE")
	PUBLISH   = Request("PUBLISH")
	SUBSCRIBE = Request("SUBSCRIBE")
	// ACK is the one for a 2xx. The transaction layer takes any other.
	ACK = Request("ACK").Where("", func(m *Message) bool { return m.in.SIP.Answered().Success() && ofCall(m) }).under("RFC 3261 13.2.2.4")
	// REGISTER starts or refreshes a registration, and Deregistration ends it.
	// The network answers a query for the bindings by itself.
	REGISTER       = Request("REGISTER").Where("", func(m *Message) bool { return !deregisters(m) && !classify.Queries(m.in.Fields) }).under("TS 24.229 5.1.1")
	Deregistration = Request("REGISTER").Where("with a lifetime of 0", deregisters).under("TS 24.229 5.1.1.6")
)

func (e Event) under(clause string) Event {
	e.clause = clause
	return e
}

func deregisters(m *Message) bool { return classify.Lifetime(m.in.Fields) == 0 }

// FirstREGISTER is the REGISTER of a device that has been switched on. It may
// take ue_boot_timeout, and without it the case is inconclusive.
var FirstREGISTER = func() Event {
	e := REGISTER
	e.first = true
	return e
}()

// Response is the final response to any request of the network's with that method.
func Response(method string) Event {
	return Event{name: "final response to the " + method, path: "Status-Code", clause: "RFC 3261 8.2.6", matches: func(m *Message) bool {
		return m.in.IsResponse() && m.in.SIP.Outgoing.Method == method && m.in.SIP.Code().Final()
	}}
}

// Where narrows the event to messages that pass a test. The description
// follows the event's name in a time-out's finding.
func (e Event) Where(description string, test func(*Message) bool) Event {
	wider := e.matches
	e.matches = func(m *Message) bool { return wider(m) && test(m) }
	if description != "" {
		e.name += " " + description
	}
	return e
}

// Having narrows the event to messages that have a field, with one of the
// values if any are given.
func (e Event) Having(path string, values ...string) Event {
	description := "with " + path
	if len(values) > 0 {
		description = fmt.Sprintf("with %s %s", path, values[0])
	}
	return e.Where(description, func(m *Message) bool {
		if has := m.Has(path); !has || len(values) == 0 {
			return has
		}
		return slices.ContainsFunc(values, func(value string) bool { return m.in.Fields.Holds(path, value) })
	})
}

// Within sets how long the event may take, in place of ss_step_timeout.
func (e Event) Within(timeout time.Duration) Event {
	e.timeout = timeout
	return e
}

// Then sets the steps to take as soon as the event has come.
func (e Event) Then(steps func(*Message)) Event {
	e.then = steps
	return e
}
