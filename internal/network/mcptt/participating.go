package mcptt

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// This file is the participating function, which stands between a user's client
// and the controlling function of each call.

const (
	icsi     = "urn:urn-7:3gpp-service.ims.icsi.mcptt"
	mcpttTag = "+g.3gpp.mcptt"
	icsiTag  = `+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"`
)

// towardsControlling has what every INVITE to the controlling function has. The
// one server has both functions, under one public service identity.
func towardsControlling(psi string) Relayed {
	out := Relayed{URI: psi}
	out.add("Session-Expires", seconds(usualInterval))
	out.add("Supported", "timer")
	out.add("Contact", "<"+psi+">;"+mcpttTag)
	return out
}

// RelayInvite passes a client's INVITE on to the controlling function (6.3.2.1.3).
func RelayInvite(in Relayed, psi string) Relayed {
	out := towardsControlling(psi)
	out.add("P-Asserted-Service", icsi)
	out.copyHeaders(in, "Accept-Contact", "Reject-Contact", "P-Asserted-Identity",
		"Answer-Mode", "Priv-Answer-Mode", "Resource-Priority", "Privacy")
	out.copyParts(in, SDPType)
	return PopulateBodies(out, in)
}

// ownHeaders are those that a URI may not give (RFC 3261 19.1.5), or that the function writes.
var ownHeaders = []string{
	"via", "from", "to", "call-id", "cseq", "route", "record-route", "contact", "content-length",
	"v", "f", "t", "i", "m", "l", "x", "p-asserted-identity", "p-asserted-service", "session-expires",
}

// InviteForRefer makes the INVITE that a client's REFER asks for (6.3.2.1.4),
// and returns the URI referred to, without its headers. That is in Refer-To, or
// in the resource list to which a cid URL there points.
func InviteForRefer(in Relayed, psi string) (out Relayed, target string) {
	target = addressIn(in.Header("Refer-To"))
	if strings.HasPrefix(strings.ToLower(target), "cid:") {
		target = in.Part(ResourceListsType).Fields().Text("list/entry/@uri")
	}
	uri, _ := sipuri.Parse(target) // one that cannot be read has no headers
	out = towardsControlling(psi)
	out.add("P-Asserted-Service", icsi)
	out.copyHeaders(in, "P-Asserted-Identity")
	body, bodyType := "", InfoType
	for _, h := range uri.Headers {
		switch name := strings.ToLower(h.Name); {
		case name == "body":
			body = h.Value
		case name == "content-type" || name == "c":
			bodyType = h.Value
		case !slices.Contains(ownHeaders, name) && !strings.ContainsAny(name, ": \t\r\n\x00"):
			out.add(h.Name, templates.OneLine(h.Value))
		}
	}
	embedded := Relayed{Parts: partsOf(scan.Body([]byte(body), bodyType, scan.Options{}))}
	out.copyParts(embedded, SDPType)
	if host := strings.IndexByte(target, '@') + 1; uri.Headers != nil {
		target = target[:host+strings.IndexByte(target[host:], '?')]
	}
	return PopulateBodies(out, embedded), target
}

// Session names the dialog between the participating and controlling functions.
type Session struct{ Identity, CallID, FromTag, ToTag string }

// RelayReinvite passes a client's re-INVITE on, in its session (6.3.2.1.9).
func RelayReinvite(in Relayed, psi string, session Session) Relayed {
	out := towardsControlling(psi)
	out.URI = session.Identity
	out.add("Call-ID", session.CallID)
	out.add("From", "<"+psi+">;tag="+session.FromTag)
	out.add("To", "<"+psi+">;tag="+session.ToTag)
	out.copyHeaders(in, "P-Asserted-Identity", "Resource-Priority")
	out.copyParts(in, SDPType)
	return PopulateBodies(out, in)
}

// InviteTowardsClient passes an INVITE on to the client with that public user
// identity (6.3.2.2.3). What the clause does not name is kept as it came.
func InviteTowardsClient(in Relayed, identity string) Relayed {
	out := in.clone()
	out.URI = identity
	interval, _, _ := strings.Cut(in.Header("Session-Expires"), ";")
	out.set("Session-Expires", cmp.Or(interval, seconds(usualInterval)))
	out.support("timer", "tdialog")
	contact := in.Header("Contact")
	parameters := stack.Parameters(contact)
	for _, tag := range []string{mcpttTag, icsiTag, "isfocus"} {
		name, _, _ := strings.Cut(tag, "=")
		if !slices.ContainsFunc(parameters, func(p stack.Parameter) bool { return p.Named(name) }) {
			contact += ";" + tag
		}
	}
	out.set("Contact", contact)
	out.set("P-Called-Party-ID", "<"+identity+">")
	return WithoutLocationOrders(out)
}

// MessageTowardsClient passes a MESSAGE on to the client with that public user
// identity (6.3.2.2.7). Its headers and bodies are kept as they came.
func MessageTowardsClient(in Relayed, identity string) Relayed {
	out := in.clone()
	out.URI = identity
	return WithoutLocationOrders(out)
}

// Deliver passes a MESSAGE of the controlling function on to a registered client.
func (s *Server) Deliver(c *Client, message Relayed) *stack.Outgoing {
	return s.stack.Send(s.newDialog(c), "MESSAGE", MessageTowardsClient(message, c.PublicID).Content(), nil)
}

// PopulateBodies copies the XML bodies that out does not have yet (6.3.2.2.9).
func PopulateBodies(out, in Relayed) Relayed {
	out.Parts = slices.Clone(out.Parts)
	out.copyParts(WithoutLocationOrders(in), InfoType, LocationType, ResourceListsType)
	return out
}

// WithoutLocationOrders removes a location Request or Configuration, which only
// a user's own participating function may send it (13.2.5).
func WithoutLocationOrders(in Relayed) Relayed {
	orders := func(p Part) bool {
		return p.Type == LocationType && (p.Fields().Has("Request") || p.Fields().Has("Configuration"))
	}
	if slices.ContainsFunc(in.Parts, orders) {
		in.Parts = slices.DeleteFunc(slices.Clone(in.Parts), orders)
	}
	return in
}
