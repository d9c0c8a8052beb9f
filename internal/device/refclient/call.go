package refclient

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	omitResourceList   faultName = "omit-resource-list"
	wrongGroup         faultName = "wrong-group"
	wrongCallee        faultName = "wrong-callee"
	omitEarlyMedia     faultName = "omit-early-media"
	omitExplicit       faultName = "omit-explicit"
	sdpNotFirst        faultName = "sdp-not-first"
	alertIndOutOfOrder faultName = "alert-ind-out-of-order"
	emptyClientID      faultName = "empty-client-id"
	malformedInvite    faultName = "malformed-invite"
	noACK              faultName = "no-ack"
	ignoreCommencement faultName = "ignore-commencement"
	alwaysFloorControl faultName = "always-floor-control"
	omitBroadcastInd   faultName = "omit-broadcast-ind"
	chatAsPrearranged  faultName = "chat-as-prearranged"
	alwaysImplicit     faultName = "always-implicit-request"
	singleBodyAnswers  faultName = "single-body-answers"
)

const lateACK habitName = "late-ack"

// callProcedure originates a call (TS 24.379 10.1.1.2.1.1, 10.1.2.2.1.1,
// 11.1.1.2.1.1).
func callProcedure() procedure {
	return join(incomingProcedure(), acceptProcedure(), modifyProcedure(), sessionTimerProcedure(), procedure{
		actions: []action{{name: uppertester.Call, check: checkCall, run: (*device).startCall}},
		faults: map[faultName]string{
			omitResourceList:   "a private call's INVITE has no resource-lists part (TS 24.379 11.1.1.2.1.1)",
			wrongGroup:         "the INVITE names another group than the user chose (TS 24.379 10.1.1.2.1.1)",
			wrongCallee:        "the INVITE names another callee than the user chose (TS 24.379 11.1.1.2.1.1)",
			omitEarlyMedia:     "the INVITE has no P-Early-Media (TS 36.579-1 Table 5.5.2.5.1-1)",
			omitExplicit:       "the INVITE's Accept-Contact for +g.3gpp.mcptt lacks explicit (TS 24.379 10.1.1.2.1.1)",
			sdpNotFirst:        "the SDP offer is not the INVITE's first part (TS 24.379 6.5)",
			alertIndOutOfOrder: "alert-ind comes first in the INVITE's mcptt-Params (TS 24.379 F.1.2)",
			emptyClientID:      "the INVITE's mcptt-client-id is empty (TS 24.379 10.1.1.2.1.1)",
			malformedInvite:    "the INVITE's Max-Forwards is not a number (RFC 3261 25.1)",
			noACK:              "the 2xx to an INVITE is never acknowledged (RFC 3261 13.2.2.4)",
			ignoreCommencement: "the INVITE always asks for automatic commencement (TS 24.379 11.1.1.2.1.1)",
			alwaysFloorControl: "the offer for a call without floor control has that stream (TS 36.579-1 5.5.3.1.0)",
			omitBroadcastInd:   "a broadcast call's INVITE has no broadcast-ind (TS 24.379 6.2.8.2)",
			chatAsPrearranged:  "a chat call's INVITE has the session type prearranged (TS 24.379 10.1.2.2.1.1)",
			alwaysImplicit:     "the offer asks for the floor though the user does not want it (TS 24.380 14.2.5)",
			singleBodyAnswers:  "the client finds no SDP in a multipart 200, and leaves the call (TS 24.379 6.5)",
		},
		habits: map[habitName]habit{
			lateACK: {"the ACK of a 2xx is late, so that floor control and speech overtake it", "RFC 3261 13.2.2.4"},
		},
	})
}

// call is a session, from its INVITE until its release.
type call struct {
	kind    callkind.Type
	target  string // the group or the callee
	urgency urgency
	media   *media
	dialog  *dialog
	session sessionTimer

	broadcast, floorControl bool
	// identity is from the Connect of a call on a pre-established session.
	identity string
	// listensFirst is true if the user did not ask for the floor with the call.
	listensFirst bool

	// invite is nil in an incoming call, and reinvite is our latest.
	invite, reinvite *clientTx
	// abandoned is set if the user left before the INVITE was answered.
	abandoned bool
	// ringing is the network's INVITE while it waits for the user, and rack
	// what the PRACK for its reliable response has to say.
	ringing *serverTx
	rack    []string
	// accepted is that INVITE once it has had its 200.
	accepted *serverTx
}

// inviting reports whether an INVITE of ours awaits its final response.
func (c *call) inviting() bool {
	tx := cmp.Or(c.reinvite, c.invite)
	return tx != nil && tx.final == nil
}

// callOf returns the call that a request is in, or nil.
func (d *device) callOf(tx *serverTx) *call {
	for _, c := range []*call{d.call, d.session} {
		if c != nil && c.dialog == tx.dialog {
			return c
		}
	}
	return nil
}

