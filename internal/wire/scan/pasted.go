package scan

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// Restored reports whether SIP, with Options.Pasted, restores the line ends of
// raw and so leaves its Content-Length unchecked.
func Restored(raw []byte) bool { return endsLinesWithLF(toUTF8(raw)) }

// restore undoes what logs and editors do to a message.
func restore(raw []byte) (message []byte, lineEnds bool) {
	raw = toUTF8(raw)
	if !endsLinesWithLF(raw) {
		return raw, false
	}
	raw = bytes.ReplaceAll(raw, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(raw, []byte("\n"), []byte("\r\n")), true
}

// endsLinesWithLF goes by the start line, because a body may hold bare LF.
func endsLinesWithLF(raw []byte) bool {
	raw = bytes.TrimLeft(raw, " \t\r\n")
	i := bytes.IndexByte(raw, '\n')
	return i > 0 && raw[i-1] != '\r'
}

// toUTF8 decodes by the byte order mark, and drops it.
func toUTF8(raw []byte) []byte {
	var order binary.ByteOrder
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe")):
		order = binary.LittleEndian
	case bytes.HasPrefix(raw, []byte("\xfe\xff")):
		order = binary.BigEndian
	default:
		return bytes.TrimPrefix(raw, []byte("\xef\xbb\xbf"))
	}
	units := make([]uint16, len(raw)/2-1)
	for i := range units {
		units[i] = order.Uint16(raw[2+2*i:])
	}
	return []byte(string(utf16.Decode(units)))
}
