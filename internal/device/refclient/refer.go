package refclient

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	omitTargetDialog faultName = "omit-target-dialog"
	omitReferSub     faultName = "omit-refer-sub"
	unescapedBody    faultName = "unescaped-body"
	leaveWrongCall   faultName = "leave-wrong-call"
)

// referProcedure starts and leaves calls on a pre-established session
// (TS 24.379 6.2.4.2, 10.1.1.2.2.1, 10.1.2.2.2.1, 11.1.1.2.2.1).
func referProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitTargetDialog: "a REFER does not name the pre-established session's dialog (TS 24.379 10.1.1.2.2.1)",
		omitReferSub:     "a REFER has no Refer-Sub: false (TS 24.379 10.1.1.2.2.1)",
		unescapedBody:    "the body that is embedded in a REFER's URI is not escaped (RFC 3261 19.1.1)",
		leaveWrongCall:   "the REFER that leaves a call names the pre-established session (TS 24.379 6.2.4.2)",
	}}
}

func (d *device) newRefer(referTo string) *message {
	dlg := d.session.dialog
	m, _ := d.serviceRequest("REFER")
	m.uri = dlg.target
	m.add("Contact", d.contact())
	m.add("Refer-To", "<"+referTo+">")
	m.add("Supported", "norefersub")
	if !d.has(omitReferSub) {
		m.add("Refer-Sub", "false")
	}
	if !d.has(omitTargetDialog) {
		m.add("Target-Dialog", fmt.Sprintf("%s;local-tag=%s;remote-tag=%s", dlg.callID, dlg.remoteTag, dlg.localTag))
	}
	return m
}

// referCall asks for a call, which is set up when the Connect comes. That may
// be before the REFER's response.
func (d *device) referCall(params uppertester.Params) error {
	if d.session == nil {
		return errNoSession
	}
	d.fireOnCall(params)
	defer d.reportIfDue() // unless the REFER has taken the report
	wanted := call{kind: cmp.Or(params.Type, callkind.Prearranged), target: cmp.Or(params.Target, d.pixit.GroupA)}
	if wanted.kind == callkind.Private {
		wanted.target = cmp.Or(params.Target, d.pixit.UserB)
	}
	c := d.carry(wanted.kind, wanted.target)
	d.keyOutgoingCall(c)
	c.urgency, c.broadcast = d.requestUrgency(&wanted, params), params.Broadcast
	c.floorControl = !params.NoFloorControl || d.has(alwaysFloorControl)
	c.listensFirst = params.NoFloorRequest || c.kind == callkind.Chat
	id := token() + "@client.invalid"
	m := d.newRefer("cid:" + id)
	m.add("Require", "multiple-refer")
	m.add("Content-ID", "<"+id+">")
	d.addResourcePriority(m, c.urgency)
	m.setBody(recipientList(d.referredURI(c, params.Commencement)))
	d.request(m, func(response *message) {
		d.settleUrgency(c, response.succeeded())
		if !response.succeeded() && d.call == c {
			d.trouble = response.refusal("REFER")
			d.dropCall(c)
		}
	})
	return nil
}

// referredURI embeds in the target what an INVITE would have said.
func (d *device) referredURI(c *call, mode callkind.Commencement) string {
	embedded, misdirected := &message{}, wrongGroup
	embedded.add("Accept-Contact", acceptContact(mcpttTag))
	embedded.add("Accept-Contact", acceptContact(icsiTag))
	if c.kind == callkind.Private {
		misdirected = wrongCallee
		switch mode {
		case callkind.Manual:
			embedded.add("Answer-Mode", "Manual")
		case callkind.ForcedAuto:
			embedded.add("Priv-Answer-Mode", "Auto")
		default:
			embedded.add("Answer-Mode", "Automatic")
		}
	}
	embedded.setBody(d.referredParts(c)...)
	quote := func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
	uri := d.misdirect(misdirected, c.target) + "?"
	for _, h := range embedded.headers {
		uri += h.name + "=" + quote(h.value) + "&"
	}
	if d.has(unescapedBody) {
		return uri + "body=" + string(embedded.body)
	}
	return uri + "body=" + quote(string(embedded.body))
}

func (d *device) referredParts(c *call) []part {
	var offer part
	if c.floorControl {
		offer = d.offer(c.media, mediaWish{floorControl: true, implicitRequest: !c.listensFirst})
	} else { // the stream stays for call control, without its parameters (TS 24.380 14.2.6)
		c.media.wish = mediaWish{floorControl: true}
		offer = d.describe(c.media, true, false, []string{noFloorControl})
	}
	params := d.callInfo(c)
	if i := params.index("mcptt-request-uri"); i >= 0 { // the URI itself names the group
		params = append(params[:i], params[i+1:]...)
	}
	return append([]part{offer, params.part()}, d.locationParts(c.urgency)...)
}

// leaveCall keeps the session. A call can be named only once it is connected.
func (d *device) leaveCall(c *call) {
	if c.abandoned = true; c.identity == "" {
		return
	}
	d.dropCall(c)
	if d.has(leaveWrongCall) {
		c.identity = c.dialog.target
	}
	d.request(d.newRefer(c.identity+";method=BYE"), func(*message) {})
}
