package floor

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pion/rtcp"
)

// Line is one line of a message to build. A value of several parts has spaces
// between them.
type Line struct{ Name, Value string }

// Build encodes a message. The first line is its protocol and name, as in
// "MCPT: Floor Idle". The others are its fields in order, or ack-required.
func Build(sender uint32, lines []Line) ([]byte, error) {
	if len(lines) == 0 || protocols[lines[0].Name] == nil {
		return nil, errors.New("a media plane message starts with a line such as MCPT: Floor Idle")
	}
	p := protocols[lines[0].Name]
	subtype, kind, known := find(p.messages, func(m messageType) bool { return strings.EqualFold(m.name, lines[0].Value) })
	if !known {
		return nil, fmt.Errorf("%s has no message %q", p.name, lines[0].Value)
	}
	packet := rtcp.ApplicationDefined{SubType: subtype, SSRC: sender, Name: p.name}
	for _, line := range lines[1:] {
		var err error
		if strings.EqualFold(line.Name, "ack-required") {
			var wanted bool
			if wanted, err = strconv.ParseBool(line.Value); wanted {
				packet.SubType |= ackBit
			}
		} else {
			packet.Data, err = p.appendField(packet.Data, line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s of %s: %w", line.Name, kind.name, err)
		}
	}
	data, err := packet.Marshal()
	if err == nil && kind.anonymous {
		data = slices.Delete(data, 4, 8)
		binary.BigEndian.PutUint16(data[2:], uint16(len(data)/4-1))
	}
	return data, err
}

func find[T any](table map[uint8]T, wanted func(T) bool) (id uint8, entry T, found bool) {
	for id, entry := range table {
		if wanted(entry) {
			return id, entry, true
		}
	}
	return 0, entry, false
}

func (p *protocol) appendField(to []byte, line Line) ([]byte, error) {
	id, kind, known := find(p.fields, func(f fieldType) bool { return strings.EqualFold(f.name, line.Name) })
	if !known {
		return nil, fmt.Errorf("%s has no such field", p.name)
	}
	var value []byte
	rest := line.Value
	for _, part := range kind.parts {
		written := rest
		if rest = ""; part.form == number {
			written, rest, _ = strings.Cut(written, " ")
		} else if part.form == spare && written != "" {
			return nil, fmt.Errorf("%q is more than the field holds", written)
		}
		data, err := part.write(written)
		if err != nil {
			return nil, err
		}
		value = append(value, data...)
	}
	if rest != "" {
		return nil, fmt.Errorf("%q is more than the field holds", rest)
	}
	if len(value) >= 1<<(8*lengthOctets(id)) {
		return nil, fmt.Errorf("%d octets are more than the field holds", len(value))
	}
	to = slices.Concat(to, []byte{id}, inOctets(uint64(len(value)), lengthOctets(id)), value)
	return append(to, make([]byte, padded(len(to))-len(to))...), nil
}

func inOctets(n uint64, size int) []byte { return binary.BigEndian.AppendUint64(nil, n)[8-size:] }

func (p part) write(written string) ([]byte, error) {
	switch p.form {
	case number:
		n, err := strconv.ParseUint(written, 10, 8*p.size)
		if err != nil {
			return nil, fmt.Errorf("%q is not a number from 0 to %d", written, 1<<(8*p.size)-1)
		}
		return inOctets(n, p.size), nil
	case text:
		return []byte(written), nil
	case octets:
		return hex.DecodeString(written)
	case indicator:
		var bits uint64
		for name := range strings.FieldsSeq(written) {
			i := slices.Index(indicatorBits, name)
			if i < 0 {
				return nil, fmt.Errorf("%q is not one of %s", name, strings.Join(indicatorBits, ", "))
			}
			bits |= 0x8000 >> i
		}
		return inOctets(bits, p.size), nil
	case subchannel:
		return writeSubchannel(written)
	default:
		return make([]byte, p.size), nil
	}
}

func writeSubchannel(written string) ([]byte, error) {
	var host string
	var audioLine, floorLine uint8
	var floorPort, mediaPort uint16
	_, err := fmt.Sscan(written, &host, &audioLine, &floorLine, &floorPort, &mediaPort)
	address, badAddress := netip.ParseAddr(host)
	if err != nil || badAddress != nil || audioLine|floorLine > 0x0f {
		return nil, fmt.Errorf("%q is not an address, the audio and floor m-line numbers, and the floor and media ports", written)
	}
	data := []byte{audioLine<<4 | floorLine, 0}
	if address.Is6() {
		data[1] = 1 << 4
	}
	if floorLine != 0 {
		data = binary.BigEndian.AppendUint32(data, uint32(floorPort))
	}
	return append(binary.BigEndian.AppendUint32(data, uint32(mediaPort)), address.AsSlice()...), nil
}
