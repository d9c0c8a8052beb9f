package check

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
)

// Input is a capture, or a text file of SIP messages.
type Input struct {
	Name string

	saved [][]byte
	// piped is a capture that cannot be opened a second time.
	piped *capture.Reader
}

// IsCapture reports whether the input is a capture.
func (in *Input) IsCapture() bool { return in.saved == nil }

// Open looks at every file, so that a bad one is reported before any is
// judged. The name - is stdin.
func Open(names []string, stdin io.Reader) ([]*Input, error) {
	inputs, errs := make([]*Input, len(names)), make([]error, len(names))
	for i, name := range names {
		inputs[i] = &Input{Name: name}
		errs[i] = inputs[i].open(stdin)
	}
	return inputs, errors.Join(errs...)
}

func (in *Input) open(stdin io.Reader) error {
	if in.Name == "-" {
		return in.read("standard input", stdin)
	}
	file, err := os.Open(in.Name)
	if err != nil {
		return err
	}
	err = in.read(in.Name, file)
	// A file is opened again in its turn, so that a folder of them takes no more room than one.
	if info, statErr := file.Stat(); in.piped == nil || statErr != nil || info.Mode().IsRegular() {
		in.piped = nil
		file.Close()
	}
	return err
}

func buffered(source io.Reader) *bufio.Reader { return bufio.NewReaderSize(source, 64<<10) }

func (in *Input) read(name string, source io.Reader) (err error) {
	input := buffered(source)
	if capture.Recognise(input) {
		if in.piped, err = capture.NewReader(input); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}
	const limit = 64 << 20 // over textfile's own, which Decode reports
	text, err := io.ReadAll(io.LimitReader(input, limit))
	if err == nil {
		text, err = textfile.Decode(text)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if in.saved = splitMessages(text); len(in.saved) == 0 {
		return fmt.Errorf("%s is empty", name)
	}
	if !sipLike.Match(in.saved[0]) {
		first, _, _ := bytes.Cut(in.saved[0], []byte("\n"))
		return fmt.Errorf("%s does not start with a SIP message, and is not pcap or pcapng: it starts with %.40q", name, first)
	}
	return nil
}
