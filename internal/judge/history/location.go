package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxIssued is how many identifiers of one kind are remembered for a client.
const maxIssued = 100

// issue adds to a value. Contexts share the old list, so it is never changed.
func (r *registration) issue(name string, ids ...string) {
	if r.issued == nil {
		r.issued = map[string][]string{}
	}
	list := append([]string{}, r.issued[name]...)
	for _, id := range ids {
		if !slices.Contains(list, id) {
			list = append(list, strings.Clone(id))
		}
	}
	r.issued[name] = list[max(0, len(list)-maxIssued):]
}

const reportPath = "body/location-info/Report"

// locationRequest is a request for a report (TS 24.379 13.2.3).
type locationRequest struct {
	id   string
	debt *debt
}

// settle accepts nil.
func (l *locationRequest) settle() {
	if l != nil {
		l.debt.settle()
	}
}

// offerIssued gives the tables what the client has been told to report. A device
// may store that through a power cycle, so only our own network can say "nothing".
func (r *registration) offerIssued(m *Message, live bool) {
	if live {
		for _, name := range []string{"issued-triggers", "issued-requests", "location-content", "emergency-location-content", "announced-tmgis"} {
			m.Context.Values[name] = nil
		}
	}
	maps.Copy(m.Context.Values, r.issued)
	if r.reporting.offered != nil {
		for name := range contents {
			delete(m.Context.Values, name)
		}
	}
	if requests, known := m.Context.Values["issued-requests"]; known {
		m.Context.Values["latest-request"] = requests[max(0, len(requests)-1):]
	}
}

// reported takes in the location report of a client's request, if it has one. One that names
// neither a request nor a trigger may have been volunteered, so it is at fault only if no other follows.
func (r *registration) reported(m *Message) {
	report := m.Fields.First(reportPath)
	id, asked := report.Text("@ReportID"), time.Time{}
	if r.request != nil && id == r.request.id {
		asked = r.request.debt.Time
	}
	if t := &r.reporting; report != nil && len(t.withdrawn) > 0 && t.offered == nil && m.Time.Sub(t.accepted) > patience {
		r.issued["issued-triggers"], t.withdrawn = without(r.issued["issued-triggers"], t.withdrawn), nil
	}
	switch r.reporting.timed(m, report, asked); {
	case report == nil, r.request == nil:
	case id == r.request.id || id != "" && !slices.Contains(r.issued["issued-requests"], id):
		m.value("answers-request", "true")
		r.request.settle()
		r.request = nil
	case id == "" && !report.Has("TriggerId") && m.Class.Procedure == classify.LocationReport:
		r.request.debt.missedBy(m, reportPath+"/@ReportID", r.request.id+", because that was the RequestId", "a report with no such attribute, and none other")
	}
}

// instructed takes in what a request from the network asks the client to report, or says of its alert.
func (h *History) instructed(request *Message) {
	location, mbms := request.Fields.First("body/location-info"), request.Fields.First("body/mbms-usage-info")
	if location == nil && mbms == nil && !request.Fields.Has("body/mcptt-info") {
		return
	}
	r := h.registrationOf(request)
	if r == nil {
		return
	}
	h.alerted(request, r)
	if tmgis := mbms.Texts("announcement/TMGI"); tmgis != nil {
		r.issue("announced-tmgis", tmgis...)
	}
	if id := location.Text("Request/@RequestId"); id != "" {
		r.issue("issued-requests", id)
		r.request.settle()
		r.request = &locationRequest{strings.Clone(id), h.owed.add(request, "location report", "Method", "TS 24.379 13.3.4.2")}
	}
	configuration := location.First("Configuration")
	if configuration == nil {
		return
	}
	if r.reporting.offered != nil { // what became of the one before is not known
		r.forgetConfiguration(h.live)
	}
	ids, withdrawn := triggers(configuration), r.reporting.withdrawn
	issued, known := r.issued["issued-triggers"]
	if isFull(configuration) {
		withdrawn = issued
	}
	if known || h.live || isFull(configuration) { // an Update alone does not show which triggers there are
		r.issue("issued-triggers", ids...)
	}
	r.reporting = reporting{offered: h.store(request), withdrawn: without(withdrawn, ids)}
}

func without(ids, these []string) []string {
	return slices.DeleteFunc(slices.Clone(ids), func(id string) bool { return slices.Contains(these, id) })
}

// forgetConfiguration keeps the triggers of our own network, which has seen them all.
func (r *registration) forgetConfiguration(live bool) {
	r.reporting = reporting{}
	maps.DeleteFunc(r.issued, func(name string, _ []string) bool { return contents[name] != "" || name == "issued-triggers" && !live })
}

func isFull(configuration *field.Node) bool { return configuration.Text("@ConfigScope") != "Update" }

// contents are the elements of a configuration that say what to report, by template value.
var contents = map[string]string{
	"location-content": "NonEmergencyLocationInformation", "emergency-location-content": "EmergencyLocationInformation",
}