func checkCall(params uppertester.Params) error {
	switch params.Type {
	case "", callkind.Prearranged, callkind.Chat, callkind.Private:
	default:
		return fmt.Errorf("%w: call type %q", errors.ErrUnsupported, params.Type)
	}
	switch params.Priority {
	case "", callkind.Normal, callkind.Emergency:
	case callkind.ImminentPeril:
		if params.Type == callkind.Private {
			return fmt.Errorf("%w: only a group call can be an imminent peril call", errors.ErrUnsupported)
		}
	default:
		return fmt.Errorf("%w: priority %q", errors.ErrUnsupported, params.Priority)
	}
	if mode := params.Commencement; mode != "" && mode != callkind.Manual && mode != callkind.ForcedAuto {
		return fmt.Errorf("%w: commencement %q", errors.ErrUnsupported, mode)
	}
	if private := params.Type == callkind.Private; private && params.Broadcast || !private && params.NoFloorControl {
		return fmt.Errorf("%w: only a group call can be a broadcast, and only a private call can lack floor control", errors.ErrUnsupported)
	}
	if wantsAlert(params) && params.Priority != callkind.Emergency {
		return fmt.Errorf("%w: only an emergency call can carry an alert", errors.ErrUnsupported)
	}
	return nil
}

func wantsAlert(params uppertester.Params) bool { return params.Alert != nil && *params.Alert }

func (d *device) startCall(params uppertester.Params) error {
	delete(d.shown, uppertester.CallEstablished)
	if err := d.needRegistration(); err != nil {
		return err
	}
	if d.call != nil {
		return errors.New("a call is already in progress")
	}
	if d.refusesCall(params) {
		return nil
	}
	if params.PreEstablished {
		return d.referCall(params)
	}
	sockets, err := d.openMedia()
	if err != nil {
		return err
	}
	c := &call{kind: cmp.Or(params.Type, callkind.Prearranged), media: sockets, broadcast: params.Broadcast}
	c.floorControl = !params.NoFloorControl || d.has(alwaysFloorControl)
	if c.kind == callkind.Private {
		c.target = cmp.Or(params.Target, d.pixit.UserB)
	} else {
		c.target = cmp.Or(params.Target, d.pixit.GroupA)
	}
	d.fireOnCall(params)
	defer d.reportIfDue() // unless the INVITE has taken the report
	c.urgency = d.requestUrgency(c, params)
	d.keyOutgoingCall(c)
	c.listensFirst = params.NoFloorRequest && !d.has(alwaysImplicit)
	var invite *message
	invite, c.dialog = d.serviceRequest("INVITE")
	d.addInviteHeaders(invite, c, params.Commencement)
	invite.setBody(d.inviteParts(c)...)
	c.invite = d.request(invite, func(response *message) { d.callAnswered(c, response) })
	d.call = c
	return nil
}

func (d *device) addInviteHeaders(m *message, c *call, mode callkind.Commencement) {
	m.add("Contact", d.contact())
	m.add("Accept-Contact", acceptContact(icsiTag))
	if d.has(omitExplicit) {
		m.add("Accept-Contact", strings.TrimSuffix(acceptContact(mcpttTag), ";explicit"))
	} else {
		m.add("Accept-Contact", acceptContact(mcpttTag))
	}
	m.add("Accept", acceptedTypes)
	m.add("Supported", "timer")
	d.askForSessionTimer(m)
	if !d.has(omitEarlyMedia) {
		m.add("P-Early-Media", "inactive")
	}
	switch {
	case mode == "" || d.has(ignoreCommencement):
		m.add("Answer-Mode", "Auto")
	case mode == callkind.Manual:
		m.add("Answer-Mode", "Manual")
	default:
		m.add("Priv-Answer-Mode", "Auto")
	}
	d.addResourcePriority(m, c.urgency)
	if d.has(malformedInvite) {
		m.set("Max-Forwards", "seventy")
	}
}

func (d *device) inviteParts(c *call) []part {
	parts := []part{d.offer(c.media, mediaWish{floorControl: c.floorControl, implicitRequest: c.floorControl && !c.listensFirst}), d.callInfo(c).part()}
	if d.has(sdpNotFirst) {
		slices.Reverse(parts)
	}
	if c.kind == callkind.Private && !d.has(omitResourceList) {
		parts = append(parts, recipientList(d.misdirect(wrongCallee, c.target)))
	}
	return append(parts, d.locationParts(c.urgency)...)
}

func (d *device) callInfo(c *call) info {
	params := info{plain("session-type", string(c.kind))}
	if c.kind == callkind.Chat && d.has(chatAsPrearranged) {
		params[0].text = string(callkind.Prearranged)
	}
	if c.kind != callkind.Private {
		params = append(params, wrappedURI("mcptt-request-uri", d.misdirect(wrongGroup, c.target)))
	}
	params = append(params, d.indicators(c.urgency)...)
	if c.broadcast && !d.has(omitBroadcastInd) {
		params = append(params, plain("broadcast-ind", "true"))
	}
	if i := params.index("alert-ind"); i >= 0 && d.has(alertIndOutOfOrder) {
		params = slices.Concat(params[i:i+1], params[:i], params[i+1:])
	}
	if d.has(emptyClientID) {
		return append(params, wrappedString("mcptt-client-id", ""))
	}
	return append(params, wrappedString("mcptt-client-id", d.clientID))
}

