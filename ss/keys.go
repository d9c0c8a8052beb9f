package ss

import (
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// The requests to the key management server.
var (
	// KMSInitialise asks for the KMS's certificate.
	KMSInitialise = httpEvent("KMS initialise request", func(r *web.Request) bool { return strings.HasPrefix(r.Path(), kms.InitPath) })
	// KeyProvision asks for the user's keys.
	KeyProvision = httpEvent("key provisioning request", func(r *web.Request) bool { return strings.HasPrefix(r.Path(), kms.KeyProvPath) })
)

// GroupKeys is the document that carries a group's GMK.
var GroupKeys = Document{"group's keys", xcap.GroupKeys}

// FollowsGroupKeys reports whether the client subscribes to the keys of a group.
func (s *Sim) FollowsGroupKeys() bool { return s.network.Server.FollowsGroupKeys(s.x.Client()) }

// DownloadCSK sends the client a MESSAGE with a new CSK.
func (s *Sim) DownloadCSK() *Sent {
	return s.request(s.network.Server.DownloadCSK(s.registeredClient()))
}

// CheckCSK checks that a message is not protected under a CSK that has been replaced.
func (s *Sim) CheckCSK(m *Message) {
	s.x.Checked()
	s.x.Report(m.String(), m.in.Entry, s.network.Server.KeysOf(s.x.Client()).StaleCSK(m.in.Fields)...)
}
