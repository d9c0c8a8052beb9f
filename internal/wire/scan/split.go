package scan

import (
	"bytes"
	"fmt"
	"strconv"
)

const ping = "\r\n\r\n" // RFC 5626 3.5.1

var errTooLarge = fmt.Errorf("a SIP message is larger than the limit of %d bytes", MaxMessage)

// Split is a bufio.SplitFunc for SIP over a stream; give the Scanner a buffer
// limit of MaxMessage. A token is a whole message or a keep-alive. A message
// without a readable Content-Length ends at its empty line, and one that the
// stream's end cuts short is a token too, so that SIP can report both. The only
// error is a message over MaxMessage, after which the stream cannot be framed.
func Split(data []byte, atEOF bool) (int, []byte, error) {
	var size int64
	switch {
	case len(data) < len(ping) && string(data) == ping[:len(data)]:
		size = int64(len(ping)) // only the next bytes can tell a ping from a lone CRLF
	case bytes.HasPrefix(data, []byte(ping)):
		size = int64(len(ping))
	case bytes.HasPrefix(data, []byte("\r\n")):
		size = 2
	case data[0] == '\r' || data[0] == '\n':
		size = 1
	default:
		size = messageSize(data)
	}
	switch {
	case size > MaxMessage:
		return 0, nil, errTooLarge
	case size <= int64(len(data)):
		return int(size), data[:size], nil
	case atEOF && len(data) > 0:
		return len(data), data, nil
	default:
		return 0, nil, nil
	}
}

// KeepAlive reports whether a token of Split, or a datagram, is only line ends.
// One of four bytes is a ping, which asks for a CRLF in reply.
func KeepAlive(token []byte) bool {
	return len(token) > 0 && len(bytes.TrimLeft(token, "\r\n")) == 0
}

// messageSize returns the size of the message that data starts with, or more
// than len(data) when its headers are not all there.
func messageSize(data []byte) int64 {
	var length struct{ start, end int } // the value of the first Content-Length
	for pos := 0; ; {
		i := bytes.IndexByte(data[pos:], '\n')
		if i < 0 {
			return int64(len(data)) + 1
		}
		text, next := data[pos:pos+i], pos+i+1
		switch {
		case i == 0 || i == 1 && text[0] == '\r':
			n, err := strconv.ParseUint(string(bytes.Trim(data[length.start:length.end], " \t\r\n")), 10, 32)
			if err != nil {
				n = 0
			}
			return int64(next) + int64(n)
		case text[0] == ' ' || text[0] == '\t':
			if pos > 0 && length.end == pos {
				length.end = next
			}
		case length.end == 0 && pos > 0:
			name, _, found := bytes.Cut(text, []byte(":"))
			if found && isLengthName(bytes.TrimRight(name, " \t")) {
				length.start, length.end = pos+len(name)+1, next
			}
		}
		pos = next
	}
}

func isLengthName(name []byte) bool {
	return bytes.EqualFold(name, []byte("Content-Length")) || bytes.EqualFold(name, []byte("l"))
}