// misdirect returns uri, or under the fault a different one.
func (d *device) misdirect(fault faultName, uri string) string {
	if d.has(fault) {
		return strings.Replace(uri, ":", ":not-", 1)
	}
	return uri
}

func (d *device) callAnswered(c *call, response *message) {
	d.settleUrgency(c, response.succeeded())
	if !response.succeeded() {
		d.trouble = response.refusal("INVITE")
		d.dropCall(c)
		return
	}
	d.confirm(c.dialog, response)
	d.mediaChanged(c.media, c.urgency.priority, c.broadcast)
	d.answered(c.media, response.part(typeSDP))
	d.sessionGranted(c, response)
	leaves := c.abandoned || d.has(singleBodyAnswers) && response.get("Content-Type") != typeSDP
	d.dawdle(lateACK, func() {
		if !d.has(noACK) {
			d.acknowledge(c.invite, d.newACK(c.dialog, c.invite.request))
		}
		if leaves && d.call == c {
			d.endCall()
		}
	})
	if leaves {
		return
	}
	d.shown[uppertester.CallEstablished] = true
	if c.urgency.priority != callkind.Normal {
		d.showPriority(c)
	}
}

const (
	noBYE          faultName = "no-bye"
	cancelToCallee faultName = "cancel-to-callee"
	byeToServer    faultName = "bye-to-server"
	refuseBYE      faultName = "refuse-bye"
)

const releaseCause habitName = "release-cause"

// releaseProcedure ends a call, from either side (TS 24.379 6.2.4 to 6.2.6).
func releaseProcedure() procedure {
	return procedure{
		actions:  []action{{name: uppertester.HangUp, run: (*device).hangUp}},
		handlers: []handler{{method: "BYE", serve: (*device).answerBYE}},
		faults: map[faultName]string{
			noBYE:          "the client leaves a call without a BYE (TS 24.379 6.2.4.1)",
			cancelToCallee: "a CANCEL has another Request-URI than its INVITE (RFC 3261 9.1)",
			byeToServer:    "the BYE is addressed to the server, and not to the session (TS 24.379 6.2.4.1)",
			refuseBYE:      "the network's BYE gets 481 (TS 24.379 6.2.6)",
		},
		habits: map[habitName]habit{
			releaseCause: {"a BYE and a CANCEL have a Reason", "RFC 3326 2"},
		},
	}
}

// hangUp does nothing without a call: the network may just have ended it.
func (d *device) hangUp(uppertester.Params) error {
	d.endCall()
	return nil
}

func (d *device) endCall() {
	c := d.call
	if c == nil {
		return
	}
	if c.ringing != nil {
		d.refuseCall(c, c.ringing.response(480, "Temporarily Unavailable"))
		return
	}
	if d.carried(c) {
		d.leaveCall(c)
		return
	}
	if c.invite != nil && c.invite.final == nil {
		c.abandoned = true
		if c.invite.proceeding { // RFC 3261 9.1
			c.invite.background = false // its 487 is worth waiting for
			cancel := c.invite.sibling("CANCEL")
			if d.has(cancelToCallee) {
				cancel.uri = c.target
			}
			d.request(d.withCause(cancel), func(*message) {})
		}
		return
	}
	d.dropCall(c)
	if d.has(noBYE) {
		return
	}
	if d.has(byeToServer) {
		c.dialog.target = d.pixit.ServerURI
	}
	// The dialog lasts until the response, so that a BYE that crosses ours gets 200.
	d.dialogs[c.dialog.dialogID] = c.dialog
	bye := func() { d.request(d.withCause(d.newRequest(c.dialog, "BYE")), func(*message) { d.forget(c.dialog) }) }
	if tx := c.accepted; tx != nil && !tx.acked { // RFC 3261 15
		tx.onACK = bye
	} else {
		bye()
	}
}

func (d *device) withCause(m *message) *message {
	if d.does(releaseCause) {
		m.add("Reason", `Q.850;cause=16;text="Normal call clearing"`)
	}
	return m
}

func (d *device) answerBYE(tx *serverTx) {
	if tx.dialog == nil {
		d.respond(tx, tx.noSuchCall())
		return
	}
	if c := d.callOf(tx); c != nil && c.ringing != nil { // RFC 3261 15.1.2
		d.refuseCall(c, c.ringing.terminated())
	} else if c != nil {
		d.dropCall(c)
	}
	if d.has(refuseBYE) {
		d.respond(tx, tx.noSuchCall())
		return
	}
	d.respond(tx, tx.response(200, "OK"))
}

// dropCall frees what a call holds, and sends nothing.
func (d *device) dropCall(c *call) {
	d.unmapCall()
	if d.carried(c) {
		d.leaveFloor(c.media)
	} else {
		d.forget(c.dialog)
		d.closeMedia(c.media)
	}
	c.session.due.stop()
	d.call = nil
	for _, notice := range []uppertester.Notice{
		uppertester.IncomingCall, uppertester.EmergencyCall, uppertester.ImminentPerilCall, uppertester.NormalCall, uppertester.CallerAlert,
	} {
		delete(d.shown, notice)
	}
}
