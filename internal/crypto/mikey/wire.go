package mikey

import (
	"encoding/binary"
	"fmt"
)

// reader takes octets from the front of rest. After the first fault it gives
// zeros, so a payload can be read through and the error looked at once.
type reader struct {
	rest []byte
	in   string // what is being read
	err  error
}

func (r *reader) fail(format string, values ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s %s", r.in, fmt.Sprintf(format, values...))
	}
}

func (r *reader) take(n int) []byte {
	if n > len(r.rest) {
		r.fail("is cut short: a field needs %d octets and %d are left", n, len(r.rest))
	}
	if r.err != nil {
		return make([]byte, n)
	}
	taken := r.rest[:n:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) number(size int) (n uint64) {
	for _, b := range r.take(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

func (r *reader) octet() byte { return r.take(1)[0] }

// counted reads a length of that size, and then that many octets.
func (r *reader) counted(size int) []byte { return r.take(int(r.number(size))) }

func (r *reader) expect(name string, want byte, meaning string) {
	if got := r.octet(); got != want {
		r.fail("has %s %d, not %d (%s)", name, got, want, meaning)
	}
}

// maxCounted is the most that a length of two octets can count.
const maxCounted = 1<<16 - 1

func appendCounted(to, data []byte) []byte {
	return append(binary.BigEndian.AppendUint16(to, uint16(len(data))), data...)
}

func appendNumber(to []byte, n uint64, size int) []byte {
	return append(to, binary.BigEndian.AppendUint64(nil, n)[8-size:]...)
}
