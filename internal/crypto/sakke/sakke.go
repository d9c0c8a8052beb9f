// Package sakke is the Sakai-Kasahara key encryption of RFC 6508, with
// parameter set 1 of RFC 6509, for the KMS and for users.
//
// It reproduces appendix A of RFC 6508. It does not run in constant time, so it
// is for test keys only.
//
// A key builds its tables on first use, which costs several operations' worth
// of time, so keep keys rather than their encodings. All are safe for
// concurrent use.
package sakke

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"
)

// The sizes, in octets, of a shared secret value and of its encapsulation.
const (
	SecretSize = 16
	DataSize   = pointSize + SecretSize
)

// Secret is a shared secret value (SSV).
type Secret = [SecretSize]byte

// PublicKey is a KMS's public key, Z.
type PublicKey struct {
	point *point
	comb  func() comb
}

func newPublicKey(z *point) *PublicKey {
	return &PublicKey{z, sync.OnceValue(func() comb { return newComb(z) })}
}

// ParsePublicKey reads what Bytes writes.
func ParsePublicKey(octets []byte) (*PublicKey, error) {
	z, err := parsePoint(octets)
	if err != nil {
		return nil, fmt.Errorf("the SAKKE public key %w", err)
	}
	return newPublicKey(&z), nil
}

// Bytes returns the key as an uncompressed point.
func (k *PublicKey) Bytes() []byte { return k.point.bytes() }

// target returns [r]([id]P + Z).
func (k *PublicKey) target(id []byte, r *big.Int) *point {
	factor := new(big.Int).SetBytes(id)
	return sum(multiple{generatorComb(), factor.Mul(factor, r).Mod(factor, q)}, multiple{k.comb(), r})
}

// Encapsulate hides a secret from all but the holder of id (RFC 6508 6.2.1).
func (k *PublicKey) Encapsulate(id []byte, secret Secret) []byte {
	r := hashToRange(slices.Concat(secret[:], id), q)
	hint := mask(secret[:], powerOfG(r))
	return append(k.target(id, r).bytes(), hint[:]...)
}

func mask(text []byte, w *projective) (masked Secret) {
	hashToRange(w.bytes(), new(big.Int).Lsh(big.NewInt(1), 8*SecretSize)).FillBytes(masked[:])
	subtle.XORBytes(masked[:], masked[:], text)
	return masked
}

// hashToRange is HashToIntegerRange of RFC 6508 5.1.
func hashToRange(s []byte, n *big.Int) *big.Int {
	var h [sha256.Size]byte
	var v []byte
	for a := sha256.Sum256(s); 8*len(v) < n.BitLen(); {
		h = sha256.Sum256(h[:])
		block := sha256.Sum256(slices.Concat(h[:], a[:]))
		v = append(v, block[:]...)
	}
	result := new(big.Int).SetBytes(v)
	return result.Mod(result, n)
}

// Master is a KMS's master secret, z.
type Master struct {
	Public *PublicKey
	secret *big.Int
}

// NewMaster takes the secret as a big-endian number, modulo the group's order.
func NewMaster(secret []byte) (*Master, error) {
	z := new(big.Int).SetBytes(secret)
	if z.Mod(z, q).BitLen() < 2 {
		return nil, errors.New("the SAKKE master secret is below 2")
	}
	return &Master{newPublicKey(sum(multiple{generatorComb(), z})), z}, nil
}

// Issue makes the receiver secret key of id (RFC 6508 6.1.1).
func (m *Master) Issue(id []byte) (*Receiver, error) {
	a := new(big.Int).SetBytes(id)
	if a.ModInverse(a.Add(a, m.secret), q) == nil {
		return nil, errors.New("this identifier has no SAKKE key under this master secret")
	}
	return newReceiver(m.Public, id, sum(multiple{generatorComb(), a})), nil
}

// Receiver is the receiver secret key (RSK) of one identifier.
type Receiver struct {
	kms     *PublicKey
	id      []byte
	key     *point
	pairing func() pairing
}

func newReceiver(kms *PublicKey, id []byte, key *point) *Receiver {
	return &Receiver{kms, slices.Clone(id), key, sync.OnceValue(func() pairing { return newPairing(key) })}
}

// ParseReceiver reads a key, and checks that the KMS issued it for id (RFC 6508 6.1.2).
func ParseReceiver(kms *PublicKey, id, rsk []byte) (*Receiver, error) {
	key, err := parsePoint(rsk)
	if err != nil {
		return nil, fmt.Errorf("the receiver secret key %w", err)
	}
	r := newReceiver(kms, id, &key)
	if !bytes.Equal(r.pairing().with(kms.target(id, big.NewInt(1))).bytes(), g.bytes()) {
		return nil, errors.New("the receiver secret key was not issued for this identifier by this KMS")
	}
	return r, nil
}

// Bytes returns the key as an uncompressed point.
func (r *Receiver) Bytes() []byte { return r.key.bytes() }

// Open recovers and checks an encapsulated secret (RFC 6508 6.2.2).
func (r *Receiver) Open(data []byte) (Secret, error) {
	if len(data) != DataSize {
		return Secret{}, fmt.Errorf("the encapsulated data has %d octets, not %d", len(data), DataSize)
	}
	sent, err := parsePoint(data[:pointSize])
	if err != nil {
		return Secret{}, fmt.Errorf("R in the encapsulated data %w", err) //nolint:staticcheck // R is a name
	}
	secret := mask(data[pointSize:], r.pairing().with(&sent))
	if *r.kms.target(r.id, hashToRange(slices.Concat(secret[:], r.id), q)) != sent {
		return Secret{}, errors.New("the encapsulated data is damaged, or is for another identifier or KMS")
	}
	return secret, nil
}
