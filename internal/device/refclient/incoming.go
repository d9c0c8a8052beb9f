package refclient

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

const (
	noAutoAnswer        faultName = "no-auto-answer"
	ignoreForcedAnswer  faultName = "ignore-forced-answer"
	alwaysAutoAnswer    faultName = "always-auto-answer"
	noRinging           faultName = "no-ringing"
	unreliableProgress  faultName = "unreliable-progress"
	refusePRACK         faultName = "refuse-prack"
	declineAsBusy       faultName = "decline-as-busy"
	wrongDeclineWarning faultName = "wrong-decline-warning"
	refuseCancel        faultName = "refuse-cancel"
	ignoreCancel        faultName = "ignore-cancel"
	reverseCalleeRoute  faultName = "reverse-callee-route"
	refusePriorityCall  faultName = "refuse-priority-call"
	positionalBodies    faultName = "positional-bodies"
)

const (
	trying      habitName = "trying"
	longSession habitName = "long-session"
	slowAnswer  habitName = "slow-answer"
)

// incomingProcedure takes a call (TS 24.379 6.2.3, 10.1.1.2.1.2, 11.1.1.2.1.2).
func incomingProcedure() procedure {
	return procedure{
		actions: []action{
			{name: uppertester.Answer, run: (*device).answerCall},
			{name: uppertester.Decline, run: (*device).declineCall},
		},
		handlers: []handler{
			{method: "INVITE", accepts: func(tx *serverTx) bool { return tx.dialog == nil }, serve: (*device).invited},
			{method: "PRACK", serve: (*device).answerPRACK},
		},
		faults: map[faultName]string{
			noAutoAnswer:        "a call with automatic commencement waits for the user (TS 24.379 6.2.3.1)",
			ignoreForcedAnswer:  "Priv-Answer-Mode does not override the manual setting (TS 24.379 11.1.1.2.1.2)",
			alwaysAutoAnswer:    "a call with manual commencement is answered without the user (TS 24.379 6.2.3.2)",
			noRinging:           "a private call that waits for the user gets no 180 (TS 24.379 6.2.3.2.1)",
			unreliableProgress:  "a provisional response is unreliable although the INVITE requires 100rel (RFC 3262 3)",
			refusePRACK:         "a PRACK that fits the response gets 481 (RFC 3262 3)",
			declineAsBusy:       "a declined call gets 486, not 480 (TS 24.379 6.2.3.2)",
			wrongDeclineWarning: "the 480 for a declined call has another warning than 110 (TS 24.379 4.4)",
			refuseCancel:        "the CANCEL for a ringing call gets 481 (RFC 3261 9.2)",
			ignoreCancel:        "a cancelled INVITE gets no final response (RFC 3261 9.2)",
			reverseCalleeRoute:  "the callee reverses Record-Route, as only a caller does (RFC 3261 12.1.1)",
			refusePriorityCall:  "an INVITE with Resource-Priority gets 417 (TS 24.379 10.1.1.2.1.2)",
			positionalBodies:    "the mcptt-info is looked for only before any location part (TS 24.379 6.5)",
		},
		habits: map[habitName]habit{
			longSession: {"a call whose INVITE has no Min-SE gets 422, which asks for an hour", "RFC 4028 6, 9"},
			trying:      {"every INVITE first gets 100 Trying", "RFC 3261 17.2.1; pjsip, pjsua_call.c; MCOP"},
			slowAnswer:  {"the client takes a moment to ring or to answer by itself", "RFC 3261 17.2.1"},
		},
	}
}

