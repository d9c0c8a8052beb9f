package history

import (
	"net/netip"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
)

// alertState is a state of the client's emergency alert, other than MEA 1: no-alert.
type alertState string

const (
	confirmPending alertState = "MEA 2: emergency-alert-confirm-pending"
	initiated      alertState = "MEA 3: emergency-alert-initiated"
	cancelPending  alertState = "MEA 4: emergency-alert-cancel-pending"
)

// alertSureFor is how long the state is relied on. Later, the MESSAGE may have
// timed out, a capture may have had a gap, or the user may have reset the device.
const alertSureFor = patience / 2

// alert is one that the client has raised or cancelled by MESSAGE (TS 24.379
// 12.1.1). It is forgotten as soon as anything may have ended it.
type alert struct {
	state   alertState
	group   string
	client  netip.Addr
	request *stored
	at      time.Time
	// early is a call that raised the alert again while a capture showed no response.
	early *debt
}

// alerted takes in a request of either side. A call may raise an alert only in state MEA 1.
func (h *History) alerted(m *Message, r *registration) {
	if r == nil || r.alert == nil && m.Class.Procedure != classify.Alert {
		return
	}
	a, info := r.alert, m.Fields.First("body/mcptt-info")
	raises, group := info.Holds("alert-ind", "true"), info.Text("mcptt-request-uri")
	switch {
	case m.Class.Procedure == classify.Alert:
		r.alert = nil
		if raises && group != "" {
			r.alert = &alert{state: confirmPending, group: strings.Clone(group), client: m.From.Addr(), request: h.store(m), at: m.Time}
		} else if a != nil && a.state == initiated && info.Holds("alert-ind", "false") && !info.Has("originated-by") {
			r.alert = &alert{state: cancelPending, group: a.group, client: a.client, request: h.store(m), at: m.Time}
		}
	case m.Sender == Network && raises && info.Holds("alert-ind-rcvd", "true"): // the receipt of the alert
	case m.Sender == Client && raises:
		overtaken := m.Stream != a.request.stream && a.state != cancelPending
		if overtaken || m.Time.Sub(a.at) > alertSureFor || group != a.group || m.From.Addr() != a.client {
			r.alert = nil
			return
		}
		f := verdict.Finding{
			Severity: verdict.Failure, Basis: verdict.Core, Reference: "TS 24.379 6.2.8.1.1", Path: "body/mcptt-info/alert-ind",
			Expected: "false or absent, because the alert state is " + string(a.state), Got: "true",
		}
		if a.state == confirmPending && !h.live { // the capture may have lost a refusal
			a.early = &debt{Missing: Missing{Payload: m.Payload, Name: strings.Clone(m.method), Finding: f}, missed: true}
			a.early.Data = nil
			return
		}
		f.Span = info.First("alert-ind").Span
		m.Noticed, r.alert = append(m.Noticed, f), nil
	case m.method == "REGISTER", info.Has("alert-ind"), info.Has("alert-ind-rcvd"), info.Has("emergency-ind"), info != nil && info.Broken:
		r.alert = nil
	}
}

// alertAnswered takes in either side's final response to a MESSAGE, which is nil if it was not seen.
func (h *History) alertAnswered(m *Message, r *registration, request *stored) {
	switch a := r.alert; {
	case a == nil:
	case request == nil, request == a.request && !m.success():
		r.alert = nil
	case request == a.request && a.early != nil:
		h.owed.debts, r.alert = append(h.owed.debts, a.early), nil
	case request == a.request && a.state == confirmPending:
		a.state = initiated
	}
}
