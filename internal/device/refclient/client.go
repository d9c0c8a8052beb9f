// Package refclient is the reference MCPTT client: a state-driven client on
// real sockets, against which the simulator is tested. It shares no message
// code with the simulator, and never looks at which case is running.
//
// All state belongs to one event loop. Socket readers and [Client.Do] only
// post functions to it, so no procedure needs a lock and none may block.
//
// The core is the device (one power cycle), with its transport, transactions,
// dialogs and timers. Each procedure has a file that declares its user
// actions, the requests that it answers, the faults that break it and the
// habits that it may have, and a line in procedures.
package refclient

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Client is a reference client. It is safe for concurrent use.
type Client struct {
	// These outlast a power cycle.
	pixit    settings.PIXIT
	pcscf    netip.AddrPort
	faults   map[faultName]bool
	actions  map[uppertester.Action]action
	handlers []handler
	clientID string // the MCPTT client ID, TS 24.379 4.10
	keyStore keyStore
	usim     *aka.USIM
	place    place
	display  display
	link     link

	device *device // nil while the power is off

	events    chan func() // unbuffered, so that no event outlives its device
	quit      chan struct{}
	stopped   chan struct{}
	closeOnce sync.Once
}

var _ uppertester.Driver = (*Client)(nil)

// New returns a client that is powered off. It opens its sockets at power_on,
// on the local address that leads to pcscf.
func New(p *settings.PIXIT, pcscf netip.AddrPort) (*Client, error) {
	pcscf = netip.AddrPortFrom(pcscf.Addr().Unmap(), pcscf.Port())
	if !pcscf.IsValid() || pcscf.Addr().IsUnspecified() || pcscf.Port() == 0 {
		return nil, fmt.Errorf("the reference client needs the P-CSCF's own address and port, not %s", pcscf)
	}
	if err := CheckNames(p); err != nil {
		return nil, err
	}
	c := &Client{
		pixit:    *p,
		pcscf:    pcscf,
		faults:   map[faultName]bool{},
		actions:  map[uppertester.Action]action{},
		clientID: uuid.New().URN(),
		usim:     newUSIM(p),
		link:     newLink(p.Link),
		events:   make(chan func()),
		quit:     make(chan struct{}),
		stopped:  make(chan struct{}),
	}
	for _, name := range p.RefFaults {
		c.faults[faultName(name)] = true
	}
	for _, proc := range procedures() {
		c.handlers = append(c.handlers, proc.handlers...)
		for _, a := range proc.actions {
			c.actions[a.name] = a
		}
	}
	go c.loop()
	return c, nil
}

// Do starts a user action and returns without waiting for the network, except
// that power_off waits for de-registration and indication for its notice.
func (c *Client) Do(ctx context.Context, r uppertester.Request) uppertester.Reply {
	replies := make(chan uppertester.Reply, 1)
	start := func() { c.dispatch(r.Action, r.Params, func(reply uppertester.Reply) { replies <- reply }) }
	select {
	case c.events <- start:
	case <-ctx.Done():
		return outcome(ctx.Err())
	case <-c.stopped:
		return outcome(errClosed)
	}
	select {
	case reply := <-replies:
		return reply
	case <-ctx.Done():
		return outcome(ctx.Err())
	case <-c.stopped:
		return outcome(errClosed)
	}
}

var errClosed = errors.New("the reference client is closed")

// Close cuts the power, without de-registering, and joins every goroutine.
func (c *Client) Close() error {
	c.closeOnce.Do(func() { close(c.quit) })
	<-c.stopped
	return nil
}

func (c *Client) loop() {
	defer close(c.stopped)
	alarm := time.NewTimer(0)
	defer alarm.Stop()
	for {
		alarm.Stop()
		var next *timer
		if c.device != nil {
			if next = c.device.nextTimer(); next != nil {
				alarm.Reset(time.Until(next.due))
			}
		}
		select {
		case event := <-c.events:
			event()
		case <-alarm.C:
			next.stop()
			next.fire()
		case <-c.quit:
			if c.device != nil {
				c.device.shutDown()
			}
			return
		}
		for c.device != nil && c.device.advance() {
			continue
		}
		c.display.refresh(c.device)
	}
}

func (c *Client) has(fault faultName) bool { return c.faults[fault] }