func (d *device) invited(tx *serverTx) {
	m := tx.request
	received, err := m.info()
	switch {
	case err != nil, d.has(positionalBodies) && locationComesFirst(m):
		d.respond(tx, tx.response(400, "Unreadable MCPTT-Info"))
		return
	case d.call != nil || d.power.leaving:
		d.respond(tx, tx.response(486, "Busy Here"))
		return
	case d.does(longSession) && m.get("Min-SE") == "":
		refusal := tx.response(422, "Session Interval Too Small")
		refusal.add("Min-SE", "3600")
		d.respond(tx, refusal)
		return
	case d.has(refusePriorityCall) && m.get("Resource-Priority") != "":
		d.respond(tx, tx.response(417, "Unknown Resource-Priority"))
		return
	}
	sockets, err := d.openMedia()
	if err != nil {
		d.trouble = err
		d.respond(tx, tx.response(503, "Service Unavailable"))
		return
	}
	c := &call{
		kind: callkind.Type(received.SessionType), target: cmp.Or(received.CallingGroup, received.CallingUser),
		urgency: urgency{priority: callkind.Normal}, broadcast: received.Broadcast,
		media: sockets, dialog: d.acceptDialog(tx), ringing: tx,
	}
	d.call = c
	if err := d.keyIncomingCall(c, offeredKey(m.part(typeSDP))); err != nil {
		d.trouble = err
		d.refuseCall(c, tx.response(488, "Not Acceptable Here"))
		return
	}
	delete(d.shown, uppertester.CallEstablished)
	d.followPriority(c, received)
	d.dawdle(slowAnswer, func() {
		switch {
		case d.call != c: // it has been cancelled
		case d.commencesAtOnce(m):
			d.acceptCall(c)
		default:
			d.ring(c)
		}
	})
}

func locationComesFirst(m *message) bool {
	before, _, _ := strings.Cut(string(m.body), typeInfo)
	return strings.Contains(before, typeLocation)
}

// acceptDialog makes the dialog of a request (RFC 3261 12.1.1).
func (d *device) acceptDialog(tx *serverTx) *dialog {
	m := tx.request
	dlg := &dialog{
		dialogID: dialogID{m.get("Call-ID"), tx.localTag, m.tag("From")},
		localURI: addressURI(m.get("To")), remoteURI: addressURI(m.get("From")),
		target: addressURI(m.get("From")), routes: m.list("Record-Route"),
	}
	dlg.retarget(m)
	dlg.remoteSeq, _ = m.cseq()
	if d.has(reverseCalleeRoute) {
		slices.Reverse(dlg.routes)
	}
	d.dialogs[dlg.dialogID] = dlg
	return dlg
}

// commencesAtOnce weighs the caller's wish and the user's setting.
func (d *device) commencesAtOnce(invite *message) bool {
	mode := func(name string) string { return strings.ToLower(first(split(invite.get(name), ';'))) }
	switch {
	case d.has(alwaysAutoAnswer), mode("Priv-Answer-Mode") == "auto" && !d.has(ignoreForcedAnswer):
		return true
	case d.has(noAutoAnswer):
		return false
	}
	return mode("Answer-Mode") != "manual" && d.settings.answerMode != "manual"
}

// ring tells the user and the caller that the call waits (6.2.3.2).
func (d *device) ring(c *call) {
	tx := c.ringing
	d.shown[uppertester.IncomingCall] = true
	var m *message
	switch {
	case c.kind != callkind.Private:
		m = d.dialogResponse(tx, 183, "Session Progress")
		m.add("P-Answer-State", "Unconfirmed")
	case d.has(noRinging):
		d.respond(tx, tx.response(100, "Trying"))
		return
	default:
		m = d.dialogResponse(tx, 180, "Ringing")
	}
	m.add("Require", "timer")
	reliable := tx.request.lists("Require", "100rel") && !d.has(unreliableProgress)
	if reliable {
		rseq := fmt.Sprint(1 + rand.IntN(1<<30))
		m.add("Require", "100rel")
		m.add("RSeq", rseq)
		c.rack = append([]string{rseq}, strings.Fields(tx.request.get("CSeq"))...)
	}
	d.respond(tx, m)
	if reliable {
		d.repeatResponse(tx, t1)
	}
}

