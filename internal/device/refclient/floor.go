package refclient

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"

	"github.com/pion/rtcp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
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

const (
	earlyFloorRequest habitName = "early-floor-request"
	releaseAfterDeny  habitName = "release-after-deny"
	releaseOnLeaving  habitName = "release-on-leaving"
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
		habits: map[habitName]habit{
			earlyFloorRequest: {"a Floor Request repeats an implicit request at once, before the ACK", "TS 24.380 6.2.4.4, timer T101"},
			releaseAfterDeny:  {"a Floor Deny is followed by a Floor Release", "TS 24.380 6.3.5.4, by which the server answers it; MCOP"},
			releaseOnLeaving:  {"a talker who hangs up sends a Floor Release before the BYE", "TS 24.380 6.2.4.5"},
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
	// denied is true while a Floor Release that followed a Floor Deny awaits its answer.
	denied bool
}

func (d *device) enter(m *media, state floorState) {
	m.participant.timer.stop()
	m.participant = participant{state: state}
	d.setTalking(m, state == hasPermission)
}

// tell shows the user one notice about the floor, in place of any other. That
// somebody else is talking does not hide why the user is not.
func (d *device) tell(notice uppertester.Notice) {
	for _, old := range []uppertester.Notice{
		uppertester.FloorGranted, uppertester.FloorDenied, uppertester.FloorRevoked, uppertester.FloorQueued, uppertester.FloorTaken,
	} {
		if notice != uppertester.FloorTaken || old != uppertester.FloorDenied {
			delete(d.shown, old)
		}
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
		if d.chatty(earlyFloorRequest) { // as if T101 had ended already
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
	if m.participant.state == hasPermission && d.chatty(releaseOnLeaving) {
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
		if d.enter(m, noPermission); d.does(releaseAfterDeny) {
			d.releaseFloor(m)
			m.participant.denied = true
		}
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
	case subtype == floorTaken && m.participant.denied: // the user is still shown the denial
		d.released(m)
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
	m.participant.state, m.participant.denied = noPermission, false
}

const (
	noFloorAck            faultName = "no-floor-ack"
	wrongFloorAck         faultName = "wrong-floor-ack"
	omitQueueingBit       faultName = "omit-queueing-bit"
	normalFloorIndicator  faultName = "normal-floor-indicator"
	malformedFloorRequest faultName = "malformed-floor-request"
)

const doubleFloorAck habitName = "double-floor-ack"

const (
	unacknowledgedRelease habitName = "unacknowledged-release"
	defaultPriority       habitName = "default-floor-priority"
)

func floorMessageProcedure() procedure {
	return procedure{faults: map[faultName]string{
		noFloorAck:            "a floor control message that asks for a Floor Ack gets none (TS 24.380 8.2.2)",
		wrongFloorAck:         "a Floor Ack names another message than the one that it acknowledges (TS 24.380 8.2.13)",
		omitQueueingBit:       "the Floor Indicator does not say that queueing is supported (TS 36.579-1 5.5.6)",
		normalFloorIndicator:  "the Floor Indicator says that every call is a normal one (TS 24.380 8.2.3.15)",
		malformedFloorRequest: "the Floor Priority field has one octet, not two (TS 24.380 8.2.3.2)",
	}, habits: map[habitName]habit{
		unacknowledgedRelease: {"a Floor Release does not ask for a Floor Ack", "TS 24.380 8.2.2"},
		defaultPriority:       {"a Floor Request has no Floor Priority", "TS 24.380 8.2.4"},
		doubleFloorAck:        {"one datagram has two Floor Acks, whose Message Type is without and with the acknowledgement bit", "TS 24.380 8.1.1, 8.2.3.14"},
	}}
}

// The subtypes of TS 24.380 8.2.2.
const (
	floorRequest              = 0
	floorGranted              = 1
	floorTaken                = 2
	floorDeny                 = 3
	floorRelease              = 4
	floorIdle                 = 5
	floorRevoke               = 6
	floorQueuePositionRequest = 8
	floorQueuePositionInfo    = 9
	floorAck                  = 10
	wantsAck                  = 0x10
)

// The field IDs of TS 24.380 8.2.3.
const (
	fieldPriority    = 0
	fieldSource      = 10
	fieldMessageType = 12
	fieldIndicator   = 13
)

func (d *device) receiveFloor(m *media, datagram []byte) {
	packets, _ := rtcp.Unmarshal(datagram) // what cannot be read is ignored (TS 24.380 8.1.4)
	for _, packet := range packets {
		message, ok := packet.(*rtcp.ApplicationDefined)
		if ok && message.Name == "MCPC" {
			d.callControl(m, message)
		}
		if !ok || message.Name != "MCPT" {
			continue
		}
		if message.SubType&wantsAck != 0 && !d.has(noFloorAck) {
			d.sendFloorAck(m, message.SubType)
		}
		d.floorMessage(m, message.SubType&^wantsAck)
	}
}

func floorPacket(m *media, subtype uint8, fields ...[]byte) []byte {
	data, _ := rtcp.ApplicationDefined{SubType: subtype, SSRC: m.ssrc, Name: "MCPT", Data: slices.Concat(fields...)}.Marshal() // it is short
	return data
}

func wordField(id byte, value uint16) []byte {
	return binary.BigEndian.AppendUint16([]byte{id, 2}, value)
}

func (d *device) floorIndicator(m *media) []byte {
	var bits uint16
	switch {
	case d.has(normalFloorIndicator):
	case m.priority == callkind.Emergency:
		bits = 0x1000
	case m.priority == callkind.ImminentPeril:
		bits = 0x0800
	}
	if m.broadcast && !d.has(normalFloorIndicator) {
		bits |= 0x4000
	}
	if bits == 0 {
		bits = 0x8000
	}
	if m.queueing && !d.has(omitQueueingBit) {
		bits |= 0x0400
	}
	return wordField(fieldIndicator, bits)
}

func (d *device) sendFloorRequest(m *media) {
	priority := wordField(fieldPriority, floorPriority<<8)
	if d.has(malformedFloorRequest) {
		priority[1] = 1
	} else if d.does(defaultPriority) {
		priority = nil
	}
	d.sendMedia(m, m.floor, m.floorPeer, floorPacket(m, floorRequest, priority, d.floorIndicator(m)))
}

func (d *device) sendFloorRelease(m *media) {
	subtype := uint8(floorRelease | wantsAck)
	if d.does(unacknowledgedRelease) {
		subtype = floorRelease
	}
	d.sendMedia(m, m.floor, m.floorPeer, floorPacket(m, subtype, d.floorIndicator(m)))
}

func (d *device) sendQueuePositionRequest(m *media) {
	d.sendMedia(m, m.floor, m.floorPeer, floorPacket(m, floorQueuePositionRequest))
}

func (d *device) sendFloorAck(m *media, subtype uint8) {
	if d.has(wrongFloorAck) {
		subtype++
	}
	ack := func(subtype uint8) []byte {
		return floorPacket(m, floorAck, wordField(fieldSource, 0), wordField(fieldMessageType, uint16(subtype)<<8))
	}
	datagram := ack(subtype)
	if d.chatty(doubleFloorAck) {
		datagram = append(ack(subtype&^wantsAck), datagram...)
	}
	d.sendMedia(m, m.floor, m.floorPeer, datagram)
}
