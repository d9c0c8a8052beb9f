package capture

import (
	"bytes"
	"regexp"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// framer cuts a stream into SIP messages, and finds its place in one that is
// joined in the middle or has a gap.
type framer struct {
	buffer    []byte
	frame     int  // of the last bytes
	fromStart bool // the buffer starts where the stream does
	inStep    bool // the buffer starts where a message does
	isSIP     bool // it has been in step
}

var (
	// A start line may follow a body that has no line end of its own. The header
	// after it tells it from a message/sipfrag body.
	startLine = regexp.MustCompile(`(?:SIP/2\.0 \d{3} [^\r\n]*|(?:INVITE|ACK|BYE|CANCEL|REGISTER|OPTIONS|PRACK|UPDATE|INFO|` +
		`SUBSCRIBE|NOTIFY|PUBLISH|MESSAGE|REFER) [A-Za-z]+:\S+ SIP/2\.0)\r?\n[\w-]+[ \t]*:`)
	sipBeginning = regexp.MustCompile(`\A\s*(?:SIP/2|[A-Z]+ (?:sips?|tel|urn):)`)
	sipVersion   = []byte("SIP/2.0")
)

// LooksLikeSIP reports whether data is meant as a SIP message, well formed or not.
func LooksLikeSIP(data []byte) bool {
	data = bytes.TrimLeft(data, " \t\r\n")
	if len(data) == 0 || data[0] < 'A' || data[0] > 'z' {
		return false
	}
	line, _, _ := bytes.Cut(data, []byte("\n"))
	return bytes.Contains(line, sipVersion) || beginsLikeSIP(line)
}

// beginsLikeSIP needs only a message's first few bytes.
func beginsLikeSIP(data []byte) bool { return sipBeginning.Match(data[:min(len(data), 32)]) }

// write takes the stream's next bytes, and delivers each message that they complete.
func (f *framer) write(data []byte, last bool, deliver func([]byte)) (tooLarge bool) {
	if len(f.buffer) > 0 {
		f.buffer = append(f.buffer, data...)
		data = f.buffer
	}
	held := len(data)
	for len(data) > 0 {
		if !f.inStep {
			if data = f.seek(data); !f.inStep {
				break
			}
		}
		size, message, err := scan.Split(data, last)
		if err == nil && size == 0 {
			break
		}
		if err != nil {
			tooLarge, f.inStep, size = true, false, bytes.IndexByte(data, '\n')+1
		} else if !scan.KeepAlive(message) {
			deliver(message)
		}
		data = data[size:]
	}
	if len(f.buffer) == 0 || len(data) < held {
		f.buffer = append([]byte(nil), data...)
	}
	return tooLarge
}

// seek returns data from its first message on, or else the end of it, in which one may be starting.
func (f *framer) seek(data []byte) []byte {
	const longestLine = 512
	start := -1
	if f.fromStart && LooksLikeSIP(data) {
		start = 0
	} else if bytes.Contains(data, sipVersion) {
		if match := startLine.FindIndex(data); match != nil {
			start = match[0]
		}
	}
	if start < 0 {
		f.fromStart = f.fromStart && len(data) <= longestLine
		return data[max(0, len(data)-longestLine):]
	}
	f.inStep, f.isSIP, f.fromStart = true, true, false
	return data[start:]
}

// interrupt drops the message that a gap has spoilt.
func (f *framer) interrupt() { f.buffer, f.inStep, f.fromStart = nil, false, false }
