package mikey

import (
	"bytes"
	"encoding/binary"
)

// GroupMKISize is the length of the MKI in a group call: the GMK-ID and the talker's GUK-ID.
const GroupMKISize = 8

// FromMKI returns, of a GMK, the keys of the talker whose packets have that MKI.
// It reports false if the MKI is of another GMK.
func (k Key) FromMKI(mki []byte) (Master, bool) {
	if len(mki) != GroupMKISize || !bytes.HasPrefix(mki, k.ID.bytes()) {
		return Master{}, false
	}
	return k.master(groupSession, KeyID(binary.BigEndian.Uint32(mki[4:])), bytes.Clone(mki)), true
}
