// Package network puts the simulated network together. It takes in each packet,
// has the history follow it, and answers it in one way for every mode.
package network

import (
	"net/netip"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Network is the SIP core and the MCPTT server on their sockets. One goroutine
// owns it: that goroutine passes Layer.Received to Receive and runs Stack.Tasks.
type Network struct {
	// PIXIT is the settings, with the ports that were bound.
	PIXIT    *settings.PIXIT
	Layer    *transport.Layer
	Stack    *stack.Stack
	Core     *ims.Core
	Server   *mcptt.Server
	Media    *media.Pool
	Composer compose.Composer
	// These are nil unless a layer needs them.
	Web      *web.Server
	Provider *idms.Provider
	Identity *pki.Identity

	history   *history.History
	sent      sentQueue
	fault     error
	strangers []netip.Addr // that the present case has noted
}

// Open opens the network of a test run, which has user A's client. It calls
// sent, from any goroutine, for each packet that the network sends.
func Open(given *settings.PIXIT, set *templates.Set, sent func(transport.Packet)) (*Network, error) {
	p := new(*given)
	n := &Network{PIXIT: p}
	n.Layer = transport.New(func(packet transport.Packet) {
		n.sent.add(packet)
		sent(packet)
	})
	n.Composer = compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { n.fault = err }}
	n.Stack = stack.New(n.Layer, p.Release)
	var err error
	if p.Security == settings.SecurityTLS {
		err = n.openIdentity()
	}
	if err == nil {
		n.Core, err = ims.Open(p, n.Layer, n.Stack, n.Composer, n.Identity)
	}
	if err != nil {
		n.Close()
		return nil, err
	}
	n.Media = media.NewPool(p, n.Layer, n.Composer)
	n.Server = mcptt.New(p, n.Stack, n.Core, n.Media, n.Composer)
	n.Media.ClientOf = n.mediaClient
	n.Stack.Protection = protection{n}
	if err := n.openWeb(); err != nil {
		n.Close()
		return nil, err
	}
	n.history = history.Live(p, n.Server.Targets())
	return n, nil
}

// ServeUsers opens the network to every user in ss_users, in place of user A.
// say is told what happens, as a format with a %s for each name.
func (n *Network) ServeUsers(say func(format string, names ...string)) {
	users := []*settings.PIXIT{}
	for _, u := range n.PIXIT.Users() {
		users = append(users, n.PIXIT.As(u))
	}
	n.Core.Serve(users)
	n.Server.ServeUsers(say)
	n.Media.Blocked = func(why error) { say("%s", why.Error()) }
	n.Server.Store.Hold(users)
	if n.Provider != nil {
		n.Provider.Users, n.Provider.Owner = users, n.Server.Store.Owner
	}
	n.history = history.Live(n.PIXIT, n.Server.Targets())
}

// ForgetDevice makes a test run's network forget its client, which has been switched off.
func (n *Network) ForgetDevice() {
	n.Core.Deregister(n.Core.Subscribers[0])
	n.Core.ForgetPorts()
	n.sent.until(time.Now())
	n.history = history.Live(n.PIXIT, n.Server.Targets())
}

// Reconfigure has a test run's network serve, and judge by, a copy of its
// settings that differs in what the service configuration holds.
func (n *Network) Reconfigure(p *settings.PIXIT) {
	n.Composer.PIXIT, n.Core.Subscribers[0].PIXIT = p, p
	n.Server.Reconfigure(p)
}

// openIdentity gives SIP and HTTP one certificate, and one key log.
func (n *Network) openIdentity() (err error) {
	if n.Identity == nil {
		if n.Identity, err = pki.Open(n.PIXIT); err != nil {
			return err
		}
		n.PIXIT.TLS.Anchor = n.Identity.Anchor
	}
	return nil
}

// Close closes the ports and waits for the network's goroutines.
func (n *Network) Close() {
	n.Stack.Close()
	n.Layer.Close()
	if n.Web != nil {
		n.Web.Close()
	}
}

// Fault returns, once, what has gone wrong in the simulator itself.
func (n *Network) Fault() error {
	fault := n.fault
	n.fault = nil
	return fault
}

// Reset undoes what a case may have changed, and stops its retransmissions.
func (n *Network) Reset() {
	if n.Provider != nil {
		n.Provider.Deny = false
		n.Provider.IssueUsualTokens()
	}
	if n.Server.Store.Withdrawn != "" {
		n.Server.Withdraw("")
	}
	if n.Composer.PIXIT != n.PIXIT {
		n.Reconfigure(n.PIXIT)
	}
	n.strangers = nil
	n.Stack.Quiet()
	n.followSent(time.Now())
	n.history.Forgive()
	n.Media.Reset()
	n.Core.Challenges = ims.Ordinary
}
