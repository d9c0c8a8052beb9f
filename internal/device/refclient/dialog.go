package refclient

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const maxForwards = "70"

type dialogID struct{ callID, localTag, remoteTag string }

// dialog holds what a series of requests has in common (RFC 3261 12). Until
// it is confirmed, it serves for requests outside any dialog too.
type dialog struct {
	dialogID
	localURI, remoteURI string
	target              string
	routes              []string
	localSeq, remoteSeq uint32
	preEstablished      bool
}

func (d *device) newDialog(localURI, remoteURI string, routes []string) *dialog {
	callID := token()
	if d.does(wordCallID) {
		callID = "Ab(" + callID + ")/{~}?@[2001:db8::7]"
	}
	return &dialog{
		dialogID: dialogID{callID: callID, localTag: token()},
		localURI: localURI, remoteURI: remoteURI, target: remoteURI, routes: routes,
	}
}

// confirm completes a dialog from the 2xx that creates it (RFC 3261 12.1.2).
func (d *device) confirm(dlg *dialog, response *message) {
	dlg.remoteTag = response.tag("To")
	dlg.retarget(response)
	dlg.routes = response.list("Record-Route")
	slices.Reverse(dlg.routes)
	d.dialogs[dlg.dialogID] = dlg
}

// retarget takes the Contact of a target refresh (RFC 3261 12.2).
func (dlg *dialog) retarget(m *message) {
	if target := addressURI(first(m.list("Contact"))); target != "" {
		dlg.target = target
	}
}

func (d *device) forget(dlg *dialog) { delete(d.dialogs, dlg.dialogID) }

// newRequest builds the next request of a dialog, with the headers that
// TS 24.229 5.1.2A.1 asks of every request.
func (d *device) newRequest(dlg *dialog, method string) *message {
	if dlg.localSeq == 0 && d.does(highCSeq) {
		dlg.localSeq = 1<<30 + rand.Uint32N(1<<29)
	}
	dlg.localSeq++
	m := d.bareRequest(dlg, method, dlg.localSeq)
	d.addSecurity(m)
	m.add("P-Access-Network-Info", d.accessNetwork())
	return m
}

// newACK builds the ACK of a 2xx (RFC 3261 13.2.2.4).
func (d *device) newACK(dlg *dialog, invite *message) *message {
	number, _ := invite.cseq()
	return d.bareRequest(dlg, "ACK", number)
}

func (d *device) bareRequest(dlg *dialog, method string, number uint32) *message {
	m := &message{method: method, uri: dlg.target}
	m.add("Via", d.via())
	for _, route := range dlg.routes {
		m.add("Route", route)
	}
	m.add("Max-Forwards", maxForwards)
	m.add("From", fmt.Sprintf("<%s>;tag=%s", dlg.localURI, dlg.localTag))
	to := "<" + dlg.remoteURI + ">"
	if dlg.remoteTag != "" {
		to += ";tag=" + dlg.remoteTag
	}
	m.add("To", to)
	m.add("Call-ID", dlg.callID)
	m.add("CSeq", fmt.Sprintf("%d %s", number, method))
	return m
}

// accessNetwork names the serving cell, in tracking area 1 (TS 24.229 7.2A.4.3).
func (d *device) accessNetwork() string {
	cell := d.here().cell
	return fmt.Sprintf("3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=%s%s0001%07X", cell.MCC, cell.MNC, cell.ID)
}

const (
	icsi     = "urn:urn-7:3gpp-service.ims.icsi.mcptt"
	mcpttTag = "+g.3gpp.mcptt"
	icsiTag  = `+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"`
	// featureTags follow the URI in a Contact (TS 24.379 7.2.1).
	featureTags = ";" + mcpttTag + ";" + icsiTag + ";audio"

	acceptedTypes = typeSDP + ", " + typeInfo
)

const omitPCSCFRoute faultName = "omit-pcscf-route"

