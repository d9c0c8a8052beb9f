// Package network puts the simulated network together, and says what it knows
// that bears on judging a client's message.
package network

import (
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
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
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Network is the SIP core and the MCPTT server on their sockets. One goroutine
// owns it: that goroutine passes Layer.Received to Receive and runs Stack.Tasks.
type Network struct {
	Layer    *transport.Layer
	Stack    *stack.Stack
	Core     *ims.Core
	Server   *mcptt.Server
	Media    *media.Pool
	Composer compose.Composer
	// These are nil until a layer needs them. A packet of the plane
	// transport.HTTP goes to Web.Receive, and its request to Web.Answer.
	Web      *web.Server
	Provider *idms.Provider
	Identity *pki.Identity

	pixit *settings.PIXIT
	fault error
}

// Open opens the network's ports, and writes the bound ones into p. It calls
// sent, from any goroutine, for each packet that the network sends.
func Open(p *settings.PIXIT, set *templates.Set, sent func(transport.Packet)) (*Network, error) {
	n := &Network{pixit: p, Layer: transport.New(sent)}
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
	n.Stack.Protection = protection{n}
	if err := n.OpenLayers(); err != nil {
		n.Close()
		return nil, err
	}
	return n, nil
}

// openIdentity gives SIP and HTTP one certificate, and one key log.
func (n *Network) openIdentity() (err error) {
	if n.Identity == nil {
		if n.Identity, err = pki.Open(n.pixit); err != nil {
			return err
		}
		n.pixit.TLS.Anchor = n.Identity.Anchor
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

// Receive takes in a packet from a signalling port.
func (n *Network) Receive(packet transport.Packet) *stack.Message {
	m := n.Stack.Receive(packet)
	if m.Kind == stack.Request {
		n.Core.Admit(m)
	}
	return m
}

// Answer gives a request its ordinary answer, and returns what that showed to be wrong.
func (n *Network) Answer(request *stack.Message) []verdict.Finding {
	if request.Refusal != "" && request.Method() != "ACK" {
		n.Server.Refuse(request, 403, n.Composer.Content("send-403-protection", compose.Values{"warning": {request.Refusal}}))
		return nil
	}
	findings, goodToken := n.checkToken(request)
	switch {
	case request.Method() == "REGISTER": // the SIP core knows nothing of tokens
		findings = append(n.Core.Register(request), findings...)
		if request.Answered() != 403 && goodToken {
			n.Server.Authorise(request) // a token may come before the challenge or after it
		}
	case goodToken || request.Method() == "ACK":
		n.Server.Answer(request)
	default:
		n.Server.Refuse(request, 403, n.Composer.Content("send-403-authorisation", nil))
	}
	return findings
}

// Context returns what templates need to judge a message that has just come.
func (n *Network) Context(m *stack.Message) templates.Context {
	return n.ContextIn(templates.Context{}, m)
}

// ContextIn is Context in the memory of one that is no longer needed.
func (n *Network) ContextIn(old templates.Context, m *stack.Message) templates.Context {
	c := templates.Context{PIXIT: n.pixit, Live: true, Values: emptied(old.Values), Earlier: emptied(old.Earlier), Unread: emptied(old.Unread)}
	c.Values["pcscf"], c.Values["service-route"] = n.Core.Names(), []string{n.Core.ServiceRoute()}
	earlier := func(name string, message *field.Message) {
		if message != nil {
			c.Earlier[name] = message
		}
	}
	client := n.Server.Sender(m)
	client.AddReportValues(c.Values)
	initial, challenge := client.Earlier(m)
	earlier("initial", initial)
	earlier("challenge", challenge)
	if port, agreed := client.ProtectedPort(); agreed {
		c.Values["ue-port"] = []string{strconv.Itoa(int(port))}
	}
	if etags := client.ETags(mcptt.Event(m)); etags != nil {
		c.Values["etag"] = etags
	}
	addDialog(c, m)
	n.addSession(c, m)
	return c
}

func emptied[V any](m map[string]V) map[string]V {
	if m == nil {
		return map[string]V{}
	}
	clear(m)
	return m
}