// reporting is what the latest location configuration says of when to report.
type reporting struct {
	// offered is the configuration until the client accepts it. A report may cross it until then.
	offered  *stored
	accepted time.Time
	// withdrawn are the triggers that it has replaced. One may have fired before,
	// so they stand until a report has come that cannot have crossed it.
	withdrawn []string

	interval, period    time.Duration
	periodic, groupCall string // TriggerIds
	// last is when the last report was seen. It may have been a retransmission,
	// so the timers are only sure to have started after started.
	last, started time.Time
	// unridden is true if a call has since been made that could have carried a report.
	unridden bool
}

// configured takes in the client's final response to a MESSAGE, which is nil if it was not seen.
func (h *History) configured(m *Message, r *registration, request *stored) {
	if request == nil && !h.live { // it may have been a configuration
		r.forgetConfiguration(false)
	}
	if request == nil || request != r.reporting.offered {
		return
	}
	if !m.success() {
		r.reporting = reporting{}
		return
	}
	r.reporting.offered, r.reporting.accepted = nil, m.Time
	configuration, t := h.recall(request).First("body/location-info/Configuration"), &r.reporting
	for name, element := range contents {
		content := configuration.First(element)
		if content != nil || isFull(configuration) {
			delete(r.issued, name)
			r.issue(name)
		}
		if content != nil {
			for _, wanted := range content.Children {
				r.issue(name, wanted.Name)
			}
		}
	}
	t.interval = seconds(configuration.First("NonEmergencyLocationInformation/minimumIntervalLength"))
	t.groupCall = strings.Clone(configuration.Text("TriggeringCriteria/McpttSignallingEvent/GroupCallNonEmergency/@TriggerId"))
	periodic, all := configuration.First("TriggeringCriteria/PeriodicReport"), triggers(configuration)
	id := periodic.Text("@TriggerId")
	if i := slices.Index(all, id); i >= 0 && isFull(configuration) && !slices.Contains(all[i+1:], id) { // no other trigger has its ID
		t.periodic, t.period = strings.Clone(id), seconds(periodic)
	}
}

// seconds returns 0 for what is absent or cannot be read.
func seconds(n *field.Node) time.Duration {
	if n == nil {
		return 0
	}
	count, err := strconv.ParseUint(n.Value, 10, 31)
	if err != nil {
		return 0
	}
	return time.Duration(count) * time.Second
}

// timed takes in a client's request, and judges when a triggered report has come.
// asked is when the request that it answers was sent, if there is one.
func (t *reporting) timed(m *Message, report *field.Node, asked time.Time) {
	switch {
	case t.accepted.IsZero():
		return
	case m.method == "REGISTER", report != nil && !report.Holds("@ReportType", "NonEmergency"):
		// The client may have restarted, or an emergency has timers of its own.
		t.last, t.started, t.unridden = time.Time{}, time.Time{}, false
		return
	case report == nil:
		if t.groupCall != "" && m.Class.Procedure == classify.Call && m.Time.Sub(cmp.Or(t.last, t.accepted)) > t.interval {
			t.unridden = true
		}
		return
	}
	alone := m.Class.Procedure == classify.LocationReport
	if alone && report.Has("TriggerId") && !report.Has("@ReportID") {
		if t.period > t.interval && slices.Contains(report.Texts("TriggerId"), t.periodic) {
			t.await(m, "the period", t.period)
		} else {
			t.await(m, "the minimum interval", t.interval)
		}
		if t.unridden && slices.Contains(report.Texts("TriggerId"), t.groupCall) {
			// A client may argue that the trigger fired just after its request.
			m.Noticed = append(m.Noticed, verdict.Finding{
				Severity: verdict.Warning, Basis: verdict.Unconfirmed, Reference: "TS 24.379 13.3.4.2", Path: "body/location-info",
				Expected: "the report in the INVITE that fired its trigger", Got: "a MESSAGE of its own",
			})
		}
	}
	t.last, t.unridden = m.Time, false
	// Only reports that come by themselves cannot overtake each other (RFC 3428 8).
	if sent := cmp.Or(asked, m.Time.Add(-patience)); alone && sent.After(t.accepted) && sent.After(t.started) {
		t.started = sent
	}
}

// await fails a report that a timer should have held back, or warns if a loss would explain it.
func (t *reporting) await(m *Message, name string, timer time.Duration) {
	least := timer - timer/10 // a client's timer may run short
	if t.last.IsZero() || m.Time.Sub(t.last) >= least {
		return
	}
	f := verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "TS 24.379 13.3.4.1, 13.3.4.2", Path: "Method",
		Expected: fmt.Sprintf("no triggered report until %s, %s, has passed since the last report", name, timer),
		Got:      fmt.Sprintf("one after %s", m.Time.Sub(t.last).Round(time.Millisecond)),
	}
	if t.started.IsZero() || m.Time.Sub(t.started) >= least {
		f.Severity, f.Got = verdict.Warning, f.Got+"; the last report may have been delayed on its way"
	}
	m.Noticed = append(m.Noticed, f)
}

func triggers(n *field.Node) (ids []string) {
	for _, child := range n.Children {
		if child.Name == "@TriggerId" {
			ids = append(ids, child.Value)
		}
		ids = append(ids, triggers(child)...)
	}
	return ids
}
