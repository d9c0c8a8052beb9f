package media

import (
	"bytes"
	"testing"
)

func TestSpeechIsRepackedBothWays(t *testing.T) {
	// Two frames of comfort noise, 40 bits each, laid out as in RFC 4867 4.3 and 4.4.
	aligned := []byte{0xf0, 0xcc, 0x4c, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	efficient := []byte{0xfc, 0xd3, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	for _, test := range []struct {
		from, want []byte
		aligned    bool
	}{
		{aligned, efficient, true}, {efficient, aligned, false},
		{blankFrame(true), blankFrame(false), true}, {blankFrame(false), blankFrame(true), false},
		{aligned[:9], nil, true},
	} {
		if got := repack(test.from, test.aligned); !bytes.Equal(got, test.want) {
			t.Errorf("%x gave %x, want %x", test.from, got, test.want)
		}
	}
}
