package amrwb

import (
	"bytes"
	"testing"
)

func TestAMRWBPayloads(t *testing.T) {
	sized := func(size int, start ...byte) []byte { return append(start, make([]byte, size-len(start))...) }
	for name, c := range map[string]struct {
		payload            []byte
		octetAligned, want bool
	}{
		"6.60 kbit/s":                 {sized(18, 0xf0, 0x40), false, true},
		"comfort noise":               {sized(7, 0xf4, 0xc0), false, true},
		"noise, no data, 8.85 kbit/s": {sized(30, 0xfc, 0xff, 0x0c), false, true},
		"two aligned frames":          {sized(67, 0xf0, 0x94, 0x14), true, true},
		"our aligned frame":           {BlankFrame(true, AnyMode), true, true},
		"the other format":            {BlankFrame(true, AnyMode), false, false},
		"a reserved type":             {sized(2, 0xf0, 0x54), true, false},
		"endless contents":            {[]byte{0xff, 0xff}, false, false},
	} {
		if got := Valid(c.payload, c.octetAligned); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestSpeechIsRepackedBothWays(t *testing.T) {
	// Two frames of comfort noise, 40 bits each, laid out as in RFC 4867 4.3 and 4.4.
	aligned := []byte{0xf0, 0xcc, 0x4c, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	efficient := []byte{0xfc, 0xd3, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}
	for _, test := range []struct {
		from, want []byte
		aligned    bool
	}{
		{aligned, efficient, true}, {efficient, aligned, false},
		{BlankFrame(true, AnyMode), BlankFrame(false, AnyMode), true}, {BlankFrame(false, AnyMode), BlankFrame(true, AnyMode), false},
		{aligned[:9], nil, true},
	} {
		if got := Repack(test.from, test.aligned); !bytes.Equal(got, test.want) {
			t.Errorf("%x gave %x, want %x", test.from, got, test.want)
		}
	}
}

func TestABlankFrameKeepsToTheModeSet(t *testing.T) {
	for set, want := range map[string]byte{"": 2, "0,2,8": 2, "0,1": 0, "1": 1, "7,8": 7, "8": 8} {
		modes, ok := ParseModes(set)
		aligned, packed := BlankFrame(true, modes), BlankFrame(false, modes)
		if !ok || modes.String() != set || aligned[1]>>3 != want || string(Repack(aligned, true)) != string(packed) {
			t.Errorf("mode-set=%s gives %x and %x", set, aligned, packed)
		}
	}
}
