package refclient

import (
	"errors"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	noFloorRequest         faultName = "no-floor-request"
	noFloorRelease         faultName = "no-floor-release"
	noQueuePositionRequest faultName = "no-queue-position-request"
	ignoreFloorGranted     faultName = "ignore-floor-granted"
	ignoreFloorRevoke      faultName = "ignore-floor-revoke"
	requestAfterDeny       faultName = "request-after-deny"
	noFloorNotices         faultName = "no-floor-notices"
	noFloorRepeats         faultName = "no-floor-repeats"
	hastyFloorRepeats      faultName = "hasty-floor-repeats"
	endlessFloorRepeats    faultName = "endless-floor-repeats"
)

// t132 is how long the user has to take up a grant that has followed queueing.
const t132 = 3 * time.Second

// floorProcedure is the floor participant (TS 24.380 6.2.4).
func floorProcedure() procedure {
	return join(floorMessageProcedure(), procedure{
		actions: []action{
			floorAction(uppertester.PressPTT, (*device).pressPTT),
			floorAction(uppertester.ReleasePTT, (*device).releasePTT),
			floorAction(uppertester.AskQueuePosition, (*device).askQueuePosition),
		},
		faults: map[faultName]string{
			noFloorRequest:         "the talk button sends no Floor Request (TS 24.380 6.2.4.3)",
			noFloorRelease:         "the client gives up the floor without a Floor Release (TS 24.380 6.2.4.5)",
			noQueuePositionRequest: "the client never asks for its position in the queue (TS 24.380 6.2.4.9)",
			ignoreFloorGranted:     "the client ignores a Floor Granted (TS 24.380 6.2.4.4)",
			ignoreFloorRevoke:      "the client talks on after a Floor Revoke (TS 24.380 6.2.4.5)",
			requestAfterDeny:       "after a Floor Deny the client releases and asks again by itself (TS 24.380 6.2.4.4)",
			noFloorNotices:         "the user is told nothing about the floor (TS 24.380 6.2.4)",
			noFloorRepeats:         "a floor control message that gets no answer is not repeated (TS 24.380 11.1.1)",
			hastyFloorRepeats:      "floor control messages are repeated without waiting for their timers (TS 24.380 11.1.1)",
			endlessFloorRepeats:    "floor control messages are repeated beyond their counters (TS 24.380 11.2.1)",
		},
	})
}

func floorAction(name uppertester.Action, act func(*device, *media)) action {
	return action{name: name, run: func(d *device, _ uppertester.Params) error {
		if d.call == nil || !d.call.media.floorPeer.IsValid() {
			return errors.New("no call with floor control is in progress")
		}
		act(d, d.call.media)
		return nil
	}}
}

type floorState uint8

const (
	noPermission floorState = iota
	pendingRequest
	// unanswered is noPermission after the last Floor Request, with the button
	// still down. An answer that is merely late is still taken.
	unanswered
	queued
	offered // queued, and granted the floor until T132 ends
	hasPermission
	pendingRelease
)

type participant struct {
	state floorState
	timer *timer // the one of T100, T101, T104 and T132 that is running
	// ready is true if the user pressed the button again while queued.
	ready bool
}

func (d *device) enter(m *media, state floorState) {
	m.participant.timer.stop()
	m.participant = participant{state: state}
	d.setTalking(m, state == hasPermission)
}

// tell shows the user one notice about the floor, in place of any other.
func (d *device) tell(notice uppertester.Notice) {
	for _, old := range []uppertester.Notice{
		uppertester.FloorGranted, uppertester.FloorDenied, uppertester.FloorRevoked, uppertester.FloorQueued, uppertester.FloorTaken,
	} {
		delete(d.shown, old)
	}
	if notice != "" && !d.has(noFloorNotices) {
		d.shown[notice] = true
	}
}

// repeat sends a message again each time that its timer ends, until the count
// of copies reaches the limit.
func (d *device) repeat(m *media, rule settings.Retransmission, count int, send func(*media), giveUp func()) {
	if d.has(hastyFloorRepeats) {
		rule.Timer = 0
	}
	m.participant.timer = d.after(rule.Timer, func() {
		if count >= rule.Limit && !d.has(endlessFloorRepeats) || d.has(noFloorRepeats) {
			giveUp()
			return
		}
		send(m)
		d.repeat(m, rule, count+1, send, giveUp)
	})
}

