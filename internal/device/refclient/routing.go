package refclient

import (
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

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