const (
	highCSeq       habitName = "high-cseq"
	wordCallID     habitName = "word-call-id"
	viaKeep        habitName = "via-keep"
	namedTransport habitName = "named-transport"
	furtherTags    habitName = "further-feature-tags"
)

// routingProcedure addresses initial requests (TS 24.229 5.1.2A.1.1).
func routingProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitPCSCFRoute: "Route does not start with the P-CSCF (TS 24.229 5.1.2A.1.1)",
	}, habits: map[habitName]habit{
		highCSeq:       {"the first CSeq of a dialog is a large random number", "RFC 3261 8.1.1.5; MCOP"},
		wordCallID:     {"a Call-ID has capitals, punctuation and a host", "RFC 3261 25.1"},
		viaKeep:        {"Via has the keep parameter", "RFC 6223 4.3"},
		namedTransport: {"the Contact and the first Route name their transport, even UDP", "RFC 3261 19.1.1; MCOP, in its Contact"},
		furtherTags:    {"the Contact has more feature tags, and lists the ICSI of MCData first", "RFC 3840 9, TS 24.229 7.9.2"},
	}}
}

func (d *device) overTCP() bool { return d.pixit.RefTransport == settings.TCP }

// protocol is what the next request goes over, as Via spells it.
func (d *device) protocol() string {
	if d.overTLS() {
		return "TLS"
	}
	return strings.ToUpper(string(d.pixit.RefTransport))
}

func (d *device) via() string {
	via := fmt.Sprintf("SIP/2.0/%s %s;branch=z9hG4bK%s", d.protocol(), d.sentBy(), token())
	if d.protocol() == "UDP" {
		via += ";rport"
	}
	if d.does(viaKeep) {
		via += ";keep"
	}
	return via
}

func (d *device) contactURI() string {
	if d.protocol() == "UDP" && !d.does(namedTransport) {
		return "sip:ue@" + d.sentBy()
	}
	return "sip:ue@" + d.sentBy() + ";transport=" + strings.ToLower(d.protocol())
}

func (d *device) contact() string {
	tags := featureTags
	if d.does(furtherTags) {
		tags = ";+g.3gpp.mcdata;text" + strings.Replace(tags, `="`, `="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata,`, 1)
	}
	return "<" + d.contactURI() + ">" + tags
}

func (d *device) pcscfRoute() string {
	if d.does(namedTransport) && !d.overTLS() {
		return fmt.Sprintf("<sip:%s;transport=%s;lr>", hostPort(d.outbound().remote), strings.ToLower(d.protocol()))
	}
	return "<sip:" + hostPort(d.outbound().remote) + ";lr>"
}

// initialRoutes is the route of a request outside a dialog.
func (d *device) initialRoutes() []string {
	if d.has(omitPCSCFRoute) {
		return d.registration.serviceRoute
	}
	return append([]string{d.pcscfRoute()}, d.registration.serviceRoute...)
}

// serviceRequest starts a request to the participating MCPTT function.
func (d *device) serviceRequest(method string) (*message, *dialog) {
	return d.requestTo(d.pixit.ServerURI, method)
}

// requestTo starts a request to any server of the MCPTT system.
func (d *device) requestTo(server, method string) (*message, *dialog) {
	from, preferred := d.pixit.ClientID, d.pixit.PublicID
	if associated := d.registration.associated; d.does(associatedIdentity) && len(associated) > 1 {
		from, preferred = addressURI(associated[0]), addressURI(associated[0])
	}
	dlg := d.newDialog(from, server, d.initialRoutes())
	m := d.newRequest(dlg, method)
	m.add("P-Preferred-Identity", "<"+preferred+">")
	m.add("P-Preferred-Service", icsi)
	return m, dlg
}

// acceptContact asks for a peer that has a feature (RFC 3841).
func acceptContact(feature string) string { return "*;" + feature + ";require;explicit" }
