package mcptt

import (
	"errors"

	"github.com/beevik/etree"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// This file is a partner system, whose non-controlling function serves a group
// that another system's call includes.

// SessionIdentity returns a new MCPTT session identity of the function at a URI.
func SessionIdentity(function string) string {
	return "sip:session-" + stack.NewToken() + "@" + sipuri.HostOf(function)
}

// InviteAsNonControlling invites one member of the group that an INVITE is for (6.3.4.1.2).
func InviteAsNonControlling(c compose.Composer, in Relayed, user string) Relayed {
	values := compose.Values{}.Set("contact", SessionIdentity(in.URI)).Set("function", in.URI).Set("session-expires", seconds(usualInterval))
	out := rendered(c, c.PIXIT.ServerURI, "send-invite-non-controlling", values)
	out.copyHeaders(in, "Referred-By", "Privacy", "Answer-Mode", "Priv-Answer-Mode", "Resource-Priority")
	out.copyParts(in, SDPType)
	info, err := readdressed(in.Part(InfoType), user)
	if err != nil {
		c.Failed(err)
	}
	out.put(newPart(InfoType, info))
	out.copyParts(in, LocationType)
	return out
}

// readdressed returns an mcptt-info with another mcptt-request-uri.
func readdressed(info *Part, user string) ([]byte, error) {
	if document := etree.NewDocument(); info != nil && document.ReadFromBytes(info.Body) == nil {
		if uri := document.FindElement("//mcptt-request-uri/mcpttURI"); uri != nil {
			uri.SetText(user)
			return document.WriteToBytes()
		}
	}
	return nil, errors.New("send-invite gives a partner system no mcptt-request-uri")
}

// RefuseWithMembers is the answer of a partner system that leaves the inviting
// to the controlling function, and names a group's members for it (RFC 5318).
func RefuseWithMembers(c compose.Composer, in Relayed, members []string) Relayed {
	values := compose.Values{"member": members}.Set("host", sipuri.HostOf(in.URI)).Set("group", in.Part(InfoType).Fields().Text("mcptt-request-uri"))
	out := rendered(c, "", "send-403-members", values)
	out.Status = 403
	return out
}
