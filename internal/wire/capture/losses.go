package capture

import (
	"errors"
	"fmt"
	"io"

	"github.com/gopacket/gopacket/layers"
)

// losses is what the capture does not hold whole, or holds in a form that is not read.
type losses struct {
	end                                                 error
	link                                                layers.LinkType // the last that was not understood
	foreign, snapped, fragments, gaps, large, encrypted Tally
}

// Tally counts the packets that have something in common.
type Tally struct{ count, first int }

// Add counts one more, in that frame.
func (t *Tally) Add(frame int) {
	if t.count++; t.count == 1 || frame < t.first {
		t.first = frame
	}
}

// Warn appends a warning with the count and the place, unless the count is zero.
func (t Tally) Warn(warnings []string, what string) []string {
	switch t.count {
	case 0:
		return warnings
	case 1:
		return append(warnings, fmt.Sprintf("%s (packet %d)", what, t.first))
	}
	return append(warnings, fmt.Sprintf("%s (%d times, first at packet %d)", what, t.count, t.first))
}

// Warnings says what Payloads had to leave out.
func (r *Reader) Warnings() []string {
	var warnings []string
	l := &r.losses
	if errors.Is(l.end, io.EOF) || errors.Is(l.end, io.ErrUnexpectedEOF) {
		warnings = append(warnings, fmt.Sprintf("the capture is cut off after packet %d; the results are those so far", r.frame))
	} else if l.end != nil {
		warnings = append(warnings, fmt.Sprintf("the capture cannot be read after packet %d (%v); the results are those so far", r.frame, l.end))
	}
	warnings = l.foreign.Warn(warnings, fmt.Sprintf("link type %d is not read: capture on an Ethernet, loopback or IP interface", l.link))
	warnings = l.snapped.Warn(warnings, "a SIP message was captured only in part, and is not judged: raise the snapshot length")
	warnings = l.fragments.Warn(warnings, "a datagram lacks an IP fragment, and is not judged: a capture filter on ports drops fragments")
	warnings = l.gaps.Warn(warnings, "bytes of a SIP stream are missing, and the messages that they were part of are not judged")
	warnings = l.large.Warn(warnings, "a SIP message is over the size limit, and is not judged")
	return l.encrypted.Warn(warnings, "encrypted ESP is not read")
}
