package xmlsec

import (
	"crypto/aes"
	"crypto/cipher"
	"errors"
	"fmt"
	"net/url"
	"strings"
)

const (
	gcmAlgorithm = "http://www.w3.org/2009/xmlenc11#aes128-gcm"
	uriAlgorithm = "128-aes-gcm"
	uriDomain    = "mc1-encryption.3gppnetwork.org"
	ivSize       = 12
)

// gcm puts the IV before the ciphertext and the tag after it, as XML Encryption does.
func (k Key) gcm() cipher.AEAD {
	block, _ := aes.NewCipher(k.Cipher[:]) // neither fails with this size
	gcm, _ := cipher.NewGCMWithRandomNonce(block)
	return gcm
}

func (keys Keys) open(name string, sealed []byte) ([]byte, error) {
	k, err := keys.find(name)
	if err != nil {
		return nil, err
	}
	plain, err := k.gcm().Open(nil, nil, sealed, nil)
	if err != nil {
		return nil, fmt.Errorf("the ciphertext is damaged, or was not made with the key %08x", k.ID)
	}
	return plain, nil
}

// Content is what an EncryptedData element says. What it leaves out is "".
type Content struct{ Algorithm, KeyName, CipherValue string }

// DecryptContent returns the XML that an EncryptedData element stands for.
func (keys Keys) DecryptContent(c Content) ([]byte, error) {
	if c.Algorithm != "" && c.Algorithm != gcmAlgorithm {
		return nil, fmt.Errorf("the algorithm is %.80q, not %s", c.Algorithm, gcmAlgorithm)
	}
	sealed, err := decode(c.CipherValue)
	if err != nil || len(sealed) == 0 {
		return nil, errors.New("the CipherValue is absent or is not base64")
	}
	return keys.open(c.KeyName, sealed)
}

// EncryptURI returns the URI that stands for uri in an attribute (TS 33.180 9.3.4.3).
func (k Key) EncryptURI(uri string) string {
	sealed := k.gcm().Seal(nil, nil, []byte(uri), nil)
	return fmt.Sprintf("sip:%s;iv=%s;key-id=%s;alg=%s@%s", encode(sealed[ivSize:]), encode(sealed[:ivSize]), k.Name(), uriAlgorithm, uriDomain)
}

// IsEncryptedURI goes by the parameters as well as by the domain, since an
// operator may have a domain of its own.
func IsEncryptedURI(value string) bool {
	return strings.HasPrefix(value, "sip:") &&
		(strings.HasSuffix(value, "@"+uriDomain) || strings.Contains(value, ";iv=") && strings.Contains(value, ";key-id="))
}

// DecryptURI undoes EncryptURI.
func (keys Keys) DecryptURI(encrypted string) (string, error) {
	user, _, _ := strings.Cut(strings.TrimPrefix(encrypted, "sip:"), "@")
	if unescaped, err := url.PathUnescape(user); err == nil {
		user = unescaped
	}
	text, rest, _ := strings.Cut(user, ";")
	parameters := map[string]string{}
	for parameter := range strings.SplitSeq(rest, ";") {
		name, value, _ := strings.Cut(parameter, "=")
		parameters[name] = value
	}
	if algorithm := parameters["alg"]; !strings.EqualFold(algorithm, uriAlgorithm) {
		return "", fmt.Errorf("alg is %.40q, not %s", algorithm, uriAlgorithm)
	}
	iv, err := decode(parameters["iv"])
	if err != nil || len(iv) != ivSize {
		return "", fmt.Errorf("iv is not the base64 of %d octets", ivSize)
	}
	sealed, err := decode(text)
	if err != nil {
		return "", fmt.Errorf("the ciphertext %w", err)
	}
	plain, err := keys.open(parameters["key-id"], append(iv, sealed...))
	return string(plain), err
}
