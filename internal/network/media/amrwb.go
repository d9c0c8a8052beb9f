package media

// frameBits is the size of each AMR-WB frame type (TS 26.201 table 2). The
// types that are missing are reserved.
var frameBits = map[int]int{0: 132, 1: 177, 2: 253, 3: 285, 4: 317, 5: 365, 6: 397, 7: 461, 8: 477, 9: 40, 14: 0, 15: 0}

func wholeOctets(bits int) int { return (bits + 7) / 8 }

// isAMRWB reports whether a payload is as long as its table of contents says
// (RFC 4867 4.3, 4.4).
func isAMRWB(payload []byte, octetAligned bool) bool {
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

// blankFrame is a payload with no mode request, and one good 12.65 kbit/s frame
// whose speech bits are zero.
func blankFrame(octetAligned bool) []byte {
	if octetAligned {
		return append([]byte{0xf0, 0x14}, make([]byte, 32)...)
	}
	return append([]byte{0xf1, 0x40}, make([]byte, 31)...)
}
