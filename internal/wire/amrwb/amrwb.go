// Package amrwb reads and writes the RTP payload of AMR-WB speech (RFC 4867).
package amrwb

import (
	"math/bits"
	"strconv"
	"strings"
	"time"
)

// FrameTime is the speech in one frame.
const FrameTime = 20 * time.Millisecond

// frameBits is the size of each AMR-WB frame type (TS 26.201 table 2). The
// types that are missing are reserved.
var frameBits = map[int]int{0: 132, 1: 177, 2: 253, 3: 285, 4: 317, 5: 365, 6: 397, 7: 461, 8: 477, 9: 40, 14: 0, 15: 0}

func wholeOctets(bits int) int { return (bits + 7) / 8 }

// Valid reports whether a payload is as long as its table of contents says
// (RFC 4867 4.3, 4.4).
func Valid(payload []byte, octetAligned bool) bool {
	at, entry := 4, 6 // bits of the mode request, and of an entry
	if octetAligned {
		at, entry = 8, 8
	}
	bit := func(i int) int { return int(payload[i/8] >> (7 - i%8) & 1) }
	speech := 0
	for more := true; more; at += entry {
		if at+entry > 8*len(payload) {
			return false
		}
		more = bit(at) == 1
		bits, known := frameBits[bit(at+1)<<3|bit(at+2)<<2|bit(at+3)<<1|bit(at+4)]
		if !known {
			return false
		}
		if octetAligned {
			bits = 8 * wholeOctets(bits)
		}
		speech += bits
	}
	return wholeOctets(at+speech) == len(payload)
}

// Modes is a mode-set (RFC 4867 8.1), with a bit for each speech mode in it.
type Modes uint16

// AnyMode stands for no mode-set.
const AnyMode Modes = 0

const highestMode = 8

// ParseModes reads a list such as 0,1,2. An empty text is AnyMode.
func ParseModes(text string) (modes Modes, ok bool) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		mode, err := strconv.ParseUint(item, 10, 8)
		if err != nil || mode > highestMode {
			return AnyMode, false
		}
		modes |= 1 << mode
	}
	return modes, true
}

func (m Modes) String() string {
	var list []string
	for mode := range highestMode + 1 {
		if m&(1<<mode) != 0 {
			list = append(list, strconv.Itoa(mode))
		}
	}
	return strings.Join(list, ",")
}

// BlankFrame is a payload with no mode request, and one good frame whose speech
// bits are zero. Its mode is 12.65 kbit/s, or else the lowest of the set.
func BlankFrame(octetAligned bool, modes Modes) []byte {
	mode := 2
	if modes != AnyMode && modes&(1<<mode) == 0 {
		mode = bits.TrailingZeros16(uint16(modes))
	}
	entry := byte(mode<<1 | 1)
	if octetAligned {
		return append([]byte{0xf0, entry << 2}, make([]byte, wholeOctets(frameBits[mode]))...)
	}
	return append([]byte{0xf0 | entry>>2, entry << 6}, make([]byte, wholeOctets(4+6+frameBits[mode])-2)...)
}

// Repack writes an AMR-WB payload in the other of its two formats (RFC 4867
// 4.3, 4.4). It returns nil for one that is malformed.
func Repack(payload []byte, octetAligned bool) []byte {
	if !Valid(payload, octetAligned) {
		return nil
	}
	out, read, written := make([]byte, 3*len(payload)), 0, 0
	move := func(bits int) (value int) {
		for range bits {
			bit := payload[read/8] >> (7 - read%8) & 1
			out[written/8] |= bit << (7 - written%8)
			value, read, written = value<<1|int(bit), read+1, written+1
		}
		if octetAligned {
			read = 8 * wholeOctets(read)
		} else {
			written = 8 * wholeOctets(written)
		}
		return value
	}
	move(4) // the mode request
	var frames []int
	for more := true; more; {
		entry := move(6)
		more, frames = entry>>5 == 1, append(frames, frameBits[entry>>1&0xf])
	}
	for _, bits := range frames {
		move(bits)
	}
	return out[:wholeOctets(written)]
}
