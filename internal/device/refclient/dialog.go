package refclient

import (
	"fmt"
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

func newDialog(localURI, remoteURI string, routes []string) *dialog {
	return &dialog{
		dialogID: dialogID{callID: token(), localTag: token()},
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

// routingProcedure addresses initial requests (TS 24.229 5.1.2A.1.1).
func routingProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitPCSCFRoute: "Route does not start with the P-CSCF (TS 24.229 5.1.2A.1.1)",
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
	return via
}

func (d *device) contactURI() string {
	if d.protocol() == "UDP" {
		return "sip:ue@" + d.sentBy()
	}
	return "sip:ue@" + d.sentBy() + ";transport=" + strings.ToLower(d.protocol())
}

func (d *device) contact() string { return "<" + d.contactURI() + ">" + featureTags }

// serviceRequest starts a request to the participating MCPTT function.
func (d *device) serviceRequest(method string) (*message, *dialog) {
	return d.requestTo(d.pixit.ServerURI, method)
}

// requestTo starts a request to any server of the MCPTT system.
func (d *device) requestTo(server, method string) (*message, *dialog) {
	var routes []string
	if !d.has(omitPCSCFRoute) {
		routes = append(routes, "<sip:"+hostPort(d.outbound().remote)+";lr>")
	}
	dlg := newDialog(d.pixit.ClientID, server, append(routes, d.registration.serviceRoute...))
	m := d.newRequest(dlg, method)
	m.add("P-Preferred-Identity", "<"+d.pixit.PublicID+">")
	m.add("P-Preferred-Service", icsi)
	return m, dlg
}

// acceptContact asks for a peer that has a feature (RFC 3841).
func acceptContact(feature string) string { return "*;" + feature + ";require;explicit" }
