package mikey

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// The payload types.
const (
	lastPayload      = 0
	signPayload      = 4
	timePayload      = 5
	policyPayload    = 10
	randPayload      = 11
	identityPayload  = 14
	extensionPayload = 21
	sakkePayload     = 26
)

var payloadNames = map[byte]string{
	signPayload: "SIGN", timePayload: "T", policyPayload: "SP", randPayload: "RAND",
	identityPayload: "IDR", extensionPayload: "extension", sakkePayload: "SAKKE",
}

// The roles of an IDR payload.
const (
	initiatorRole    = 1
	responderRole    = 2
	initiatorKMSRole = 6
	responderKMSRole = 7
	initiatorUIDRole = 8
	responderUIDRole = 9
	// Releases before the two above were assigned use these (TS 24.481 7.5.2).
	privateResponderUIDRole = 240
	privateInitiatorUIDRole = 241
)

// The maps of crypto sessions.
const (
	srtpMap    = 0
	emptyMap   = 1
	genericMap = 2
)

const (
	version             = 1
	sakkeMessage        = 26
	prfSHA256           = 1
	ntpUTC              = 0
	uriType             = 1
	parameterSet        = 1
	uidScheme           = 2
	parametersExtension = 7
	eccsiSignature      = 2
	minRand             = 16
)

// Party is how a message names a user. Any of it may be absent.
type Party struct {
	URI string
	UID []byte // in place of the URI, when identities are hidden
	KMS string
}

// Message is a well-formed I_MESSAGE. Nothing in it is to be trusted before
// User.Open has accepted it.
type Message struct {
	Bundle               KeyID // the CSB ID: the key's ID or, for a GMK, the responder's GUK-ID
	Time                 time.Time
	Initiator, Responder Party
	// Remarks lists departures from what the specifications only recommend.
	Remarks []string

	rand, encapsulated, parameters []byte
	signed, signature              []byte
}

// Parse reads a message from its octets, or from their base64 text, which is
// how SDP and some clients' bodies carry them.
func Parse(raw []byte) (*Message, error) {
	if len(raw) > maxCounted*2 {
		return nil, fmt.Errorf("the message has %d octets, which is too many for MIKEY", len(raw))
	}
	if text := bytes.TrimSpace(raw); bytes.HasPrefix(text, []byte("A")) { // as version 1 starts in base64
		var err error
		if raw, err = base64.StdEncoding.AppendDecode(nil, text); err != nil {
			return nil, fmt.Errorf("the message is neither binary nor base64: %w", err)
		}
	}
	raw = slices.Clone(raw)
	m, r := &Message{}, &reader{rest: raw, in: "the header"}
	var seen []byte
	for next := m.header(r); r.err == nil && next != lastPayload; {
		name, known := payloadNames[next]
		if !known {
			r.fail("is followed by a payload of type %d, which MIKEY-SAKKE does not have", next)
			break
		}
		r.in = "the " + name + " payload"
		if !slices.Contains(seen, next) {
			seen = append(seen, next)
		} else if next == timePayload || next == randPayload || next == sakkePayload {
			r.fail("comes twice")
		}
		next = m.payload(r, next)
	}
	if r.err != nil {
		return nil, r.err
	}
	for _, needed := range []byte{timePayload, randPayload, sakkePayload, signPayload} {
		if !slices.Contains(seen, needed) {
			return nil, errors.New("the message has no " + payloadNames[needed] + " payload")
		}
	}
	if len(r.rest) > 0 {
		return nil, fmt.Errorf("the message has %d octets after its signature", len(r.rest))
	}
	m.signed = raw[:len(raw)-len(m.signature)]
	return m, nil
}

