package uppertester

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// None returns a driver that prints each action and takes it as done. It cannot
// see the device, so it leaves an indication unchecked.
func None(out io.Writer) Driver { return noneDriver{out} }

type noneDriver struct{ out io.Writer }

func (d noneDriver) Do(_ context.Context, request Request) Reply {
	if request.Action == Indication {
		return Reply{Result: Unsupported, Detail: "ut_driver is none, so nobody watches the device"}
	}
	announce(d.out, request)
	return Reply{Result: OK}
}

func announce(out io.Writer, request Request) {
	fmt.Fprintf(out, "USER  %s   %s\n", textfile.Safe(request.Case), textfile.Safe(request.String()))
}

// Prompt returns a driver that asks a person, one action at a time.
func Prompt(in io.Reader, out io.Writer) Driver {
	return &promptDriver{in: bufio.NewScanner(in), out: out, turn: make(chan struct{}, 1)}
}

type promptDriver struct {
	in  *bufio.Scanner
	out io.Writer
	// turn is held for the whole of a question; it guards reading.
	turn chan struct{}
	// reading gives the line being read, and closes when the input ends. A read
	// cannot be cancelled, so one that outlives its question is kept.
	reading chan string
}

func (d *promptDriver) Do(ctx context.Context, request Request) Reply {
	const who = "the operator"
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-ctx.Done():
		return unanswered(ctx, who)
	}
	select {
	case <-d.reading: // a late answer to an earlier question
		d.reading = nil
	default:
	}
	choices := "Enter = done, n = the device refused, u = it cannot do this"
	if request.Action == Indication {
		choices = "y = yes, n = no, u = cannot tell"
	}
	announce(d.out, request)
	for {
		fmt.Fprintf(d.out, "      [%s]\n", choices)
		select {
		case <-ctx.Done():
			return unanswered(ctx, who)
		case line, ok := <-d.nextLine():
			d.reading = nil
			if !ok {
				return broken("%s cannot answer: the input has ended", who)
			}
			if reply, understood := parseAnswer(line, request.Action); understood {
				return reply
			}
		}
	}
}

func (d *promptDriver) nextLine() <-chan string {
	if d.reading == nil {
		line := make(chan string, 1)
		d.reading = line
		go func() {
			defer close(line)
			if d.in.Scan() {
				line <- d.in.Text()
			}
		}()
	}
	return d.reading
}

// parseAnswer takes any words after the answer as its detail.
func parseAnswer(line string, action Action) (reply Reply, understood bool) {
	answer, detail, _ := strings.Cut(strings.TrimSpace(line), " ")
	reply.Detail = textfile.Clip(strings.TrimSpace(detail), maxDetail)
	switch strings.ToLower(answer) {
	case "":
		// A stray Enter must not pass a check.
		return Reply{Result: OK}, action != Indication
	case "y", "yes", "ok", "done":
		reply.Result = OK
	case "n", "no":
		reply.Result = No
	case "u", "unsupported":
		reply.Result = Unsupported
	}
	return reply, reply.Result != ""
}
