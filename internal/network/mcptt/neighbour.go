package mcptt

import (
	"regexp"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// functionalAlias shares the presence package with affiliation (TS 24.379 9A).
const (
	functionalAlias = "functional-alias"
	aliasSpace      = "{urn:3gpp:ns:mcpttPresInfoFA:1.0}"
)

var otherICSI = regexp.MustCompile(`(?i)^urn:urn-7:3gpp-service\.ims\.icsi\.(mcdata|mcvideo)\b`)

// ownBodies are the parts that only MCPTT uses.
var ownBodies = []string{"body/mcptt-info", "body/location-info", "body/mbms-usage-info", "body/affiliation-command"}

// Neighbour names the service that a request is for, if that is another one
// which shares the UE's registration and, for a PUBLISH or a SUBSCRIBE, MCPTT's
// event packages (7.1). Otherwise it returns "".
func Neighbour(request *stack.Message) string {
	if method := request.Method(); (method == "INVITE" || method == "MESSAGE") && !request.Has("To/tag") {
		return otherService(request.Message)
	}
	event := strings.ToLower(request.Text("Event"))
	if event != Settings && event != Affiliation {
		return ""
	}
	m := request.Message
	if request.Dialog != nil && request.Dialog.First != nil {
		m = request.Dialog.First
	}
	if event == Affiliation && (m.Has("body/pidf/"+aliasSpace+"p-id-fa") || m.Has("body/pidf/tuple/status/"+aliasSpace+"functionalAlias") ||
		strings.HasPrefix(m.Text("body/mcptt-info/anyExt/request-type"), functionalAlias)) {
		return functionalAlias
	}
	return otherService(m)
}

// otherService returns "mcdata", "mcvideo" or "". An MCPTT body or medium shows
// an MCPTT request that names the wrong service.
func otherService(m *field.Message) string {
	service := otherICSI.FindStringSubmatch(m.Text("P-Preferred-Service"))
	if service == nil || slices.ContainsFunc(ownBodies, m.Has) || strings.EqualFold(m.Text("body/sdp/application/format"), "MCPTT") {
		return ""
	}
	return strings.ToLower(service[1])
}
