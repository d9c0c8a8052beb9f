package check

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

var (
	// A request line may follow a body that has no line end of its own.
	messageStart = regexp.MustCompile(`^SIP/2\.0 \d{3}|(?:^[\w.-]+|[A-Z]+) [a-z]+:\S+ SIP/2\.0\r?\n`)
	headersEnd   = regexp.MustCompile(`\n\r?\n`)
	lengthHeader = regexp.MustCompile(`(?im)^(?:Content-Length|l)[ \t]*:\s*(\d+)`)
	// sipLike tells a malformed message, which is the client's fault, from a file of something else.
	sipLike = regexp.MustCompile(`(?i)\A.*SIP/\d|\n(?:CSeq|Call-ID|Via)[ \t]*:`)
)

// checkSaved judges each message of a text file alone.
func (c *Checker) checkSaved(in *Input, take func(*Message) error) (warnings []string, err error) {
	h := history.New(c.PIXIT, nil)
	for i, raw := range in.saved {
		m := &Message{Message: history.Message{Sender: history.Client}}
		m.Fields = scan.SIP(raw, scan.Options{Release: c.PIXIT.Release, Pasted: true})
		m.Data = m.Fields.Raw
		h.Alone(&m.Message)
		source := in.Name
		if len(in.saved) > 1 {
			source += "#" + strconv.Itoa(i+1)
		}
		r, err := c.judge(m, m.Fields, source)
		if err != nil {
			return nil, err
		}
		if scan.Restored(raw) {
			r.Unchecked = append(r.Unchecked,
				verdict.Unchecked{Path: "Content-Length", Reason: "the file has LF line ends, which were restored to CRLF"})
		}
		if warning := c.notForced(r); warning != "" && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
		if err := take(m); err != nil {
			return nil, err
		}
	}
	return warnings, nil
}

// notForced names the forced conditions that a message's table lacks, if any.
// The very fault that they were to catch may have picked that table.
func (c *Checker) notForced(r *Result) string {
	lacking := slices.DeleteFunc(slices.Sorted(maps.Keys(c.Forced)), func(name string) bool {
		_, applied := r.forced[name]
		return applied
	})
	if len(lacking) == 0 || r.Template == "" {
		return ""
	}
	return fmt.Sprintf("--cond %s was not applied, as %s has no such condition: --template chooses another", strings.Join(lacking, ", "), r.judgement.Name)
}

// splitMessages cuts a saved file at its start lines. Unlike a stream, such a
// file may have a wrong Content-Length, or line ends that no longer add up to it.
func splitMessages(text []byte) [][]byte {
	var cuts []int
	offset := 0
	for line := range bytes.Lines(text) {
		if bytes.Contains(line, []byte("SIP/2.0")) {
			if match := messageStart.FindIndex(line); match != nil {
				cuts = append(cuts, offset+match[0])
			}
		}
		offset += len(line)
	}
	cuts = append(cuts, len(text))
	var messages [][]byte
	for start := 0; ; {
		start = len(text) - len(bytes.TrimLeft(text[start:], " \t\r\n"))
		if start == len(text) {
			return messages
		}
		firstLine := start + bytes.IndexByte(text[start:], '\n')
		for cuts[0] <= max(start, firstLine) {
			cuts = cuts[1:]
		}
		end := messageEnd(text, start, cuts)
		messages, start = append(messages, text[start:end]), end
	}
}

// messageEnd prefers the cut that Content-Length agrees with, as a body may
// itself hold a start line (message/sipfrag).
func messageEnd(text []byte, start int, cuts []int) int {
	blank := headersEnd.FindIndex(text[start:cuts[0]])
	if blank == nil {
		return cuts[0]
	}
	body := start + blank[1]
	header := lengthHeader.FindSubmatch(text[start:body])
	if header == nil {
		return cuts[0]
	}
	declared, err := strconv.Atoi(string(header[1]))
	if err != nil || declared > scan.MaxMessage {
		return cuts[0]
	}
	lostCR := scan.Restored(text[start:body])
	for _, cut := range cuts {
		content := text[body:cut]
		if len(bytes.TrimRight(content, " \t\r\n")) > declared {
			break
		}
		if len(content) >= declared || lostCR && len(content)+bytes.Count(content, []byte("\n")) >= declared {
			return cut
		}
	}
	// What follows the body may be a message whose start line is malformed.
	if end := body + declared; end < cuts[0] && (!lostCR || declared == 0) && sipLike.Match(text[end:cuts[0]]) {
		return end
	}
	return cuts[0]
}
