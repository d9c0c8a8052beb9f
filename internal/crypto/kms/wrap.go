package kms

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	josecipher "github.com/go-jose/go-jose/v4/cipher"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
)

// TransportKey is the TrK, under which a user's keys may be wrapped (RFC 3394).
type TransportKey struct {
	ID  string
	Key [32]byte
	// Derived chooses the other reading of TS 33.180 9.3.4.2: a key for each user
	// is derived from the TrK (F.1.4), every key is padded, and ID is the base64 of 4 octets.
	Derived bool
}

// block returns the cipher that wraps a user's keys.
func (t *TransportKey) block(user string) cipher.Block {
	key := t.Key
	if t.Derived {
		id, _ := base64.StdEncoding.DecodeString(t.ID) // the settings have checked it
		key = kdf.Key256(t.Key[:], 0x51, []byte(user), id)
	}
	block, _ := aes.NewCipher(key[:]) // its size is right
	return block
}

// wrapBlock is the unit of RFC 3394. The RSK and the PVT do not fill one, so
// they end in n-1 zero octets and one of the value n, as in TS 37.579-5.
const wrapBlock = 8

type encryptedKey struct {
	Method struct {
		Algorithm string `xml:"Algorithm,attr"`
	} `xml:"EncryptionMethod"`
	Info struct {
		Name string `xml:"KeyName"`
	} `xml:"http://www.w3.org/2000/09/xmldsig# KeyInfo"`
	Value string `xml:"CipherData>CipherValue"`
}

// content returns a key as a response holds it. A nil TrK leaves it as it is.
func (t *TransportKey) content(user string, key []byte) keyContent {
	if t == nil {
		return keyContent{Type: plainKey, Hex: toHex(key)}
	}
	if n := wrapBlock - len(key)%wrapBlock; n < wrapBlock || t.Derived {
		key = append(append(key[:len(key):len(key)], make([]byte, n-1)...), byte(n))
	}
	wrapped, _ := josecipher.KeyWrap(t.block(user), key) // it fills its blocks
	var e encryptedKey
	e.Method.Algorithm, e.Info.Name = "http://www.w3.org/2001/04/xmlenc#kw-aes256", t.ID
	e.Value = base64.StdEncoding.EncodeToString(wrapped)
	if t.Derived { // its clients look for the type in the interface's own namespace
		return keyContent{Type: "EncKeyContentType", Wrapped: &e}
	}
	return keyContent{Type: "se:EncKeyContentType", Extension: "urn:3gpp:ns:mcsecKMSInterfaceSecExt:1.0", Wrapped: &e}
}

// read undoes content. padded says that the key does not fill its blocks.
func (t *TransportKey) read(user, element string, c keyContent, padded bool) ([]byte, error) {
	if t == nil || c.Wrapped == nil {
		return fromHex(element, c.Hex)
	}
	wrapped, err := base64.StdEncoding.DecodeString(strings.TrimSpace(c.Wrapped.Value))
	if err != nil || len(wrapped) < 3*wrapBlock {
		return nil, errors.New(element + " is not the base64 of a wrapped key")
	}
	key, err := josecipher.KeyUnwrap(t.block(user), wrapped)
	if err != nil {
		return nil, fmt.Errorf("%s does not unwrap under the transport key: %w", element, err)
	}
	if padded || t.Derived {
		key = key[:len(key)-min(int(key[len(key)-1]), wrapBlock)]
	}
	return key, nil
}