func (d *device) answerPRACK(tx *serverTx) {
	c := d.callOf(tx)
	if c == nil || c.rack == nil || !slices.Equal(strings.Fields(tx.request.get("RAck")), c.rack) || d.has(refusePRACK) {
		d.respond(tx, tx.noSuchCall())
		return
	}
	if c.rack = nil; c.ringing != nil {
		c.ringing.resend.stop()
	}
	d.respond(tx, tx.response(200, "OK"))
}

func (d *device) ringingCall() (*call, error) {
	if d.call == nil || d.call.ringing == nil {
		return nil, errors.New("no call is ringing")
	}
	return d.call, nil
}

func (d *device) answerCall(uppertester.Params) error {
	c, err := d.ringingCall()
	if err == nil {
		d.acceptCall(c)
	}
	return err
}

func (d *device) acceptCall(c *call) {
	tx := c.ringing
	c.ringing, c.accepted = nil, tx
	delete(d.shown, uppertester.IncomingCall)
	if !d.acceptOffer(c, tx) {
		d.dropCall(c)
		return
	}
	d.shown[uppertester.CallEstablished] = true
}

func (d *device) declineCall(uppertester.Params) error {
	c, err := d.ringingCall()
	if err != nil {
		return err
	}
	tx, text := c.ringing, "110 user declined the call invitation"
	if d.has(wrongDeclineWarning) {
		text = "127 user not authorised to be called in private call"
	}
	m := tx.response(480, "Temporarily Unavailable", header{"Warning", fmt.Sprintf("399 %s %q", d.sentBy(), text)})
	if d.has(declineAsBusy) {
		m.status, m.reason = 486, "Busy Here"
	}
	d.refuseCall(c, m)
	return nil
}

// refuseCall ends a call that is ringing with a final response.
func (d *device) refuseCall(c *call, response *message) {
	d.respond(c.ringing, response)
	d.dropCall(c)
}

// answerCancel follows RFC 3261 9.2.
func (d *device) answerCancel(tx *serverTx) {
	invite := d.serverTxs[serverKey(tx.request, "INVITE")]
	if invite == nil || d.has(refuseCancel) {
		d.respond(tx, tx.noSuchCall())
		return
	}
	tx.localTag = invite.localTag
	d.respond(tx, tx.response(200, "OK"))
	if c := d.call; c != nil && c.ringing == invite && !d.has(ignoreCancel) {
		d.refuseCall(c, invite.terminated())
	}
}

const (
	omitAnswerTags     faultName = "omit-answer-tags"
	omitRecordRoute    faultName = "omit-record-route"
	dropVia            faultName = "drop-via"
	changeToTag        faultName = "change-to-tag"
	answerWithoutSDP   faultName = "answer-without-sdp"
	answerWithoutFloor faultName = "answer-without-floor"
	answerAddsFloor    faultName = "answer-adds-floor"
	wrapSingleBody     faultName = "wrap-single-body"
	answerSDPNotFirst  faultName = "answer-sdp-not-first"
	hideCallPriority   faultName = "hide-call-priority"
)

// acceptProcedure is what the client makes of any INVITE that it accepts
// (TS 24.379 6.2.2, 6.2.3.1).
func acceptProcedure() procedure {
	return procedure{faults: map[faultName]string{
		omitAnswerTags:     "the Contact of a response to an INVITE lacks the MCPTT feature tags (TS 24.379 6.2.3.1.1)",
		omitRecordRoute:    "a response that makes a dialog has no Record-Route (RFC 3261 12.1.1)",
		dropVia:            "the 200 to an INVITE has only the first Via (RFC 3261 8.2.6.2)",
		changeToTag:        "the 200 to an INVITE has another To tag than its 180 or 183 (RFC 3261 8.2.6.2)",
		answerWithoutSDP:   "the 200 to an INVITE has no SDP answer (RFC 3261 13.3.1)",
		answerWithoutFloor: "the SDP answer leaves out the offered floor control stream (RFC 3264 6)",
		answerAddsFloor:    "the SDP answer has a floor control stream that was not offered (RFC 3264 6)",
		wrapSingleBody:     "an SDP answer on its own is sent as multipart (TS 24.379 6.5)",
		answerSDPNotFirst:  "the SDP answer comes after another body (TS 24.379 6.5)",
		hideCallPriority:   "the user is not shown the priority that the network gives a call (TS 24.379 10.1.1.2.1.2)",
	}}
}

