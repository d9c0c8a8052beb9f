package classify

import (
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Service is whose request it is. Several services share a UE's registration,
// and MCPTT's event packages (TS 24.379 7.1). Tables know its text as the value "service".
type Service string

// The services.
const (
	MCPTT           Service = "mcptt"
	MCData          Service = "mcdata"
	MCVideo         Service = "mcvideo"
	FunctionalAlias Service = "functional-alias"
	// Presence is a request in the presence package that shows no sign of any of those.
	Presence Service = "presence"
)

// Other reports whether a request says that it is for another service than MCPTT's own procedures.
func (s Service) Other() bool { return s == MCData || s == MCVideo || s == FunctionalAlias }

const (
	icsiPrefix  = "urn:urn-7:3gpp-service.ims.icsi."
	aliasSpace  = "{urn:3gpp:ns:mcpttPresInfoFA:1.0}"
	requestType = info + "/anyExt/request-type"
)

// ownBodies are the parts that only MCPTT uses.
var ownBodies = []string{info, "body/location-info", "body/mbms-usage-info", "body/affiliation-command"}

// serviceOf takes an MCPTT body or medium to show an MCPTT request that names the wrong service.
func serviceOf(request *field.Message, continues Class) Service {
	if continues.Service != "" {
		return continues.Service
	}
	named, isICSI := strings.CutPrefix(strings.ToLower(request.Text("P-Preferred-Service")), icsiPrefix)
	name, _, _ := strings.Cut(named, ".")
	if service := Service(name); isICSI && (service == MCData || service == MCVideo) &&
		!slices.ContainsFunc(ownBodies, request.Has) && !hasFloorControl(request) {
		return service
	}
	return MCPTT
}

// serviceOfState tells apart the users of an event package. A request without a
// body, such as a refresh, belongs to the service of what it continues.
func serviceOfState(request *field.Message, continues Class) Service {
	event := Event(request)
	if continues.Service != "" && !request.Has("body") {
		return continues.Service
	}
	if event != SettingsEvent && event != AffiliationEvent && !request.Has("body/pidf") && !request.Has("body/poc-settings") {
		return MCPTT
	}
	switch service := serviceOf(request, Class{}); {
	case service != MCPTT, event != AffiliationEvent && !request.Has("body/pidf"):
		return service
	case request.Has("body/pidf/" + aliasSpace + "p-id-fa"), request.Has("body/pidf/tuple/status/" + aliasSpace + "functionalAlias"),
		strings.HasPrefix(request.Text(requestType), string(FunctionalAlias)):
		return FunctionalAlias
	case request.Has("body/pidf/tuple/status/affiliation"), request.Has("body/pidf/p-id"):
		return MCPTT
	case continues.Service != "":
		return continues.Service
	case request.Has(info), namesMCPTT(request):
		return MCPTT
	}
	return Presence
}

func namesMCPTT(request *field.Message) bool {
	return request.Holds("P-Preferred-Service", icsiPrefix+string(MCPTT)) ||
		request.Has("Contact/+g.3gpp.mcptt") || request.Has("Accept-Contact/+g.3gpp.mcptt")
}

func hasFloorControl(request *field.Message) bool {
	return strings.EqualFold(request.Text("body/sdp/application/format"), "MCPTT")
}
