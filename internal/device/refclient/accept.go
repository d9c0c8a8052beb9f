package refclient

import (
	"bytes"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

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

func (d *device) setAnswer(m *message, c *call, answer part) {
	if d.has(answerWithoutFloor) {
		answer.content, _, _ = strings.Cut(answer.content, "m=application")
	}
	if d.has(answerAddsFloor) && !c.floorControl {
		answer.content += "m=application 9 udp MCPTT\r\n"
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
