package media

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// format is one payload type of AMR-WB, as an SDP describes it (RFC 4867 8.1).
type format struct {
	payload      uint8
	octetAligned bool
	modes        amrwb.Modes
}

// defaultFormat is that of our own offers, and of MBMS bearers.
var defaultFormat = format{payload: 99}

// formatOf returns the first of a stream's formats that the network can use: one
// channel of AMR-WB, without CRCs, robust sorting or interleaving. An answer may
// not leave those options out, so it refuses their formats (RFC 4867 8.3.1).
func formatOf(stream *field.Node) (format, bool) {
	var wideband [128]bool
	var options [128]*field.Node
	for _, n := range stream.Children {
		if payload, ok := payloadOf(n, "rtpmap"); ok {
			wideband[payload] = n.Holds("encoding", "AMR-WB") && n.Holds("rate", "16000") && n.Holds("channels", "1")
		} else if payload, ok := payloadOf(n, "fmtp"); ok {
			options[payload] = n
		}
	}
	for _, n := range stream.Children {
		payload, ok := payloadOf(n, "format")
		if !ok || !wideband[payload] {
			continue
		}
		wideband[payload] = false // an m= line may repeat it
		o := options[payload]
		modes, known := amrwb.ParseModes(o.Text("mode-set"))
		if known && !o.Holds("crc", "1") && !o.Holds("robust-sorting", "1") && !o.Has("interleaving") {
			return format{payload, o.Holds("octet-align", "1"), modes}, true
		}
	}
	return format{}, false
}

func payloadOf(n *field.Node, name string) (uint8, bool) {
	if !n.Named(name) {
		return 0, false
	}
	payload, err := strconv.ParseUint(n.Value, 10, 7)
	return uint8(payload), err == nil
}

// options are the parameters of the format's a=fmtp line.
func (f format) options() string {
	options := []string{"mode-change-capability=2", "max-red=0"}
	if f.octetAligned {
		options = append(options, "octet-align=1")
	}
	if f.modes != amrwb.AnyMode {
		options = append(options, "mode-set="+f.modes.String())
	}
	return strings.Join(options, ";")
}

// Acceptable is false for an offer of speech that is in no format that the network can use.
func Acceptable(offer *field.Node) bool {
	speech := slices.DeleteFunc(offer.All("audio"), func(stream *field.Node) bool { return stream.Broken || stream.Is("0") })
	return len(speech) == 0 || slices.ContainsFunc(speech, func(stream *field.Node) bool {
		_, usable := formatOf(stream)
		return usable
	})
}

// direction is the attribute that says which ways a stream flows, for the side that wrote it.
type direction string

const (
	sendRecv direction = "sendrecv"
	sendOnly direction = "sendonly"
	recvOnly direction = "recvonly"
	inactive direction = "inactive"
)

// directionOf returns a stream's own direction, or else the session's (RFC 4566 6).
func directionOf(description, stream *field.Node) direction {
	for _, level := range [...]*field.Node{stream, description} {
		for _, d := range [...]direction{sendRecv, sendOnly, recvOnly, inactive} {
			if level.Has(string(d)) {
				return d
			}
		}
	}
	return sendRecv
}

// mirrored returns the direction that answers d (RFC 3264 6.1).
func (d direction) mirrored() direction {
	switch d {
	case sendOnly:
		return recvOnly
	case recvOnly:
		return sendOnly
	default:
		return d
	}
}

func (d direction) receives() bool { return d != sendOnly && d != inactive }
