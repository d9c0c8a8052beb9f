package mikey

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
)

// Parameters is the key parameters payload (TS 33.180 E.6).
type Parameters struct {
	// Revoked is a clear first bit in the status. One implementation leaves the
	// bit clear for keys that are in use.
	Revoked            bool
	Activation, Expiry time.Time // zero when there is none
	Text               string
	Groups             []string // of a GMK, MKFC or MuSiK
}

// The payload travels as a protected payload (TS 33.180 8.5.4.1). Its message
// type and element identifiers differ between implementations, so any are read.
const (
	protectedType   = 0x43
	protectedIEI    = 0
	groupIEI        = 0x7b
	aes128GCM       = 1
	protectedIVSize = 16
	notRevoked      = 1
	timeSize        = 5
)

func (p Purpose) hasGroups() bool { return p == GMK || p == MKFC || p == MuSiK }

// payloadCipher is keyed with the DPCK (TS 33.180 F.1.5).
func (k Key) payloadCipher(bundle KeyID) cipher.AEAD {
	dpck := kdf.Key128(k.Secret[:], 0x53, bundle.bytes())
	block, _ := aes.NewCipher(dpck[:]) // neither fails with these sizes
	gcm, _ := cipher.NewGCMWithNonceSize(block, protectedIVSize)
	return gcm
}

func appendTime(to []byte, t time.Time) []byte {
	return appendNumber(to, uint64(max(0, t.Unix())), timeSize)
}

func (r *reader) time() time.Time {
	if seconds := r.number(timeSize); seconds != 0 {
		return time.Unix(int64(seconds), 0).UTC()
	}
	return time.Time{}
}

func (k Key) sealParameters(bundle KeyID, now time.Time) ([]byte, error) {
	p, status := k.Parameters, uint64(notRevoked)
	if p.Revoked {
		status = 0
	}
	plain := appendNumber([]byte{byte(k.ID.Purpose())}, status, 4)
	plain = appendCounted(appendTime(appendTime(plain, p.Activation), p.Expiry), []byte(p.Text))
	if k.ID.Purpose().hasGroups() {
		groups := []byte{byte(len(p.Groups))}
		for _, group := range p.Groups {
			groups = appendCounted(append(groups, groupIEI), []byte(group))
		}
		plain = appendCounted(plain, groups)
	} else if len(p.Groups) > 0 {
		return nil, fmt.Errorf("a %s has no groups", k.ID.Purpose())
	}
	iv := make([]byte, protectedIVSize)
	rand.Read(iv)
	head := appendNumber(appendTime([]byte{protectedType}, now), 0, 5) // the payload's ID and sequence number
	head = append(append(append(head, aes128GCM), iv...), bundle.bytes()...)
	sealed := k.payloadCipher(bundle).Seal(nil, iv, plain, head)
	payload := appendCounted(append(head, protectedIEI), sealed)
	if len(payload) > maxCounted || len(p.Groups) > 255 {
		return nil, errors.New("the key parameters have more than 65535 octets or 255 groups")
	}
	return payload, nil
}

func (k Key) openParameters(bundle KeyID, payload []byte) (*Parameters, error) {
	r := &reader{rest: payload, in: "the key parameters payload"}
	r.take(1 + timeSize + 5)
	r.expect("algorithm", aes128GCM, "AES-128-GCM")
	iv := r.take(protectedIVSize)
	if id := KeyID(r.number(4)); id != bundle {
		r.fail("is protected under the key %s, not the CSB ID %s", id, bundle)
	}
	head := payload[:len(payload)-len(r.rest)]
	r.octet()
	sealed := r.counted(2)
	if r.err != nil {
		return nil, r.err
	}
	var err error
	if r.rest, err = k.payloadCipher(bundle).Open(nil, iv, sealed, head); err != nil {
		return nil, errors.New("the key parameters payload does not decrypt with the key that the message carries")
	}
	purpose := bundle.Purpose()
	r.expect("key type", byte(purpose), purpose.String()+", as the CSB ID says")
	p := &Parameters{Revoked: r.number(4)&notRevoked == 0, Activation: r.time(), Expiry: r.time(), Text: string(r.counted(2))}
	if purpose.hasGroups() {
		if r.rest = r.counted(2); len(r.rest) > 0 {
			for range r.octet() {
				r.octet()
				p.Groups = append(p.Groups, string(r.counted(2)))
			}
		}
	}
	return p, r.err
}
