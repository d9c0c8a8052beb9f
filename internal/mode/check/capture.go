package check

import (
	"context"
	"fmt"
	"net/netip"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/capture"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Packet says where in a capture a message is.
type Packet struct {
	Number int            `json:"number"`
	Time   time.Time      `json:"time"`
	From   netip.AddrPort `json:"from"`
	To     netip.AddrPort `json:"to"`
}

const (
	batchSize = 32
	// maxWorkers bounds the batches in memory. Reading, following and printing
	// are done in order, so more would gain little.
	maxWorkers = 6
)

// pipeline judges a capture on several goroutines. Each takes a batch of
// payloads through every stage, and waits for the batch before it only to
// follow the messages and to hand them over.
type pipeline struct {
	*Checker
	name     string
	history  *history.History
	take     func(*Message) error
	payloads chan capture.Payload
	stop     context.CancelCauseFunc

	dealing sync.Mutex
	latest  turns

	clientMessages int
	links          links
	lastTime       time.Time
}

// turns are closed when a batch has been followed, and when it has been handed over.
type turns struct{ followed, handed chan struct{} }

func newTurns() turns { return turns{make(chan struct{}), make(chan struct{})} }

// crash carries a panic to the goroutine that can report it.
type crash string

func (c crash) Error() string { return string(c) }

func (c *Checker) checkCapture(in *Input, take func(*Message) error) ([]string, error) {
	reader := in.piped
	if reader == nil {
		file, err := os.Open(in.Name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if reader, err = capture.NewReader(buffered(file)); err != nil {
			return nil, fmt.Errorf("%s: %w", in.Name, err)
		}
	}
	p := &pipeline{
		Checker: c, name: in.Name, history: history.New(c.PIXIT, c.Clients), take: take,
		payloads: make(chan capture.Payload, 4*batchSize), latest: newTurns(), links: links{},
	}
	if err := p.run(reader); err != nil {
		return nil, err
	}
	if last := missing(in.Name, p.history.End(p.lastTime)); last != nil {
		if err := take(&Message{Missing: last}); err != nil {
			return nil, err
		}
	}
	warnings := append(reader.Warnings(), p.history.Warnings()...)
	for _, unread := range p.links.unread(reader.Sealed(), c.PIXIT.TLSPort) {
		if err := take(&Message{Unread: unread}); err != nil {
			return nil, err
		}
		warnings = append(warnings, unread)
	}
	if p.clientMessages == 0 {
		warnings = append(warnings, "no SIP from a client was found; SIP inside TLS, a tunnel or encrypted ESP is not read")
	}
	return warnings, nil
}

func (p *pipeline) run(reader *capture.Reader) error {
	var ctx context.Context
	ctx, p.stop = context.WithCancelCause(context.Background())
	defer p.stop(nil)
	close(p.latest.followed)
	close(p.latest.handed)
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					p.stop(crash(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
				}
			}()
			p.work(ctx)
		})
	}
	for payload := range reader.Payloads {
		select {
		case p.payloads <- payload:
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			break
		}
	}
	close(p.payloads)
	workers.Wait()
	err := context.Cause(ctx)
	if _, crashed := err.(crash); crashed { //nolint:errorlint // it is never wrapped
		panic(err)
	}
	return err
}

// deal returns the payloads that are ready, without waiting for a full batch,
// as the capture may be coming down a pipe.
func (p *pipeline) deal(batch []Message) (_ []Message, before, own turns) {
	p.dealing.Lock()
	defer p.dealing.Unlock()
	for payload := range p.payloads {
		batch = append(batch, Message{Message: history.Message{Payload: payload}})
		if len(batch) == batchSize || len(p.payloads) == 0 {
			break
		}
	}
	before, p.latest = p.latest, newTurns()
	return batch, before, p.latest
}

func (p *pipeline) work(ctx context.Context) {
	await := func(turn chan struct{}) bool {
		select {
		case <-turn:
		case <-ctx.Done():
		}
		return ctx.Err() == nil
	}
	room := make([]Message, 0, batchSize)
	for {
		batch, before, own := p.deal(room)
		for i := range batch {
			p.history.Scan(&batch[i].Message)
		}
		if len(batch) == 0 || !await(before.followed) {
			return
		}
		for i := range batch {
			m := &batch[i]
			m.Missing = missing(p.name, p.history.Overdue(m.Time))
			p.history.Follow(&m.Message)
			p.lastTime = m.Time
		}
		close(own.followed)
		err := p.judgeAll(batch)
		if !await(before.handed) {
			return
		}
		if err == nil {
			err = p.handOver(batch)
		}
		if err != nil {
			p.stop(err)
		}
		close(own.handed)
	}
}

func (p *pipeline) judgeAll(batch []Message) error {
	for i := range batch {
		m := &batch[i]
		if m.Sender != history.Client || m.Repeat {
			continue
		}
		all := m.Media
		if m.Fields != nil {
			all = []*field.Message{m.Fields}
		}
		for _, fields := range all {
			if _, err := p.judge(m, fields, p.name+"#"+strconv.Itoa(m.Frame)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *pipeline) handOver(batch []Message) error {
	for i := range batch {
		m := &batch[i]
		if m.Sender == history.Client {
			p.clientMessages++
		}
		if p.links.follow(m); m.Speech != 0 && m.Results == nil {
			m.Sender = history.Other
		}
		if m.Sender != history.Other || m.Missing != nil {
			if err := p.take(m); err != nil {
				return err
			}
		}
	}
	return nil
}
