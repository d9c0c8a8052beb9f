package refclient

import (
	"encoding/binary"
	"slices"

	"github.com/pion/rtcp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
)

const (
	noFloorAck            faultName = "no-floor-ack"
	wrongFloorAck         faultName = "wrong-floor-ack"
	omitQueueingBit       faultName = "omit-queueing-bit"
	normalFloorIndicator  faultName = "normal-floor-indicator"
	malformedFloorRequest faultName = "malformed-floor-request"
)

func floorMessageProcedure() procedure {
	return procedure{faults: map[faultName]string{
		noFloorAck:            "a floor control message that asks for a Floor Ack gets none (TS 24.380 8.2.2)",
		wrongFloorAck:         "a Floor Ack names another message than the one that it acknowledges (TS 24.380 8.2.13)",
		omitQueueingBit:       "the Floor Indicator does not say that queueing is supported (TS 36.579-1 5.5.6)",
		normalFloorIndicator:  "the Floor Indicator says that every call is a normal one (TS 24.380 8.2.3.15)",
		malformedFloorRequest: "the Floor Priority field has one octet, not two (TS 24.380 8.2.3.2)",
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
	}
	d.sendMedia(m, m.floor, m.floorPeer, floorPacket(m, floorRequest, priority, d.floorIndicator(m)))
}

func (d *device) sendFloorRelease(m *media) {
	d.sendMedia(m, m.floor, m.floorPeer, floorPacket(m, floorRelease|wantsAck, d.floorIndicator(m)))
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
	if d.pixit.Floor.RefChatty { // in both spellings
		datagram = append(ack(subtype&^wantsAck), datagram...)
	}
	d.sendMedia(m, m.floor, m.floorPeer, datagram)
}