// dialogResponse builds a response that makes or refreshes a dialog.
func (d *device) dialogResponse(tx *serverTx, status int, reason string) *message {
	m := tx.response(status, reason)
	if tx.dialog == nil && !d.has(omitRecordRoute) {
		for _, route := range tx.request.list("Record-Route") {
			m.add("Record-Route", route)
		}
	}
	if d.has(omitAnswerTags) {
		m.add("Contact", "<"+d.contactURI()+">")
	} else {
		m.add("Contact", d.contact())
	}
	m.headers = append(m.headers, d.allow())
	return m
}

// acceptOffer answers an INVITE or a re-INVITE, and reports whether that was with 200.
func (d *device) acceptOffer(c *call, tx *serverTx) bool {
	offer := tx.request.part(typeSDP)
	answer, err := d.answer(c.media, offer)
	if offer == nil || err != nil {
		d.respond(tx, tx.response(488, "Not Acceptable Here"))
		return false
	}
	c.floorControl = bytes.Contains(offer, []byte("m=application"))
	if d.has(dropVia) {
		tx.vias = tx.vias[:1]
	}
	if d.has(changeToTag) {
		tx.localTag = token()
	}
	m := d.dialogResponse(tx, 200, "OK")
	d.grantSession(c, tx.request, m)
	d.setAnswer(m, c, answer)
	d.respond(tx, m)
	d.mediaChanged(c.media, c.urgency.priority, c.broadcast)
	return true
}

var connectionLine = regexp.MustCompile(`(?m)^c=.*\n`)

func (d *device) setAnswer(m *message, c *call, answer part) {
	if d.has(answerWithoutFloor) {
		answer.content, _, _ = strings.Cut(answer.content, "m=application")
	}
	if d.has(answerAddsFloor) && !c.floorControl {
		answer.content += "m=application 9 udp MCPTT\r\n" + connectionLine.FindString(answer.content)
	}
	switch {
	case d.has(answerWithoutSDP):
	case d.has(wrapSingleBody):
		m.setMultipart(answer)
	case d.has(answerSDPNotFirst):
		m.setBody(info{wrappedURI("mcptt-called-party-id", d.pixit.UserA)}.part(), answer)
	default:
		m.setBody(answer)
	}
}

// followPriority takes on the priority that the network gives a call, and shows
// it (10.1.1.2.1.2, 10.1.1.2.1.6).
func (d *device) followPriority(c *call, received receivedInfo) {
	is := func(indicator *bool, value bool) bool { return indicator != nil && *indicator == value }
	before := c.urgency.priority
	switch {
	case is(received.Emergency, true):
		c.urgency = urgency{priority: callkind.Emergency}
	case is(received.ImminentPeril, true):
		c.urgency = urgency{priority: callkind.ImminentPeril}
	case before == callkind.Emergency && is(received.Emergency, false),
		before == callkind.ImminentPeril && is(received.ImminentPeril, false):
		c.urgency = urgency{priority: callkind.Normal}
	default:
		return
	}
	d.groupFollows(c)
	if !d.has(hideCallPriority) {
		d.showPriority(c)
		d.shown[uppertester.CallerAlert] = is(received.Alert, true)
	}
}

func (d *device) showPriority(c *call) {
	d.shown[uppertester.EmergencyCall] = c.urgency.priority == callkind.Emergency
	d.shown[uppertester.ImminentPerilCall] = c.urgency.priority == callkind.ImminentPeril
	d.shown[uppertester.NormalCall] = c.urgency.priority == callkind.Normal
}
