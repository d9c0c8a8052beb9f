package scan

import "strings"

type content uint8

const (
	unread content = iota
	sdpContent
	xmlContent
	multipartContent
)

// partKind is a body part that has a name.
type partKind struct {
	path      string
	mediaType string
	content   content
	reference string
}

var partKinds = [...]partKind{
	{"body/sdp", "application/sdp", sdpContent, "RFC 4566 8.1"},
	{"body/mcptt-info", "application/vnd.3gpp.mcptt-info+xml", xmlContent, "TS 24.379 F.1"},
	{"body/location-info", "application/vnd.3gpp.mcptt-location-info+xml", xmlContent, "TS 24.379 F.3"},
	{"body/resource-lists", "application/resource-lists+xml", xmlContent, "RFC 4826 8.2.1"},
	{"body/poc-settings", "application/poc-settings+xml", xmlContent, "RFC 4354"},
	{"body/pidf", "application/pidf+xml", xmlContent, "RFC 3863 5.1"},
	{"body/simple-filter", "application/simple-filter+xml", xmlContent, "RFC 4661"},
	{"body/mbms-usage-info", "application/vnd.3gpp.mcptt-mbms-usage-info+xml", xmlContent, "TS 24.379 F.2"},
	{"body/affiliation-command", "application/vnd.3gpp.mcptt-affiliation-command+xml", xmlContent, "TS 24.379 F.4"},
	{"body/conference-info", "application/conference-info+xml", xmlContent, "RFC 4575"},
	{"body/xcap-diff", "application/xcap-diff+xml", xmlContent, "RFC 5874"},
	{"body/signed", "application/vnd.3gpp.mcptt-signed+xml", unread, "TS 24.379 F.6"},
	{"body/mikey", "application/mikey", unread, "RFC 3830"},
	{"body/text", "text/plain", unread, "RFC 2046 4.1"},
}

// partKindOf returns the part that a media type in lower case stands for, and
// false if the type is a draft or misspelt form of that part's.
func partKindOf(mediaType string) (kind partKind, published bool) {
	for i := range partKinds {
		if partKinds[i].mediaType == mediaType {
			return partKinds[i], true
		}
	}
	if stem := typeStem(mediaType); stem != "" {
		for i := range partKinds {
			if partKinds[i].content == xmlContent && typeStem(partKinds[i].mediaType) == stem {
				return partKinds[i], false
			}
		}
	}
	return partKind{path: "body/other"}, true
}

// typeStem drops the pieces of an application subtype in which the drafts
// differ. Sister services' types, such as mcdata-info, keep stems of their own.
func typeStem(mediaType string) string {
	stem, found := strings.CutPrefix(mediaType, "application/")
	if !found {
		return ""
	}
	for _, tree := range [...]string{"vnd.3gpp.", "vdn.3gpp.", "g.3gpp."} {
		if rest, found := strings.CutPrefix(stem, tree); found {
			stem = "3gpp " + strings.TrimPrefix(rest, "mcptt-")
			break
		}
	}
	return strings.TrimSuffix(strings.TrimSuffix(stem, "+xml"), "s")
}

// isDraftType reports whether a change request to TS 24.379 or TS 36.579-1
// spelt a type so.
func isDraftType(mediaType string) bool {
	switch strings.TrimPrefix(mediaType, "application/") {
	case "g.3gpp.mcptt-info+xml", "vnd.3gpp.mcptt-info", "vnd.3gpp.location-info+xml", "vdn.3gpp.location-info+xml", "resource-lists":
		return true
	}
	return false
}
