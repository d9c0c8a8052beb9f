package history

import (
	"slices"
	"strings"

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

// instructed takes in what a request from the network asks the client to report.
func (o *Observer) instructed(request *Message) {
	location, mbms := request.Fields.First("body/location-info"), request.Fields.First("body/mbms-usage-info")
	if location == nil && mbms == nil {
		return
	}
	r := o.registrationOf(request)
	if r == nil {
		return
	}
	if tmgis := mbms.Texts("announcement/TMGI"); tmgis != nil {
		r.issue("announced-tmgis", tmgis...)
	}
	if id := location.Text("Request/@RequestId"); id != "" {
		r.issue("issued-requests", id)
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
