package network

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// openWeb opens the HTTP services, if a layer needs them.
func (n *Network) openWeb() (err error) {
	if !n.PIXIT.UsesHTTP() {
		return nil
	}
	if err = n.openIdentity(); err != nil {
		return err
	}
	if n.Provider, err = idms.New(n.PIXIT, n.Composer); err != nil {
		return err
	}
	if n.Web, err = web.Open(n.PIXIT, n.Layer, n.Identity.ServerConfig()); err != nil {
		return err
	}
	documents := n.Server.Store.Serve
	n.Web.Mount(idms.Root+"/", n.Provider.Serve)
	n.Web.Mount(xcap.Root+string(xcap.InitialConfiguration)+"/", documents) // it says where to sign in
	n.Web.Mount(xcap.Root+string(xcap.Capabilities)+"/", documents)         // of both servers, so of no one scope
	n.Web.Mount(xcap.Root+string(xcap.Group)+"/", n.Provider.Guard(idms.Groups, documents))
	n.mountKeys()
	n.Web.Mount(xcap.Root, n.Provider.Guard(idms.Configuration, documents))
	return nil
}

// AccessToken is the path of the access token in a SIP request.
const AccessToken = "body/mcptt-info/mcptt-access-token"

// checkToken reports whether a request has a good access token or none, and
// why not. One that could not be decrypted is taken on trust.
func (n *Network) checkToken(request *stack.Message) (findings []verdict.Finding, good bool) {
	token := request.First(AccessToken)
	if n.Provider == nil || token == nil || token.Value == "" && token.Holds("@type", "Encrypted") {
		return nil, true
	}
	scope := idms.Service
	if request.Class.Procedure == classify.DocumentSubscription {
		scope = idms.Configuration
		if first := request.Text(mcptt.Resources); xcap.Group.Names(first) || xcap.GroupKeys.Names(first) {
			scope = idms.Groups
		}
	}
	if refusal := n.Provider.CheckFor(n.Core.Sender(request).PIXIT.UserA, request.Message, AccessToken, scope); refusal != nil {
		return refusal.Findings, false
	}
	return nil, true
}
