package mikey

import (
	"bytes"
	"errors"
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
)

// Envelope says to whom a key is sent, and when.
type Envelope struct {
	To     string
	Time   time.Time
	Hidden bool // name both users by their UIDs (TS 33.180 E.7)
}

// Send returns the octets of an I_MESSAGE that carries k.
func (u *User) Send(k Key, e Envelope) ([]byte, error) {
	if err := u.covers(e.Time); err != nil {
		return nil, err
	}
	for _, uri := range []string{u.URI, e.To, u.Domain.KMS} {
		if uri == "" || len(uri) > maxCounted {
			return nil, fmt.Errorf("a URI of %d octets cannot be sent", len(uri))
		}
	}
	if len(k.Rand) == 0 || len(k.Rand) > 255 {
		return nil, fmt.Errorf("a RAND of %d octets cannot be sent", len(k.Rand))
	}
	bundle := k.ID
	if bundle.Purpose() == GMK {
		bundle = k.GUKID(e.To)
	}
	out := append(append([]byte{version, sakkeMessage, lastPayload, prfSHA256}, bundle.bytes()...), 0, emptyMap)
	link := 2 // where the type of the next payload goes
	start := func(kind byte, fields ...byte) []byte {
		out[link], link = kind, len(out)
		return append(append(out, lastPayload), fields...)
	}
	out = appendNumber(start(timePayload, ntpUTC), uint64(e.Time.Unix()+ntpEpoch)<<32, 8)
	out = append(start(randPayload, byte(len(k.Rand))), k.Rand...)
	identity := func(role byte, data []byte) { out = appendCounted(start(identityPayload, role, uriType), data) }
	if e.Hidden {
		from, to := u.Domain.UID(u.URI, u.Period), u.Domain.UID(e.To, u.Period)
		identity(initiatorUIDRole, from[:])
		identity(responderUIDRole, to[:])
	} else {
		identity(initiatorRole, []byte(u.URI))
		identity(responderRole, []byte(e.To))
	}
	identity(initiatorKMSRole, []byte(u.Domain.KMS))
	identity(responderKMSRole, []byte(u.Domain.KMS))
	out = appendCounted(start(sakkePayload, parameterSet, uidScheme),
		u.Domain.Encryption.Encapsulate(u.Domain.Identifier(e.To, u.Period), k.Secret))
	if k.Parameters != nil {
		sealed, err := k.sealParameters(bundle, e.Time)
		if err != nil {
			return nil, err
		}
		out = appendCounted(start(extensionPayload, parametersExtension), sealed)
	}
	out[link] = signPayload
	out = appendNumber(out, eccsiSignature<<12|eccsi.SignatureSize, 2)
	return append(out, u.Signer.Sign(out)...), nil
}

func (u *User) covers(t time.Time) error {
	if period := u.Domain.PeriodAt(t); period != u.Period {
		return fmt.Errorf("the time %s is in key period %d, and the keys of %s are for period %d",
			t.UTC().Format(time.RFC3339), period, u.URI, u.Period)
	}
	return nil
}

// Open checks that the user from signed m and sent it to u, and returns its key.
// The caller checks that the key has the purpose that it wants.
func (u *User) Open(m *Message, from string) (Key, error) {
	if err := u.covers(m.Time); err != nil {
		return Key{}, err
	}
	if err := errors.Join(u.named("initiator", m.Initiator, from), u.named("responder", m.Responder, u.URI)); err != nil {
		return Key{}, err
	}
	if err := u.verify(m, from); err != nil {
		return Key{}, err
	}
	secret, err := u.Receiver.Open(m.encapsulated)
	if err != nil {
		return Key{}, fmt.Errorf("the SAKKE payload does not open for %s: %w", u.URI, err)
	}
	k := Key{ID: m.Bundle, Secret: secret, Rand: m.rand}
	if k.ID.Purpose() == GMK {
		k.ID = k.GUKID(u.URI) // the salt undoes itself
	}
	if m.parameters != nil {
		if k.Parameters, err = k.openParameters(m.Bundle, m.parameters); err != nil {
			return Key{}, err
		}
	}
	return k, nil
}

func (u *User) named(role string, p Party, uri string) error {
	switch uid := u.Domain.UID(uri, u.Period); {
	case p.KMS != "" && p.KMS != u.Domain.KMS:
		return fmt.Errorf("the %s's KMS is %.200q, not %q", role, p.KMS, u.Domain.KMS)
	case p.URI != "" && p.URI != uri:
		return fmt.Errorf("the %s is %.200q, not %q", role, p.URI, uri)
	case p.UID != nil && !bytes.Equal(p.UID, uid[:]):
		return fmt.Errorf("the %s's UID is %.64x, not %x, which is that of %q", role, p.UID, uid, uri)
	}
	return nil
}

// verify names two departures that implementations are known for.
func (u *User) verify(m *Message, from string) error {
	signed := func(d *Domain, part []byte) error {
		return d.Signing.Verify(d.Identifier(from, u.Period), part, m.signature)
	}
	other := *u.Domain
	other.TextUID = !other.TextUID
	switch err := signed(u.Domain, m.signed); {
	case err == nil:
		return nil
	case signed(u.Domain, m.signed[:len(m.signed)-2]) == nil:
		return errors.New("the signature leaves out the type and length of the SIGN payload, which RFC 3830 5.2 includes")
	case signed(&other, m.signed) == nil:
		return errors.New("the signer and this KMS differ on whether a UID is used as octets or as base64 text")
	default:
		return fmt.Errorf("the message was not signed by %s: %w", from, err)
	}
}
