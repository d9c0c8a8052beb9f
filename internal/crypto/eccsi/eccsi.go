// Package eccsi is the identity-based signature of RFC 6507 on P-256 with
// SHA-256, for the KMS and for users.
//
// It reproduces appendix A of RFC 6507. It does not run in constant time, so it
// is for test keys only.
package eccsi

import (
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

const (
	scalarSize = 32
	// SignatureSize is the number of octets in r, s and the PVT together.
	SignatureSize = 2*scalarSize + pointSize
)

func hash(parts ...[]byte) []byte {
	sum := sha256.Sum256(slices.Concat(parts...))
	return sum[:]
}

func number(octets []byte) *big.Int { return new(big.Int).SetBytes(octets) }
func scalar(n *big.Int) []byte      { return n.FillBytes(make([]byte, scalarSize)) }

// PublicKey is a KMS's public authentication key (KPAK).
type PublicKey struct{ point point }

// ParsePublicKey reads what Bytes writes.
func ParsePublicKey(octets []byte) (*PublicKey, error) {
	kpak, err := parsePoint(octets)
	if err != nil {
		return nil, fmt.Errorf("the ECCSI public key %w", err)
	}
	return &PublicKey{kpak}, nil
}

// Bytes returns the key as an uncompressed point.
func (k *PublicKey) Bytes() []byte { return k.point.bytes() }

// identityHash is HS.
func (k *PublicKey) identityHash(id []byte, token point) []byte {
	return hash(generator.bytes(), k.Bytes(), id, token.bytes())
}

// Verify checks that the holder of id signed the message (RFC 6507 5.2.2).
func (k *PublicKey) Verify(id, message, signature []byte) error {
	if len(signature) != SignatureSize {
		return fmt.Errorf("the signature has %d octets, not %d", len(signature), SignatureSize)
	}
	r, s := signature[:scalarSize], signature[scalarSize:2*scalarSize]
	token, err := parsePoint(signature[2*scalarSize:])
	if err != nil {
		return fmt.Errorf("the signature's PVT %w", err)
	}
	hs := k.identityHash(id, token)
	j := token.times(hs).plus(k.point).times(r).plus(generator.times(hash(hs, r, message))).times(s)
	if j.x.Sign() == 0 || j.x.Cmp(number(r)) != 0 {
		return errors.New("the signature is not this signer's over this message")
	}
	return nil
}

// Master is a KMS's secret authentication key (KSAK).
type Master struct {
	Public *PublicKey
	secret *big.Int
}

// NewMaster takes the secret as a big-endian number, modulo the group's order.
func NewMaster(secret []byte) (*Master, error) {
	ksak := number(secret)
	if ksak.Mod(ksak, order).Sign() == 0 {
		return nil, errors.New("the ECCSI master secret is zero")
	}
	return &Master{&PublicKey{generator.times(scalar(ksak))}, ksak}, nil
}

// Issue makes the signing key of id (RFC 6507 5.1.1). The ephemeral value is
// derived from the master secret, so an identifier always gets the same key.
func (m *Master) Issue(id []byte) *Signer {
	for v := hash(scalar(m.secret), id); ; v = hash(v) {
		if s := m.issue(id, v); s != nil {
			return s
		}
	}
}

// issue returns nil when v gives one of the zeros that the RFC excludes.
func (m *Master) issue(id, v []byte) *Signer {
	token := generator.times(v)
	hs := m.Public.identityHash(id, token)
	ssk := number(hs)
	if ssk.Mul(ssk, number(v)).Mod(ssk, order).Sign() == 0 || ssk.Add(ssk, m.secret).Mod(ssk, order).Sign() == 0 {
		return nil
	}
	return &Signer{ssk, token, hs}
}

// Signer is the secret signing key (SSK) and public validation token (PVT) of
// one identifier.
type Signer struct {
	secret *big.Int
	token  point
	hs     []byte
}

// ParseSigner reads a key, and checks that the KMS issued it for id (RFC 6507 5.1.2).
func ParseSigner(kms *PublicKey, id, ssk, pvt []byte) (*Signer, error) {
	token, err := parsePoint(pvt)
	if err != nil {
		return nil, fmt.Errorf("the PVT %w", err)
	}
	hs := kms.identityHash(id, token)
	if len(ssk) > scalarSize || !bytes.Equal(generator.times(ssk).bytes(), token.times(hs).plus(kms.point).bytes()) {
		return nil, errors.New("the signing key was not issued for this identifier by this KMS")
	}
	return &Signer{number(ssk), token, hs}, nil
}

// Bytes returns what ParseSigner reads.
func (s *Signer) Bytes() (ssk, pvt []byte) { return scalar(s.secret), s.token.bytes() }

// Sign signs a message (RFC 6507 5.2.1).
func (s *Signer) Sign(message []byte) []byte {
	for j := make([]byte, scalarSize); ; {
		rand.Read(j)
		if signature := s.sign(message, number(j)); signature != nil {
			return signature
		}
	}
}

// sign returns nil when j will not do.
func (s *Signer) sign(message []byte, j *big.Int) []byte {
	if j.Sign() == 0 || j.Cmp(order) >= 0 {
		return nil
	}
	r := scalar(generator.times(scalar(j)).x)
	t := number(r)
	t.Mul(t, s.secret).Add(t, number(hash(s.hs, r, message)))
	if t.ModInverse(t, order) == nil {
		return nil
	}
	return slices.Concat(r, scalar(t.Mul(t, j).Mod(t, order)), s.token.bytes())
}
