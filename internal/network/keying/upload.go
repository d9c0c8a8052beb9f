package keying

import (
	"bytes"
	"cmp"
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// The places of a client's I_MESSAGEs.
const (
	cskPath = "body/mikey"
	pckPath = "body/sdp/key-mgmt"
)

const (
	tokenPath   = "body/mcptt-info/mcptt-access-token"
	mikeyFailed = "136 authentication of the MIKEY-SAKKE I_MESSAGE failed"
)

// opened is a client's I_MESSAGE, with its key.
type opened struct {
	raw    []byte
	callID string
	key    mikey.Key
}

// open checks an I_MESSAGE that the client has sent to an identity, and refuses m if it is bad.
func (c *Client) open(m *stack.Message, n *field.Node, path string, raw []byte, purpose mikey.Purpose, to string) (mikey.Key, bool) {
	s, last, callID := c.service, c.opened[purpose], m.Text("Call-ID")
	note := func(basis verdict.Basis, expected, got, reference string) {
		m.Protection = append(m.Protection, s.finding(basis, n, path, expected, got, reference))
	}
	if last.raw != nil && bytes.Equal(last.raw, raw) {
		if purpose == mikey.PCK && callID != last.callID {
			note(verdict.Unconfirmed, "a new PCK for each call", "the I_MESSAGE of an earlier call", "RFC 3830 5.4; TS 33.180 7.2.2")
		}
		return last.key, true
	}
	message, key, err := c.unwrap(raw, to)
	switch {
	case err != nil:
		note(verdict.Unconfirmed, fmt.Sprintf("an I_MESSAGE from %s to %s", c.user, to), "one that is refused: "+err.Error(), "RFC 6509 2.2; TS 33.180 annex E")
	case key.ID.Purpose() != purpose:
		note(verdict.Table, fmt.Sprintf("a key ID with the purpose tag of a %s", purpose), fmt.Sprintf("%s: %s", key.ID, key.ID.Purpose()), "TS 36.579-1 5.5.9.1")
	default:
		if skew := time.Since(message.Time).Abs(); skew > s.pixit.Keys.ClockSkew {
			note(verdict.Unconfirmed, "a time within ss_mikey_clock_skew of the simulator's", "one that is "+skew.Round(time.Second).String()+" off", "RFC 3830 5.4")
		}
		for _, remark := range message.Remarks {
			note(verdict.Unconfirmed, "an I_MESSAGE as the specifications recommend it", remark, "TS 33.180 annex E")
		}
		c.opened[purpose] = opened{bytes.Clone(raw), callID, key}
		return key, true
	}
	m.Refusal = mikeyFailed
	return mikey.Key{}, false
}

func (c *Client) unwrap(raw []byte, to string) (*mikey.Message, mikey.Key, error) {
	message, err := mikey.Parse(raw)
	if err != nil {
		return nil, mikey.Key{}, err
	}
	receiver, err := c.service.user(to, message.Time)
	if err != nil {
		return nil, mikey.Key{}, err
	}
	key, err := receiver.Open(message, c.user)
	return message, key, err
}

// takeCSK follows TS 24.379 7.3.2 and 7.3.3.
func (c *Client) takeCSK(m *stack.Message) {
	s, part := c.service, m.First(cskPath)
	if method := m.Method(); method != "REGISTER" && method != "PUBLISH" {
		return
	}
	if part != nil {
		if csk, good := c.open(m, part, cskPath, m.Bytes(part), mikey.CSK, s.pixit.Keys.Server); good {
			c.use(csk)
		}
	} else if c.current == nil && m.Has(tokenPath) {
		basis := verdict.Core
		if m.Method() == "REGISTER" { // the PUBLISH may yet bring it
			basis = verdict.Unconfirmed
		}
		m.Protection = append(m.Protection, s.finding(basis, nil, cskPath,
			"an application/mikey part with the CSK, which the PICS call for", "no such part", "TS 24.379 7.2.1, 7.2.2"))
	}
}

// KeyManagement returns an SDP's MIKEY attribute, or nil.
func KeyManagement(sdp *field.Node) *field.Node {
	return cmp.Or(sdp.First("audio/key-mgmt[protocol=mikey]"), sdp.First("key-mgmt[protocol=mikey]"))
}

// takePCK opens the key in the offer of a private call, as the callee would.
func (c *Client) takePCK(m *stack.Message) {
	if method := m.Method(); method != "INVITE" && method != "REFER" || !m.Holds("body/mcptt-info/session-type", "private") {
		return
	}
	s, attribute := c.service, KeyManagement(m.First("body/sdp"))
	switch {
	case m.Method() == "INVITE" && m.Has("To/tag"): // the call has its key
	case attribute == nil && m.Has("body/sdp"):
		m.Protection = append(m.Protection, s.finding(verdict.Core, nil, pckPath,
			"an a=key-mgmt:mikey line with the PCK, which the PICS call for", "no such line", "TS 24.379 6.2.1, 11.1.1.2.1.1"))
	case attribute != nil && !attribute.Broken:
		callee := cmp.Or(m.Text("referred"), m.Text("body/resource-lists/list/entry/@uri"), s.pixit.UserB)
		c.open(m, attribute, pckPath, []byte(attribute.Text("data")), mikey.PCK, callee)
	}
}

// OfferedPCK returns the key of the client's offer, if that has been opened.
func (c *Client) OfferedPCK(sdp *field.Node) (mikey.Key, bool) {
	last := c.opened[mikey.PCK]
	return last.key, last.raw != nil && string(last.raw) == KeyManagement(sdp).Text("data")
}

// NewPCK returns a key for a call to the client, and its I_MESSAGE.
func (c *Client) NewPCK(caller string) (pck mikey.Key, message []byte) {
	pck = mikey.NewKey(mikey.PCK)
	return pck, c.service.send(pck, caller, c.user)
}
