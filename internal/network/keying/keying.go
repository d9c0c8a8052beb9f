// Package keying is the network's side of key management (TS 33.180): the KMS,
// the keys that it sends to each client, and the protection of XML under them.
package keying

import (
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Service holds every key of a network. It belongs to the network's goroutine.
type Service struct {
	pixit    *settings.PIXIT
	composer compose.Composer
	domain   *keys.Domain
	clients  map[string]*Client
	groups   map[string]mikey.Key
}

// New returns a service with the layers that p turns on.
func New(p *settings.PIXIT, composer compose.Composer) *Service {
	return &Service{pixit: p, composer: composer, domain: keys.Live(p), clients: map[string]*Client{}, groups: map[string]mikey.Key{}}
}

// send returns the I_MESSAGE that carries a key, or nil after the simulator's own fault.
func (s *Service) send(k mikey.Key, from, to string) (message []byte) {
	now := time.Now()
	sender, err := s.domain.User(from, now)
	if err == nil {
		message, err = sender.Send(k, mikey.Envelope{To: to, Time: now})
	}
	if err != nil {
		s.composer.Failed(fmt.Errorf("sending a %s: %w", k.ID.Purpose(), err))
	}
	return message
}

// Client is the keys that the network shares with one user's client. They outlast its registration.
type Client struct {
	*keys.Client
	service *Service
	user    string // its MCPTT ID

	// groupKeys holds the I_MESSAGE of each group, for the key period in groupPeriod.
	groupKeys   map[string][]byte
	groupPeriod uint64
}

// Client returns the keys of a user.
func (s *Service) Client(user string) *Client {
	c := s.clients[user]
	if c == nil {
		c = &Client{Client: s.domain.NewClient(user), service: s, user: user}
		s.clients[user] = c
	}
	return c
}

// NewCSK returns the I_MESSAGE of a CSK for the client to download (TS 33.180
// 5.8.2), and what to call once the client has taken it.
func (c *Client) NewCSK() (message []byte, taken func()) {
	csk := mikey.NewKey(mikey.CSK)
	c.Accept(csk)
	return c.service.send(csk, c.service.pixit.Keys.Server, c.user), func() { c.Use(csk) }
}

// NewPCK returns a key for a call to the client, and its I_MESSAGE.
func (c *Client) NewPCK(caller string) (pck mikey.Key, message []byte) {
	pck = mikey.NewKey(mikey.PCK)
	return pck, c.service.send(pck, caller, c.user)
}
