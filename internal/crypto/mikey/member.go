package mikey

import (
	"bytes"
	"encoding/binary"
)

const (
	// groupMKISize is the length of the MKI in a group call: the GMK-ID and the talker's GUK-ID.
	groupMKISize = 8
	// RolloverSize is that of the counter that follows it.
	RolloverSize = 4
)

// FromTalker returns, of a GMK, the keys of the talker whom an SRTP packet names.
// It reports false if the packet is under another GMK.
func (k Key) FromTalker(packet []byte) (Master, bool) {
	end := max(0, len(packet)-RolloverSize)
	mki := packet[max(0, end-groupMKISize):end]
	if len(mki) != groupMKISize || !bytes.HasPrefix(mki, k.ID.bytes()) {
		return Master{}, false
	}
	return k.master(groupSession, KeyID(binary.BigEndian.Uint32(mki[4:])), bytes.Clone(mki)), true
}
