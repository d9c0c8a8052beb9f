package network

import (
	"cmp"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/keying"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// protection gives each message to the keys of the client that it is from or for.
type protection struct{ *Network }

// keys is nil when no layer is on, and for a client that is no subscriber.
func (p protection) keys(subscriber *ims.Subscriber) *keying.Client {
	if !p.PIXIT.Keys.Used() || subscriber == p.Core.Stranger {
		return nil
	}
	return p.Server.Keys.Client(subscriber.PIXIT.UserA)
}

func (p protection) Open(m *stack.Message) {
	early := *m // the core remembers a sender, and will know better once the dialog is found
	if client := p.keys(p.Core.Sender(&early)); client != nil {
		opened := keys.Message{Message: m.Message, Stream: m.Packet.Protocol != transport.UDP, Time: m.Packet.Time}
		client.Open(&opened)
		m.Message, m.Protection, m.Refusal = opened.Message, opened.Findings, opened.Refusal
	}
}

func (p protection) ProtectResponse(request *stack.Message, content stack.Content) stack.Content {
	if keys := p.keys(p.Core.Sender(request)); keys != nil {
		return keys.Protect(content)
	}
	return content
}

func (p protection) ProtectRequest(to stack.Peer, content stack.Content) stack.Content {
	for _, subscriber := range p.Core.Subscribers {
		if keys := p.keys(subscriber); keys != nil && (p.Core.Stranger == nil || to == stack.Peer(subscriber.Binding)) {
			return keys.Protect(content)
		}
	}
	return content
}

// mountKeys adds the KMS, and the documents with the groups' keys.
func (n *Network) mountKeys() {
	keys := n.Server.Keys
	n.Web.Mount(keying.KMSRoot, n.Provider.Guard(keying.Scope, func(r *web.Request) web.Response {
		return keys.ServeKMS(r, n.Provider.Bearer(r))
	}))
	n.Web.Mount(xcap.Root+string(xcap.GroupKeys)+"/", n.Provider.Guard(idms.Groups, func(r *web.Request) web.Response {
		user := cmp.Or(n.Provider.Bearer(r), n.PIXIT.UserA)
		return keys.Client(user).ServeGroupKeys(r, n.Server.Store.GroupsOf(user))
	}))
}
