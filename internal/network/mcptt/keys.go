package mcptt

import (
	"encoding/base64"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/keying"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// KeysOf returns the keys that the network shares with a client.
func (s *Server) KeysOf(c *Client) *keying.Client { return s.Keys.Client(c.User) }

// DownloadCSK sends a client a new CSK, which the network uses once that is accepted.
func (s *Server) DownloadCSK(c *Client) *stack.Outgoing {
	content := stack.With(s.composer.Content("send-csk-download", compose.Values{}), "Content-Type", "application/mikey")
	var taken func()
	content.Body, taken = s.KeysOf(c).NewCSK()
	return s.stack.Send(s.newDialog(c), "MESSAGE", content, func(response *stack.Message) {
		if response != nil && response.Code().Success() {
			taken()
		}
	})
}

// FollowsGroupKeys reports whether a client subscribes to the keys of any group.
func (s *Server) FollowsGroupKeys(c *Client) bool {
	for _, sub := range s.subscriptions {
		if sub.client == c && slices.ContainsFunc(sub.resources, xcap.GroupKeys.Names) {
			return true
		}
	}
	return false
}

// callKeys protects the media of a call. The network talks as the call's other user.
type callKeys struct {
	call *Call
	// pck is the channel under a private call's key, and sent the I_MESSAGE with
	// which the network has sent that key.
	pck   *secrtp.Channel
	pckID mikey.KeyID
	sent  []byte
	// gmk is the channel under the key of group.
	gmk   *secrtp.Channel
	group string
}

func (k *callKeys) client() *keying.Client { return k.call.server.KeysOf(k.call.Client) }

func (k *callKeys) FloorControl() *secrtp.Channel { return k.client().FloorControl() }

// Speech is nil among several users, where speech passes as its talker protected it.
func (k *callKeys) Speech() *secrtp.Channel {
	if k.call.server.core.Stranger != nil {
		return nil
	}
	return k.Heard()
}

func (k *callKeys) Heard() *secrtp.Channel {
	s, kind := k.call.server, k.call.Kind
	switch {
	case !s.pixit.Keys.Speech, kind.Group == "" && s.core.Stranger != nil: // a private call's key is its users' own
		return nil
	case kind.Group == "":
		return k.pck
	case kind.Group != k.group:
		gmk := s.Keys.GMK(kind.Group)
		k.group, k.gmk = kind.Group, secrtp.New(gmk.FromMember(s.pixit.UserB), gmk.FromMember(k.call.Client.User))
	}
	return k.gmk
}

func (k *callKeys) Offered(sdp *field.Node) {
	if pck, found := k.client().OfferedPCK(sdp); found && pck.ID != k.pckID {
		k.pck, k.pckID, k.sent = secrtp.New(pck.FromCallee(), pck.FromCaller()), pck.ID, nil
	}
}

// invite makes the key of a private call to the client, or passes on the caller's own.
func (k *callKeys) invite(i Invitation) {
	switch {
	case i.Kind.Type != callkind.Private:
	case i.Media != nil:
		k.sent, _ = base64.StdEncoding.DecodeString(keys.KeyManagement(i.Origin.Part(SDPType).Fields()).Text("data")) // the scanner has reported it
	case k.call.server.pixit.Keys.UsesPCK():
		var pck mikey.Key
		pck, k.sent = k.client().NewPCK(i.Caller)
		k.pck, k.pckID = secrtp.New(pck.FromCaller(), pck.FromCallee()), pck.ID
	}
}

func (k *callKeys) Offer() []byte { return k.sent }