func (m *Message) header(r *reader) (next byte) {
	r.expect("version", version, "MIKEY")
	r.expect("data type", sakkeMessage, "SAKKE")
	next = r.octet()
	flags := r.octet()
	if flags&0x80 != 0 {
		m.Remarks = append(m.Remarks, "the header asks for a verification message (RFC 6509 4.1)")
	}
	if prf := flags & 0x7f; prf != prfSHA256 {
		r.fail("has PRF %d, not %d (PRF-HMAC-SHA-256)", prf, prfSHA256)
	}
	if m.Bundle = KeyID(r.number(4)); m.Bundle.Purpose() > MuSiK {
		r.fail("has the CSB ID %s, whose tag is the %s", m.Bundle, m.Bundle.Purpose())
	}
	switch sessions, kind := int(r.octet()), r.octet(); kind {
	case srtpMap:
		r.take(9 * sessions)
	case emptyMap:
		if sessions != 0 {
			r.fail("has %d crypto sessions and an empty map", sessions)
		}
	case genericMap: // RFC 6043 6.1.1
		for range sessions {
			r.take(2)
			r.take(int(r.octet() & 0x7f))
			r.counted(2)
			r.counted(1)
		}
	default:
		r.fail("has the unknown CS ID map type %d", kind)
	}
	return next
}

func (m *Message) payload(r *reader, kind byte) (next byte) {
	if kind == signPayload {
		head := r.number(2)
		if head>>12 != eccsiSignature || head&0xfff != eccsi.SignatureSize {
			r.fail("has type %d and length %d, not %d (ECCSI) and %d", head>>12, head&0xfff, eccsiSignature, eccsi.SignatureSize)
		}
		m.signature = r.take(eccsi.SignatureSize)
		return lastPayload
	}
	next = r.octet()
	switch kind {
	case timePayload:
		r.expect("type", ntpUTC, "NTP-UTC")
		m.Time = NTPTime(r.number(8))
	case randPayload:
		if m.rand = r.counted(1); len(m.rand) == 0 {
			r.fail("is empty")
		} else if len(m.rand) < minRand {
			m.Remarks = append(m.Remarks, fmt.Sprintf("RAND has %d octets, fewer than %d (RFC 3830 6.11)", len(m.rand), minRand))
		}
	case identityPayload:
		m.identity(r)
	case policyPayload:
		r.take(2)
		policy := &reader{rest: r.counted(2), in: r.in, err: r.err}
		for policy.err == nil && len(policy.rest) > 0 {
			policy.octet()
			policy.counted(1)
		}
		r.err = policy.err
	case sakkePayload:
		r.expect("parameter set", parameterSet, "RFC 6509 appendix A")
		r.expect("ID scheme", uidScheme, "the 3GPP UID")
		if m.encapsulated = r.counted(2); len(m.encapsulated) != sakke.DataSize {
			r.fail("has %d octets of data, not %d", len(m.encapsulated), sakke.DataSize)
		}
	case extensionPayload:
		if extension, data := r.octet(), r.counted(2); extension == parametersExtension {
			if m.parameters != nil {
				r.fail("gives the key parameters a second time")
			}
			m.parameters = data
		}
	}
	return next
}

func (m *Message) identity(r *reader) {
	role, _, data := r.octet(), r.octet(), r.counted(2)
	var repeated bool
	text := func(to *string) { repeated, *to = *to != "", string(data) }
	uid := func(to *[]byte) {
		if decoded, err := base64.StdEncoding.AppendDecode(nil, data); err == nil && len(decoded) == 32 {
			data = decoded
		}
		repeated, *to = *to != nil, data
	}
	switch role {
	case initiatorRole:
		text(&m.Initiator.URI)
	case responderRole:
		text(&m.Responder.URI)
	case initiatorKMSRole:
		text(&m.Initiator.KMS)
	case responderKMSRole:
		text(&m.Responder.KMS)
	case initiatorUIDRole, privateInitiatorUIDRole:
		uid(&m.Initiator.UID)
	case responderUIDRole, privateResponderUIDRole:
		uid(&m.Responder.UID)
	default:
		r.fail("has the role %d, which MIKEY-SAKKE does not use", role)
	}
	if repeated || len(data) == 0 {
		r.fail("of role %d is empty or comes twice", role)
	}
}
