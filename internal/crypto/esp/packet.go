package esp

import (
	"crypto/aes"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

const (
	headerBytes  = 8 // SPI and sequence number
	trailerBytes = 2 // pad length and next header
	icvBytes     = 12
	windowSize   = 64
)

// outbound is an SA on which we send.
type outbound struct{ spi, sequence uint32 }

// seal returns the ESP packet of a payload (RFC 4303 3.3).
func (o *outbound) seal(k keys, protocol byte, payload []byte) ([]byte, error) {
	if o.sequence == math.MaxUint32 {
		return nil, errors.New("the SA has used up its sequence numbers")
	}
	o.sequence++
	ivBytes, alignment := k.sizes()
	start := headerBytes + ivBytes
	packet := make([]byte, start, start+len(payload)+alignment+trailerBytes+aes.BlockSize)
	binary.BigEndian.PutUint32(packet, o.spi)
	binary.BigEndian.PutUint32(packet[4:], o.sequence)
	packet = append(packet, payload...)
	var padding byte
	for (len(packet)-start+trailerBytes)%alignment != 0 {
		padding++
		packet = append(packet, padding)
	}
	packet = append(packet, padding, protocol)
	_, _ = rand.Read(packet[headerBytes:start]) // never fails
	return k.protect(packet), nil
}

// inbound is an SA on which we receive.
type inbound struct {
	highest uint32
	// window holds the latest packets, each at its sequence number modulo the size.
	window [windowSize]struct {
		sequence uint32
		icv      [icvBytes]byte
	}
}

// open returns the payload of a packet of at least headerBytes, or why the
// packet is refused (RFC 4303 3.4).
func (in *inbound) open(k keys, packet []byte) (protocol byte, payload []byte, fault *verdict.Finding) {
	plain, ok := k.unprotect(packet)
	if !ok {
		return 0, nil, refuse("icv", "RFC 4303 3.4.4; TS 33.203 annex I", k.icvRule, "another value")
	}
	// The end of a longer ICV tells packets apart as well.
	if fault := in.admit(binary.BigEndian.Uint32(packet[4:]), [icvBytes]byte(packet[len(packet)-icvBytes:])); fault != nil {
		return 0, nil, fault
	}
	_, alignment := k.sizes()
	length := len(plain)
	if length < alignment || length%alignment != 0 {
		return 0, nil, refuse("payload", "RFC 4303 2.4", fmt.Sprintf("a multiple of %d bytes, for the agreed ealg", alignment),
			fmt.Sprintf("%d bytes", length))
	}
	end := length - trailerBytes - int(plain[length-trailerBytes])
	if end < 0 {
		return 0, nil, undecipherable("more padding than payload")
	}
	return plain[length-1], plain[:end], nil
}

// admit moves the replay window. What the IP network may have done to a packet,
// copying or delaying it, only warns.
func (in *inbound) admit(sequence uint32, icv [icvBytes]byte) *verdict.Finding {
	slot, severity := &in.window[sequence%windowSize], verdict.Failure
	var got string
	switch {
	case sequence == 0:
		got = "0, though the first is 1"
	case in.highest >= windowSize && sequence <= in.highest-windowSize:
		got, severity = fmt.Sprintf("%d after %d, which is behind the replay window", sequence, in.highest), verdict.Warning
	case slot.sequence == sequence && slot.icv == icv:
		got, severity = fmt.Sprintf("a replay of packet %d, by the client or by the IP network", sequence), verdict.Warning
	case slot.sequence == sequence:
		got = fmt.Sprintf("%d again, on another packet", sequence)
	default:
		slot.sequence, slot.icv, in.highest = sequence, icv, max(in.highest, sequence)
		return nil
	}
	fault := refuse("sequence", "RFC 4303 3.3.3, 3.4.3", "a sequence number that the SA has not had", got)
	fault.Severity = severity
	return fault
}

func refuse(name, reference, expected, got string) *verdict.Finding {
	return &verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: reference,
		Path: "ESP/" + name, Expected: expected, Got: got + "; the packet was dropped",
	}
}

func undecipherable(got string) *verdict.Finding {
	return refuse("payload", "RFC 4303 3.1.1; TS 33.203 6.3", "UDP or TCP in transport mode, under the agreed ealg with CK as its key", got)
}