func (d *device) awaitFloor(m *media) {
	d.tell("")
	d.enter(m, pendingRequest)
	d.repeat(m, d.pixit.Floor.Request, 1, d.sendFloorRequest, func() { d.enter(m, unanswered) })
}

func (d *device) requestedImplicitly(m *media, granted bool) {
	switch {
	case m.participant.state == hasPermission:
	case granted && d.has(ignoreSDPGrant):
	case granted:
		d.enter(m, hasPermission)
		d.tell(uppertester.FloorGranted)
	default:
		d.awaitFloor(m)
		if d.pixit.Floor.RefChatty { // as if T101 had ended already
			d.sendFloorRequest(m)
		}
	}
}

func (d *device) pressPTT(m *media) {
	switch m.participant.state {
	case noPermission, unanswered, pendingRelease:
		if !d.has(noFloorRequest) {
			d.sendFloorRequest(m)
			d.awaitFloor(m)
		}
	case offered:
		d.enter(m, hasPermission)
	case queued:
		m.participant.ready = true
	case pendingRequest, hasPermission:
	}
}

func (d *device) releasePTT(m *media) {
	switch m.participant.state {
	case noPermission, unanswered:
		d.enter(m, noPermission)
	case pendingRelease:
	default:
		d.tell("")
		d.releaseFloor(m)
	}
}

func (d *device) releaseFloor(m *media) {
	d.enter(m, pendingRelease)
	if d.has(speechAfterRelease) {
		d.setTalking(m, true)
	}
	if !d.has(noFloorRelease) {
		d.sendFloorRelease(m)
		d.repeat(m, d.pixit.Floor.Release, 1, d.sendFloorRelease, func() { m.participant.state = noPermission })
	}
}

func (d *device) askQueuePosition(m *media) {
	if m.participant.state == queued && !d.has(noQueuePositionRequest) {
		d.tell("")
		d.enter(m, queued)
		d.sendQueuePositionRequest(m)
		d.repeat(m, d.pixit.Floor.QueuePosition, 1, d.sendQueuePositionRequest, func() { d.releaseFloor(m) })
	}
}

func (d *device) leaveFloor(m *media) {
	if m.participant.state == hasPermission && d.pixit.Floor.RefChatty {
		d.sendFloorRelease(m)
	}
	d.enter(m, noPermission)
	d.tell("")
	delete(d.shown, uppertester.SpeechPlayed)
}

// floorMessage moves the participant on a message from the server.
func (d *device) floorMessage(m *media, subtype uint8) {
	state := m.participant.state
	asking := state == pendingRequest || state == unanswered || state == queued
	switch {
	case subtype == floorGranted && asking && !d.has(ignoreFloorGranted):
		d.granted(m)
	case subtype == floorDeny && asking:
		d.enter(m, noPermission)
		d.setTalking(m, d.has(speechWithoutFloor))
		if d.has(requestAfterDeny) {
			d.sendFloorRelease(m)
			d.sendFloorRequest(m)
		}
		d.tell(uppertester.FloorDenied)
	case subtype == floorQueuePositionInfo && asking:
		d.enter(m, queued)
		d.setTalking(m, d.has(speechWithoutFloor))
		d.tell(uppertester.FloorQueued)
	case subtype == floorRevoke && state == hasPermission && !d.has(ignoreFloorRevoke):
		d.releaseFloor(m)
		d.tell(uppertester.FloorRevoked)
	case subtype == floorTaken && (state == noPermission || state == pendingRelease):
		d.released(m)
		d.tell(uppertester.FloorTaken)
	case subtype == floorTaken && state == pendingRequest && !m.queueing:
		d.enter(m, unanswered)
		d.tell(uppertester.FloorTaken)
	case subtype == floorIdle && (state == noPermission || state == pendingRelease):
		d.released(m)
		delete(d.shown, uppertester.FloorTaken)
	}
}

func (d *device) granted(m *media) {
	if m.participant.state == queued && !m.participant.ready {
		d.enter(m, offered)
		m.participant.timer = d.after(t132, func() { d.releaseFloor(m) })
	} else {
		d.enter(m, hasPermission)
	}
	d.tell(uppertester.FloorGranted)
}

// released ends T100.
func (d *device) released(m *media) {
	m.participant.timer.stop()
	m.participant.state = noPermission
}
