package ss_test

import (
	"fmt"
	"strings"
)

// This file has the requests of the device that the tests play. It has the
// identities of the reference profile, and needs ss_auth: none.

const (
	serverURI = "sip:mcptt-orig-part@mcptt.example.test"
	publicID  = "sip:ue-a@ims.example.test"
	userA     = "sip:user-a@mcptt.example.test"
	groupA    = "sip:group-a@mcptt.example.test"
	clientURN = "urn:uuid:5d1c7e0a-42b6-4c19-9f3e-7a80c2d4e611"

	icsiTag        = `+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"`
	deviceContact  = "Contact: <sip:radio@127.0.0.1:7200>;audio;" + icsiTag + ";+g.3gpp.mcptt"
	acceptContacts = "Accept-Contact: *;+g.3gpp.mcptt;explicit;require\r\nAccept-Contact: *;" + icsiTag + ";explicit;require"

	clientIDParam = "<mcptt-client-id><mcpttString>" + clientURN + "</mcpttString></mcptt-client-id>"
	tokenParam    = "<mcptt-access-token><mcpttString>t0ken</mcpttString></mcptt-access-token>"
)

func crlf(lines ...string) string { return strings.Join(lines, "\r\n") + "\r\n" }

// A part is its headers, an empty line and its content.
func part(contentType, content string) string {
	return "Content-Type: application/" + contentType + "\r\n\r\n" + content
}

var offerPart = part("sdp", crlf("v=0", "o=radio 7 7 IN IP4 127.0.0.1", "s=-", "c=IN IP4 127.0.0.1", "t=0 0",
	"m=audio 9000 RTP/AVP 104", "i=speech", "b=AS:41", "b=RS:0", "b=RR:1500", "a=rtpmap:104 AMR-WB/16000",
	"a=fmtp:104 max-red=0;mode-change-capability=2", "a=ptime:20", "a=maxptime:240",
	"m=application 9002 udp MCPTT", "a=fmtp:MCPTT mc_priority=3;mc_granted"))

var locationPart = part("vnd.3gpp.mcptt-location-info+xml",
	`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency"><CurrentLocation/></Report></location-info>`)

func infoPart(params ...string) string {
	return part("vnd.3gpp.mcptt-info+xml",
		`<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>`+strings.Join(params, "")+"</mcptt-Params></mcpttinfo>")
}

func uriParam(uri string) string {
	return "<mcptt-request-uri><mcpttURI>" + uri + "</mcpttURI></mcptt-request-uri>"
}

func trueParam(name string) string {
	return fmt.Sprintf("<%s><mcpttBoolean>true</mcpttBoolean></%[1]s>", name)
}

func groupInfo(indicators ...string) string {
	return infoPart("<session-type>prearranged</session-type>", uriParam(groupA), strings.Join(indicators, ""), clientIDParam)
}

// request writes a request outside any dialog, with its own branch and Call-ID.
func (w *wire) request(method, uri, to string, headers []string, parts ...string) string {
	*w.requests++
	head := crlf(method+" "+uri+" SIP/2.0",
		fmt.Sprintf("Via: SIP/2.0/%s %s;rport;branch=z9hG4bKr%d", w.protocol(), w.LocalAddr(), *w.requests),
		"Max-Forwards: 70", "From: <"+publicID+">;tag=radio", "To: <"+to+">", fmt.Sprint("Call-ID: radio-", *w.requests), "CSeq: 20 "+method,
		"P-Access-Network-Info: 3GPP-NR-FDD") + crlf(headers...) + crlf("Content-Length: 0")
	if parts == nil {
		return head + "\r\n"
	}
	if len(parts) == 1 {
		return withLength(head + parts[0])
	}
	return withLength(head + crlf("Content-Type: multipart/mixed;boundary=cut", "", "--cut", strings.Join(parts, "\r\n--cut\r\n"), "--cut--"))
}

func (w *wire) toServer(method string, headers []string, parts ...string) string {
	return w.request(method, serverURI, serverURI, append([]string{
		"Route: <sip:" + w.address + ";lr>", "Route: <sip:scscf.ims.example.test;lr>",
		"P-Preferred-Identity: <" + publicID + ">", "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt",
	}, headers...), parts...)
}

// register asks for service authorisation too.
func (w *wire) register() string {
	return w.request("REGISTER", "sip:ims.example.test", publicID, []string{deviceContact, "Expires: 600000", "Supported: path"},
		infoPart(tokenParam, clientIDParam))
}

func (w *wire) invite(parts ...string) string {
	return w.toServer("INVITE", []string{deviceContact, acceptContacts, "Answer-Mode: Auto", "Supported: timer", "Session-Expires: 900",
		"Accept: application/vnd.3gpp.mcptt-info+xml, application/sdp", "P-Early-Media: inactive"}, parts...)
}

func (w *wire) groupInvite() string { return w.invite(offerPart, groupInfo()) }

func (w *wire) emergencyInvite(info string, more ...string) string {
	return edited(w.invite(append([]string{offerPart, info}, more...)...), "Answer-Mode:", "Resource-Priority: mcpttp.8\r\nAnswer-Mode:")
}

func (w *wire) privateInvite() string {
	return w.invite(offerPart, infoPart("<session-type>private</session-type>"), "Content-Disposition: recipient-list\r\n"+part("resource-lists+xml",
		`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="sip:user-b@mcptt.example.test"/></list></resource-lists>`))
}

func (w *wire) alertMessage() string {
	return w.toServer("MESSAGE", []string{acceptContacts}, infoPart(uriParam(groupA), trueParam("alert-ind"), clientIDParam), locationPart)
}

func (w *wire) publishSettings() string {
	return w.toServer("PUBLISH", []string{"Event: poc-settings", "Expires: 4294967295"}, infoPart(tokenParam, clientIDParam), part("poc-settings+xml",
		`<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"><entity id="radio"><am-settings><answer-mode>automatic</answer-mode></am-settings></entity></poc-settings>`))
}

func (w *wire) subscribeToAffiliation() string {
	return w.toServer("SUBSCRIBE", []string{deviceContact, "Event: presence", "Expires: 4294967295", "Accept: application/pidf+xml"}, infoPart(uriParam(userA)))
}

func (w *wire) publishPresence(status, pID string, headers ...string) string {
	return w.toServer("PUBLISH", append(headers, "Event: presence", "Accept: application/pidf+xml"), infoPart(uriParam(userA)), part("pidf+xml",
		`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="`+userA+`">`+
			`<tuple id="`+clientURN+`"><status>`+status+"</status></tuple><m:p-id>"+pID+"</m:p-id></presence>"))
}

func (w *wire) affiliate() string {
	return w.publishPresence(`<m:affiliation group="`+groupA+`"/>`, "joining", "Expires: 4294967295")
}

func (w *wire) deaffiliate(etag string) string {
	return w.publishPresence("", "leaving", "Expires: 0", "SIP-If-Match: "+etag)
}

// edited returns a message changed by pairs of old and new text.
func edited(message string, edits ...string) string {
	return withLength(strings.NewReplacer(edits...).Replace(message))
}
