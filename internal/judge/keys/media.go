package keys

import (
	"errors"
	"fmt"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// Stream is one of the two that a call protects.
type Stream struct{ path, expected, reference string }

// The streams.
var (
	Speech       = Stream{"RTP", "SRTP under the call's key, as pc_srtp says", "TS 33.180 7.5; RFC 7714"}
	FloorControl = Stream{floor.MCPT, "SRTCP under the CSK, as pc_srtcp says", "TS 33.180 9.4; RFC 7714"}
)

// ClearPackets in a row show that speech is not SRTP. The ciphertext of one
// packet may fit a table of contents by chance.
const ClearPackets = 5

// InTheClear is the finding for a stream that the client has not protected.
func (s Stream) InTheClear() verdict.Finding {
	return verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core,
		Path: s.path, Expected: s.expected, Got: "a packet in the clear", Reference: s.reference,
	}
}

// Refused is the finding for a packet that did not open. readable says whether it makes sense as it is.
func (s Stream) Refused(data []byte, err error, readable bool) verdict.Finding {
	f := s.InTheClear()
	switch {
	case errors.Is(err, secrtp.ErrNoRollover):
		f.Expected, f.Got = "the 4-octet rollover counter after the MKI, as in all SRTP under a group's key", "a packet that ends in its MKI"
		f.Reference = "TS 33.179 table E.2-1; RFC 4771 4"
	case !readable || !errors.Is(err, secrtp.ErrUnknownKey):
		f.Severity, f.Basis, f.Got = verdict.Warning, verdict.Unconfirmed, fmt.Sprintf("%d octets that are refused: %v", len(data), err)
	}
	return f
}

// IsControl reports whether a datagram is control messages to its end, which SRTCP is not.
func IsControl(data []byte) bool {
	messages := floor.Scan(data)
	return len(messages) > 0 && !messages[len(messages)-1].Has(floor.Unreadable)
}
