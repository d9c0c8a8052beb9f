package history

import (
	"maps"
	"slices"
	"strings"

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
	if requests, known := m.Context.Values["issued-requests"]; known {
		m.Context.Values["latest-request"] = requests[max(0, len(requests)-1):]
	}
}

// reported takes in a location report. One that names neither a request nor a
// trigger may have been volunteered, so it is at fault only if no other follows.
func (r *registration) reported(m *Message) {
	report := m.Fields.First(reportPath)
	switch id := report.Text("@ReportID"); {
	case r.request == nil:
	case id == r.request.id || id != "" && !slices.Contains(r.issued["issued-requests"], id):
		m.value("answers-request", "true")
		r.request.settle()
		r.request = nil
	case id == "" && !report.Has("TriggerId") && m.Class.Procedure == classify.LocationReport:
		r.request.debt.missedBy(m, reportPath+"/@ReportID", r.request.id+", because that was the RequestId", "a report with no such attribute, and none other")
	}
}

// instructed takes in what a request from the network asks the client to report.
func (h *History) instructed(request *Message) {
	location, mbms := request.Fields.First("body/location-info"), request.Fields.First("body/mbms-usage-info")
	if location == nil && mbms == nil {
		return
	}
	r := h.registrationOf(request)
	if r == nil {
		return
	}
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
	r.issue("issued-triggers", triggers(configuration)...)
	for name, element := range map[string]string{
		"location-content": "NonEmergencyLocationInformation", "emergency-location-content": "EmergencyLocationInformation",
	} {
		if configuration.Text("@ConfigScope") != "Update" {
			delete(r.issued, name)
		}
		r.issue(name)
		for _, content := range configuration.All(element) {
			for _, wanted := range content.Children {
				r.issue(name, wanted.Name)
			}
		}
	}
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
