package uppertester

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// Exec returns a driver that runs command, with no shell, once for each action.
// The action is its last argument and the request its standard input. When the
// context ends first, the command and its children are killed.
func Exec(command []string) Driver { return execDriver(slices.Clone(command)) }

type execDriver []string

func (d execDriver) Do(ctx context.Context, request Request) Reply {
	const who = "ut_command"
	if len(d) == 0 {
		return broken("%s is empty", who)
	}
	input, err := json.Marshal(request)
	if err != nil {
		return broken("encoding the request: %v", err)
	}
	stdout, err := newOutput()
	if err != nil {
		return broken("%s: %v", who, err)
	}
	defer stdout.discard()
	stderr, err := newOutput()
	if err != nil {
		return broken("%s: %v", who, err)
	}
	defer stderr.discard()

	running, stop := context.WithCancel(ctx)
	defer stop()
	cmd := exec.CommandContext(running, d[0], slices.Concat(d[1:], []string{string(request.Action)})...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(append(input, '\n')), stdout.File, stderr.File
	killChildrenOnCancel(cmd)
	flooded := func() bool { return stdout.size()+stderr.size() > maxOutput }
	var watcher sync.WaitGroup
	watcher.Go(func() { stopWhen(running, flooded, stop) })
	err = cmd.Run()
	stop()
	watcher.Wait()

	switch {
	case flooded():
		return broken("%s printed more than %d MiB", who, maxOutput>>20)
	case err != nil && ctx.Err() != nil:
		return unanswered(ctx, who)
	case err != nil:
		return broken("%s %s: %v%s", who, request.Action, err, stderr.lastWords())
	}
	reply, err := io.ReadAll(io.NewSectionReader(stdout, 0, maxMessage+1))
	if err != nil {
		return broken("%s: %v", who, err)
	}
	if len(reply) <= maxMessage && len(bytes.TrimSpace(reply)) == 0 {
		return Reply{Result: OK}
	}
	return parseReply(reply, who)
}

// maxOutput keeps a command that prints without end from filling the disk.
const maxOutput = 16 << 20

func stopWhen(ctx context.Context, condition func() bool, stop func()) {
	ticker := time.NewTicker(50 * time.Millisecond)
	defer ticker.Stop()
	for !condition() {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
	stop()
}

// output is a temporary file that takes what a command prints. A pipe would not
// do: a client that power_on leaves running inherits it, and would either hold
// up the reply or die of SIGPIPE.
type output struct{ *os.File }

func newOutput() (output, error) {
	file, err := os.CreateTemp("", "mcptt-ss-ut-")
	return output{file}, err
}

func (o output) discard() {
	_ = o.Close()
	_ = os.Remove(o.Name())
}

func (o output) size() int64 {
	info, err := o.Stat()
	if err != nil {
		return 0
	}
	return info.Size()
}

// lastWords returns the end of the output, where a program says why it failed.
func (o output) lastWords() string {
	end := make([]byte, maxDetail/2)
	n, _ := o.ReadAt(end, max(0, o.size()-int64(len(end)))) // a short read gives fewer words
	words := strings.Fields(string(end[:n]))
	if o.size() > int64(n) && len(words) > 0 { // the end of a secret could not be told, and so not masked
		words[0] = "..." + strings.TrimLeftFunc(words[0], func(r rune) bool { return len(words) > 1 || !strings.ContainsRune(`",`, r) })
	}
	text := strings.Join(words, " ")
	if text == "" {
		return ""
	}
	return ": " + textfile.Safe(text)
}
