// Package keying is the network's side of key management (TS 33.180): the KMS,
// the keys that it shares with each client, and the protection of XML under them.
//
// Much of the encoding is known only from other implementations. So what cannot
// be opened is refused with a finding that only warns, unless the same client
// has already shown that both sides agree on that encoding.
package keying

import (
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Service holds every key of a network. It belongs to the network's goroutine.
type Service struct {
	pixit    *settings.PIXIT
	composer compose.Composer
	kms      *kms.KMS // nil until it is needed
	clients  map[string]*Client
	groups   map[string]mikey.Key
}

// New returns a service with the layers that p turns on.
func New(p *settings.PIXIT, composer compose.Composer) *Service {
	return &Service{pixit: p, composer: composer, clients: map[string]*Client{}, groups: map[string]mikey.Key{}}
}

// user returns the keys of an identity at a time.
func (s *Service) user(uri string, t time.Time) (_ *mikey.User, err error) {
	if k := s.pixit.Keys; s.kms == nil {
		config := kms.Config{URI: k.URI, Seed: k.Secret, Period: k.Period, Offset: k.Offset, TextUID: k.UID == settings.UIDBase64}
		if k.Wrap == settings.PaddedKeyWrap {
			config.Transport = &kms.TransportKey{ID: k.TrKName, Key: k.TrK}
		}
		if s.kms, err = kms.New(config); err != nil {
			return nil, fmt.Errorf("ss_kms_secret: %w", err)
		}
	}
	return s.kms.User(uri, t)
}

// send returns the I_MESSAGE that carries a key, or nil after the simulator's own fault.
func (s *Service) send(k mikey.Key, from, to string) (message []byte) {
	now := time.Now()
	sender, err := s.user(from, now)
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
	service *Service
	user    string // its MCPTT ID

	// csks are the XML keys of its latest CSKs, oldest first, and current that of the one in use.
	csks    xmlsec.Keys
	current *xmlsec.Key
	floor   secrtp.Channel
	// decrypts and verifies are true once something of the client's has.
	decrypts, verifies bool

	// opened is the last I_MESSAGE of each purpose, which spares a retransmission the work.
	opened map[mikey.Purpose]opened
	// groupKeys holds the I_MESSAGE of each group, for the key period in groupPeriod.
	groupKeys   map[string][]byte
	groupPeriod uint64
}

// Client returns the keys of a user.
func (s *Service) Client(user string) *Client {
	c := s.clients[user]
	if c == nil {
		c = &Client{service: s, user: user, opened: map[mikey.Purpose]opened{}}
		s.clients[user] = c
	}
	return c
}

// maxCSKs is how many of a client's keys its messages may still be under.
const maxCSKs = 4

// accept makes a CSK the newest that the client may use.
func (c *Client) accept(csk mikey.Key) xmlsec.Key {
	k := xmlsec.Derive(csk.Secret, uint32(csk.ID), c.user)
	others := slices.DeleteFunc(c.csks, func(other xmlsec.Key) bool { return other.ID == k.ID })
	c.csks = others[max(0, len(others)-maxCSKs+1):]
	c.csks = append(c.csks, k)
	c.floor.Accept(csk.FloorControl())
	return k
}

// use makes a CSK the one that the network uses too.
func (c *Client) use(csk mikey.Key) {
	c.current = new(c.accept(csk))
	c.floor.SendWith(csk.FloorControl())
}

// NewCSK returns the I_MESSAGE of a CSK for the client to download (TS 33.180
// 5.8.2), and what to call once the client has taken it.
func (c *Client) NewCSK() (message []byte, taken func()) {
	csk := mikey.NewKey(mikey.CSK)
	c.accept(csk)
	return c.service.send(csk, c.service.pixit.Keys.Server, c.user), func() { c.use(csk) }
}

// FloorControl returns the channel of the client's floor control, or nil if that is in the clear.
func (c *Client) FloorControl() *secrtp.Channel {
	if !c.service.pixit.Keys.Floor || c.current == nil {
		return nil
	}
	return &c.floor
}

func (s *Service) finding(basis verdict.Basis, n *field.Node, path, expected, got, reference string) verdict.Finding {
	f := verdict.Finding{
		Severity: basis.Severity(s.pixit.Profile == settings.ProfileTable), Basis: basis,
		Path: path, Expected: expected, Got: textfile.Clip(got, 400), Reference: reference,
	}
	if n != nil {
		f.Span = n.Span
	}
	return f
}
