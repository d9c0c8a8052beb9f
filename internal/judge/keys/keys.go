// Package keys judges what a client does with its keys (TS 33.180): it opens its
// I_MESSAGEs, decrypts and verifies its XML, and finds what it left in the clear.
//
// Much of the encoding is known only from other implementations. So what cannot
// be opened gets a finding that only warns, unless the same client has already
// shown that both sides agree on that encoding.
package keys

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kms"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Domain is the KMS that a PIXIT describes.
type Domain struct {
	pixit *settings.PIXIT
	kms   *kms.KMS // nil until it is needed
	// named is the KMS's URI as a capture shows it, when the PIXIT does not say.
	named string
	// live is true if no message is missed. trusted is true if this is the
	// network's KMS: it is our own, the PIXIT says so, or a message has opened.
	live, trusted bool
}

// Live returns the KMS of our own network.
func Live(p *settings.PIXIT) *Domain { return &Domain{pixit: p, live: true, trusted: true} }

// Captured returns the KMS that the network of a capture may have.
func Captured(p *settings.PIXIT) *Domain {
	_, set, _ := p.Lookup("ss_kms_secret")
	return &Domain{pixit: p, trusted: set}
}

// KMS returns the KMS itself.
func (d *Domain) KMS() (_ *kms.KMS, err error) {
	if k := d.pixit.Keys; d.kms == nil {
		config := kms.Config{URI: cmp.Or(d.named, d.pixit.KMSURI()), Seed: k.Secret, Period: k.Period, Offset: k.Offset, TextUID: k.UID == settings.UIDBase64}
		if k.Wrap != settings.NoKeyWrap {
			config.Transport = &kms.TransportKey{ID: k.TrKName, Key: k.TrK, Derived: k.Wrap == settings.DerivedKeyWrap}
		}
		if d.kms, err = kms.New(config); err != nil {
			return nil, fmt.Errorf("ss_kms_secret: %w", err)
		}
	}
	return d.kms, nil
}

// User returns the keys of an identity at a time.
func (d *Domain) User(uri string, t time.Time) (*mikey.User, error) {
	server, err := d.KMS()
	if err != nil {
		return nil, err
	}
	return server.User(uri, t)
}

// Client is the keys that one user's client is known to have. They outlast its registration.
type Client struct {
	domain *Domain
	user   string // its MCPTT ID

	// csks are the XML keys of its latest CSKs, oldest first, and current that of the one in use.
	csks    xmlsec.Keys
	current *xmlsec.Key
	floor   secrtp.Channel
	// uploaded is true once it has a CSK, even one that a capture's reader cannot open.
	uploaded bool
	// downloaded is true while the current CSK is one that a capture's network has sent.
	downloaded bool
	// decrypts and verifies are true once something of the client's has.
	decrypts, verifies bool
	// opened is the last I_MESSAGE of each purpose, which spares a retransmission the work.
	opened map[mikey.Purpose]opened
}

// NewClient returns the client of a user, which has no keys yet.
func (d *Domain) NewClient(user string) *Client {
	return &Client{domain: d, user: user, opened: map[mikey.Purpose]opened{}}
}

// maxCSKs is how many of a client's keys its messages may still be under.
const maxCSKs = 4

// Accept makes a CSK the newest that the client may use.
func (c *Client) Accept(csk mikey.Key) xmlsec.Key {
	k := xmlsec.Derive(csk.Secret, uint32(csk.ID), c.user)
	others := slices.DeleteFunc(c.csks, func(other xmlsec.Key) bool { return other.ID == k.ID })
	c.csks = others[max(0, len(others)-maxCSKs+1):]
	c.csks = append(c.csks, k)
	c.floor.Accept(csk.FloorControl())
	return k
}

// Use makes a CSK the one that the network uses too.
func (c *Client) Use(csk mikey.Key) {
	c.current, c.uploaded = new(c.Accept(csk)), true
	c.floor.SendWith(csk.FloorControl())
}

// CSKs returns the XML key that is in use, or nil, and all that the client may use.
func (c *Client) CSKs() (current *xmlsec.Key, all xmlsec.Keys) { return c.current, c.csks }

// FloorControl returns the channel of the client's floor control, or nil if that
// is in the clear. The channel has no keys while no CSK has opened.
func (c *Client) FloorControl() *secrtp.Channel {
	if c == nil || !c.domain.pixit.Keys.Floor || !c.uploaded {
		return nil
	}
	return &c.floor
}

// Message is a client's SIP message.
type Message struct {
	// Open may replace the fields with ones in the clear.
	*field.Message
	Stream bool
	Time   time.Time
	// Midway is true if the client may have uploaded a CSK that was not seen.
	Midway bool

	// Findings is what is wrong with its keys, signatures and encryption.
	// Refusal is the warning to refuse it with, if it cannot be trusted.
	Findings []verdict.Finding
	Refusal  string
}

// Open takes the keys that a message of the client's carries, puts its fields in
// the clear and verifies its signatures. It notes in m what is wrong.
func (c *Client) Open(m *Message) {
	layers := c.domain.pixit.Keys
	if layers.UsesCSK() {
		c.takeCSK(m)
		if c.uploaded && m.Refusal == "" {
			c.decrypt(m)
			c.verify(m)
		}
		if c.downloaded {
			m.Findings = append(m.Findings, c.StaleCSK(m.Message)...)
		}
	}
	if layers.UsesPCK() && m.Refusal == "" {
		c.takePCK(m)
	}
}

func (d *Domain) finding(basis verdict.Basis, n *field.Node, path, expected, got, reference string) verdict.Finding {
	f := verdict.Finding{
		Severity: basis.Severity(d.pixit.Profile == settings.ProfileTable), Basis: basis,
		Path: path, Expected: expected, Got: textfile.Clip(got, 400), Reference: reference,
	}
	if n != nil {
		f.Span = n.Span
	}
	return f
}
