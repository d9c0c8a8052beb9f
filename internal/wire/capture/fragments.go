package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
)

const (
	maxFragmentBytes = 4 << 20
	maxFragments     = 256 // of one datagram
	// fragmentLifetime is Linux's. After it, an identification may be in use again.
	fragmentLifetime = 30 * time.Second
	// overhead is what an entry weighs beyond its bytes.
	overhead = 256
)

type fragmentKey struct {
	from, to netip.Addr
	protocol layers.IPProtocol
	id       uint32
}

// fragmented is a datagram that is not yet whole. gopacket has a reassembler
// for each IP version, but neither bounds its memory.
type fragmented struct {
	frame  int
	since  time.Time
	pieces []fragment // by offset
	size   int        // 0 until the last fragment has come
	weight int
	// whole marks one that has been passed on, so that the copies of its
	// fragments in a capture of two interfaces are not taken for a loss.
	whole bool
}

type fragment struct {
	offset int
	data   []byte
}

// reassemble takes a fragment, and returns a packet without data until its datagram is whole.
func (r *Reader) reassemble(p packet, id uint32, offset int, more bool) packet {
	key := fragmentKey{p.from, p.to, p.protocol, id}
	f := r.fragments.Get(key)
	if f != nil && f.whole && r.time.Sub(f.since) < time.Second {
		return packet{}
	}
	if f != nil && (f.whole || r.time.Sub(f.since) > fragmentLifetime || len(f.pieces) == maxFragments) {
		r.abandon(f)
		f = nil
	}
	if f == nil {
		f = &fragmented{frame: r.frame, since: r.time}
	}
	if !more {
		f.size = offset + len(p.data) + p.missing
	}
	at, _ := slices.BinarySearchFunc(f.pieces, offset, func(piece fragment, offset int) int { return piece.offset - offset })
	f.pieces = slices.Insert(f.pieces, at, fragment{offset, bytes.Clone(p.data)})
	f.weight += len(p.data) + overhead
	if p.data, p.missing = f.join(), 0; p.data != nil {
		*f = fragmented{since: r.time, weight: overhead, whole: true}
	}
	r.fragments.Put(key, f, f.weight)
	return p
}

func (f *fragmented) join() []byte {
	covered := 0
	for _, piece := range f.pieces {
		if piece.offset > covered {
			return nil
		}
		covered = max(covered, piece.offset+len(piece.data))
	}
	if f.size == 0 || covered != f.size {
		return nil
	}
	data := make([]byte, f.size)
	for _, piece := range f.pieces {
		copy(data[piece.offset:], piece.data)
	}
	return data
}

func (r *Reader) abandon(f *fragmented) {
	if !f.whole {
		r.losses.fragments.Add(f.frame)
	}
}
