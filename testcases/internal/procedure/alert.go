package procedure

import . "github.com/mcptt-ss/mcptt-ss/ss"

// AlertMessage is any MESSAGE but a report that a client sends of its own accord.
var AlertMessage = MESSAGE.Where("with an alert", func(m *Message) bool {
	solicited := m.Has(TriggerPath) || m.Has("body/location-info/Report/@ReportID")
	location := m.Has("body/location-info") && (solicited || !m.Has("body/mcptt-info"))
	return m.Has("body/mcptt-info/alert-ind") || !location && !m.Has("body/mbms-usage-info")
})
