// Package xmlsec protects the XML bodies of SIP messages as TS 33.180 9.3 and
// TS 24.379 6.6 ask: it encrypts the content of elements and URIs in attributes
// with AES-128-GCM, and signs whole bodies with HMAC-SHA256.
//
// xmlsec1 decrypts and verifies what it writes, and it does the same for what
// xmlsec1 writes. The text of the two clauses was not at hand: the derivation of
// the keys, the form of an encrypted URI and the list of sensitive fields follow
// other implementations' accounts. OpenSSL confirms only the derivation's arithmetic.
//
// Limits: documents given to it are in UTF-8, and the only transform that a
// signature may apply is canonicalisation of the body's root element.
package xmlsec

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
)

// Key protects the XML between a client and its server.
type Key struct {
	ID                uint32
	Cipher, Integrity [16]byte
}

// Derive returns the keys that a CSK or SPK gives for a user (TS 33.180 F.1.4).
func Derive(xpk [16]byte, id uint32, user string) Key {
	derive := func(code byte) [16]byte {
		return kdf.Key128(xpk[:], code, []byte(user), binary.BigEndian.AppendUint32(nil, id))
	}
	return Key{id, derive(0x51), derive(0x52)}
}

// Name returns the ID as KeyName and key-id spell it.
func (k Key) Name() string { return encode(binary.BigEndian.AppendUint32(nil, k.ID)) }

// Keys is the keys that a sender may have used, oldest first.
type Keys []Key

// find takes the newest key when the sender names none.
func (keys Keys) find(name string) (Key, error) {
	if name = strings.TrimSpace(name); name == "" && len(keys) > 0 {
		return keys[len(keys)-1], nil
	}
	id, err := decode(name)
	if err != nil || len(id) != 4 {
		return Key{}, fmt.Errorf("the key name %.40q is not the base64 of a 32-bit ID", name)
	}
	for i := len(keys) - 1; i >= 0; i-- {
		if keys[i].ID == binary.BigEndian.Uint32(id) {
			return keys[i], nil
		}
	}
	return Key{}, fmt.Errorf("no key with the ID %x is known", id)
}

func encode(octets []byte) string { return base64.StdEncoding.EncodeToString(octets) }

var toStandard = strings.NewReplacer("-", "+", "_", "/", " ", "", "\t", "", "\r", "", "\n", "")

// decode reads base64 in either alphabet, padded or not.
func decode(text string) ([]byte, error) {
	octets, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(toStandard.Replace(text), "="))
	if err != nil {
		return nil, errors.New("is not base64")
	}
	return octets, nil
}
