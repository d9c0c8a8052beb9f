// Package capture reads pcap and pcapng files as a stream of UDP datagrams and
// of SIP messages over TCP, in bounded memory.
package capture

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"github.com/mcptt-ss/mcptt-ss/internal/base/recent"
)

// Payload is one whole UDP datagram, or one SIP message from a TCP stream.
type Payload struct {
	// Frame is the number, from 1 as in Wireshark, of the packet that has its last bytes.
	Frame    int
	Time     time.Time
	From, To netip.AddrPort
	Stream   bool
	// Data belongs to the receiver.
	Data []byte
}

const (
	gzipMagic   = "\x1f\x8b"
	pcapngMagic = "\x0a\x0d\x0d\x0a"
)

// Recognise reports whether the input starts as a capture does, or as a gzip
// file. It consumes nothing.
func Recognise(input *bufio.Reader) bool {
	start, _ := input.Peek(4) // a shorter input is no capture
	switch string(start) {
	case pcapngMagic, "\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d":
		return true
	}
	return bytes.HasPrefix(start, []byte(gzipMagic))
}

// Reader reads one capture.
type Reader struct {
	source interface {
		ZeroCopyReadPacketData() ([]byte, gopacket.CaptureInfo, error)
	}
	link layers.LinkType // of the present packet

	frame     int
	time      time.Time
	headers   headers
	fragments *recent.Map[fragmentKey, *fragmented]
	streams   *recent.Map[streamKey, *stream]
	ready     []Payload
	losses    losses
	sealed    map[Channel]*Sealed
}

// NewReader reads a capture's header.
func NewReader(input *bufio.Reader) (*Reader, error) {
	if start, _ := input.Peek(len(gzipMagic)); string(start) == gzipMagic {
		unzipped, err := gzip.NewReader(input)
		if err != nil {
			return nil, fmt.Errorf("its gzip header cannot be read: %w", err)
		}
		if input = bufio.NewReaderSize(unzipped, input.Size()); !Recognise(input) {
			return nil, errors.New("it is compressed, and what it holds is not pcap or pcapng: unpack it first")
		}
	}
	r := &Reader{
		fragments: recent.New[fragmentKey, *fragmented](maxFragmentBytes),
		streams:   recent.New[streamKey, *stream](maxStreamBytes),
		sealed:    map[Channel]*Sealed{},
	}
	r.fragments.Forgotten, r.streams.Forgotten = r.abandon, r.flush
	var err error
	if start, _ := input.Peek(len(pcapngMagic)); string(start) == pcapngMagic {
		r.source, err = pcapgo.NewNgReader(input, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	} else {
		var classic *pcapgo.Reader
		if classic, err = pcapgo.NewReader(input); err == nil {
			r.source, r.link = classic, classic.LinkType()
		}
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("the capture is cut off in its header")
	} else if err != nil {
		return nil, fmt.Errorf("the capture's header cannot be read: %w", err)
	}
	return r, nil
}

// Payloads yields the payloads in the order that they became whole. It ends
// where the capture can be read no further; Warnings then says what was lost.
func (r *Reader) Payloads(yield func(Payload) bool) {
	for more := true; more; {
		if more = r.readPacket(); !more {
			r.fragments.ForgetAll()
			r.streams.ForgetAll()
		}
		for _, p := range r.ready {
			if !yield(p) {
				return
			}
		}
		r.ready = r.ready[:0]
	}
}

func (r *Reader) readPacket() bool {
	data, info, err := r.source.ZeroCopyReadPacketData()
	if err != nil {
		// After a packet's header, pcapgo gives a plain EOF for a missing packet.
		if !errors.Is(err, io.EOF) || info.CaptureLength > 0 {
			r.losses.end = err
		}
		return false
	}
	r.frame, r.time = r.frame+1, info.Timestamp
	if len(info.AncillaryData) > 0 {
		r.link, _ = info.AncillaryData[0].(layers.LinkType)
	}
	r.linkLayer(data)
	return true
}
