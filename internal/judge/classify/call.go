package classify

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// SessionType is the path of the field from which TypeOf reads.
const SessionType = info + "/session-type"

var callTypes = []callkind.Type{callkind.Prearranged, callkind.Chat, callkind.Private, callkind.FirstToAnswer, callkind.AmbientListening}

// TypeOf returns the type of the call that an INVITE or a REFER asks for. With a
// wrong or missing session-type, an INVITE's list of callees still shows what was meant.
func TypeOf(request *field.Message) callkind.Type {
	declared := request.First(SessionType)
	for _, t := range callTypes {
		if declared.Is(string(t)) {
			return t
		}
	}
	if request.Has("body/resource-lists") && !request.Has("Refer-To") {
		return callkind.Private
	}
	return callkind.Prearranged
}

// Target returns the group or the user that a request for a call names, and the path of that name.
func Target(request *field.Message) (target, path string) {
	switch {
	case request.Has("Refer-To"):
		path = "referred"
	case TypeOf(request).OfGroup():
		path = info + "/mcptt-request-uri"
	default:
		path = "body/resource-lists/list/entry/@uri"
	}
	return request.Text(path), path
}

// CallOf returns the kind of call that an INVITE or a REFER starts.
func CallOf(request *field.Message) callkind.Kind {
	k := callkind.Kind{Type: TypeOf(request), Priority: callkind.Normal, Broadcast: request.Holds(info+"/broadcast-ind", "true"), FloorControl: true}
	if k.Type.OfGroup() {
		k.Group, _ = Target(request)
	}
	return Changed(k, request)
}

// Changed returns what a call becomes if a request in it is accepted.
func Changed(k callkind.Kind, request *field.Message) callkind.Kind {
	if offer := request.First("body/sdp"); offer != nil {
		k.FloorControl = offer.Has("application") && !offer.Has("application/fmtp/mc_no_floor_ctrl")
	}
	switch asked := request.First(info); {
	case asked.Holds("emergency-ind", "true"):
		k.Priority = callkind.Emergency
	case asked.Holds("imminentperil-ind", "true"):
		k.Priority = callkind.ImminentPeril
	case k.Priority == callkind.Emergency && asked.Holds("emergency-ind", "false"),
		k.Priority == callkind.ImminentPeril && asked.Holds("imminentperil-ind", "false"):
		k.Priority = callkind.Normal
	}
	return k
}

// Commencement returns how an INVITE or a REFER asks for its call to be answered.
func Commencement(request *field.Message) callkind.Commencement {
	headers := request.Node
	if referred := request.First("referred"); referred != nil {
		headers = referred
	}
	switch {
	case headers.Holds("Priv-Answer-Mode", "Auto"):
		return callkind.ForcedAuto
	case headers.Holds("Answer-Mode", "Manual"):
		return callkind.Manual
	}
	return ""
}
