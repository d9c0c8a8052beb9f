package capture

import (
	"bytes"
	"net/netip"
	"slices"
	"time"
)

const (
	maxStreamBytes = 12 << 20 // held for all streams
	maxAhead       = 1 << 20  // held behind one stream's gap
)

// streamKey names one direction of a TCP connection.
type streamKey struct{ from, to netip.AddrPort }

// stream puts one direction's segments in order. gopacket's assemblers give up
// on a gap only after a time, when the answers to the messages behind it have
// already been passed on. This one does so as soon as the receiver acknowledges
// the missing bytes, which keeps the two directions in order.
type stream struct {
	streamKey
	framer
	first, next uint32 // sequence numbers
	ahead       []segment
	aheadBytes  int
	closed      bool
}

type segment struct {
	sequence uint32
	data     []byte
	missing  int // bytes after data that were not captured
	fin      bool
	frame    int
	time     time.Time
}

// after compares sequence numbers, which wrap round.
func after(a, b uint32) bool { return int32(a-b) > 0 }

func (r *Reader) segment(p packet) {
	tcp := &r.headers.tcp
	if !decode(tcp, p.data) {
		return
	}
	key := streamKey{netip.AddrPortFrom(p.from, uint16(tcp.SrcPort)), netip.AddrPortFrom(p.to, uint16(tcp.DstPort))}
	if beginsTLSRecord(tcp.Payload) {
		r.seal(p.from, p.to, Channel{Port: min(key.from.Port(), key.to.Port())})
	}
	if back := r.streams.Get(streamKey{key.to, key.from}); back != nil && tcp.ACK {
		for len(back.ahead) > 0 && !after(back.ahead[0].sequence, tcp.Ack) {
			r.skipGap(back)
		}
	}
	seg := segment{tcp.Seq, tcp.Payload, p.missing, tcp.FIN, r.frame, r.time}
	if tcp.SYN {
		seg.sequence++
	}
	if tcp.RST || len(seg.data)+seg.missing == 0 && !tcp.SYN && !tcp.FIN {
		return
	}
	s := r.streams.Get(key)
	if s != nil && (tcp.SYN && seg.sequence != s.first || s.outOfWindow(seg.sequence)) { // the ports are in use again
		r.flush(s)
		s = nil
	}
	if s == nil {
		if !tcp.SYN && len(seg.data) <= 1 && seg.missing == 0 {
			return // a keep-alive probe may hold a byte from before the stream's position
		}
		s = &stream{streamKey: key, first: seg.sequence, next: seg.sequence, framer: framer{fromStart: tcp.SYN}}
	}
	r.place(s, seg)
	r.streams.Put(key, s, 2*overhead+cap(s.buffer)+s.aheadBytes)
}

// outOfWindow tells a new connection whose handshake was not captured.
func (s *stream) outOfWindow(sequence uint32) bool {
	const window = 16 << 20
	return after(sequence, s.next+window) || after(s.next-window, sequence) || s.closed && after(sequence, s.next+1)
}

func (r *Reader) place(s *stream, seg segment) {
	if !after(seg.sequence, s.next) {
		if after(s.first, seg.sequence) && s.first-seg.sequence <= maxAhead && s.next-s.first <= maxAhead && LooksLikeSIP(seg.data) {
			r.losses.gaps.Add(seg.frame) // it was overtaken by the first segment of the capture
		}
		r.advance(s, seg)
		r.catchUp(s)
		return
	}
	at, _ := slices.BinarySearchFunc(s.ahead, seg.sequence, func(held segment, sequence uint32) int { return int(int32(held.sequence - sequence)) })
	seg.data = bytes.Clone(seg.data)
	s.ahead = slices.Insert(s.ahead, at, seg)
	for s.aheadBytes += len(seg.data) + overhead; s.aheadBytes > maxAhead; {
		r.skipGap(s)
	}
}

// advance takes the new bytes of a segment that starts at or before the stream's position.
func (r *Reader) advance(s *stream, seg segment) {
	end := seg.sequence + uint32(len(seg.data)+seg.missing)
	if after(s.next, end) || s.closed {
		return
	}
	fresh := seg.data[min(int(s.next-seg.sequence), len(seg.data)):]
	cut := seg.missing > 0 && end != s.next
	s.next, s.closed, s.frame = end, seg.fin, seg.frame
	tooLarge := s.write(fresh, seg.fin && !cut, func(message []byte) {
		r.ready = append(r.ready, Payload{Frame: seg.frame, Time: seg.time, From: s.from, To: s.to, Stream: true, Data: bytes.Clone(message)})
	})
	if tooLarge {
		r.losses.large.Add(seg.frame)
	}
	if cut {
		if s.isSIP || beginsLikeSIP(fresh) {
			r.losses.snapped.Add(seg.frame)
		}
		s.interrupt()
	}
}

func (r *Reader) catchUp(s *stream) {
	for len(s.ahead) > 0 && !after(s.ahead[0].sequence, s.next) {
		seg := s.ahead[0]
		s.ahead[0] = segment{}
		s.ahead, s.aheadBytes = s.ahead[1:], s.aheadBytes-len(seg.data)-overhead
		r.advance(s, seg)
	}
}

func (r *Reader) skipGap(s *stream) {
	frame := s.ahead[0].frame
	s.interrupt()
	s.next = s.ahead[0].sequence
	r.catchUp(s)
	if s.isSIP {
		r.losses.gaps.Add(frame)
	}
}

// flush passes on what is whole of a stream that will get no more segments.
func (r *Reader) flush(s *stream) {
	for len(s.ahead) > 0 {
		r.skipGap(s)
	}
	if s.inStep && len(bytes.TrimSpace(s.buffer)) > 0 {
		r.losses.gaps.Add(s.frame)
	}
}
