// Package aka is IMS Authentication and Key Agreement (TS 33.102 6.3, RFC
// 3310) for both ends: the network's challenge and the USIM's answer.
package aka

import (
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const autsBytes = 14

// Vector is an authentication vector: a challenge and what it should yield.
type Vector struct {
	RAND, AUTN, CK, IK [16]byte
	// RES is the digest password. It is binary, and may hold zero bytes.
	RES []byte
}

// Nonce returns the challenge as a digest nonce (RFC 3310 3.2).
func (v Vector) Nonce() string {
	return base64.StdEncoding.EncodeToString(slices.Concat(v.RAND[:], v.AUTN[:]))
}

// Challenge returns the vector for a RAND and the low 48 bits of sqn.
func Challenge(a Algorithm, rand [16]byte, sqn uint64, amf [2]byte) Vector {
	res, ck, ik, ak := a.f2345(rand)
	mac, _ := a.f1(rand, sqn, amf)
	v := Vector{RAND: rand, CK: ck, IK: ik, RES: res}
	put48(v.AUTN[:], sqn^ak)
	copy(v.AUTN[6:], amf[:])
	copy(v.AUTN[8:], mac[:])
	return v
}

// StaleChallenge returns a genuine vector that makes the USIM ask for
// resynchronisation: SQN 0 for Milenage, AMF ffff for the test USIM.
func StaleChallenge(a Algorithm, rand [16]byte, amf [2]byte) Vector {
	sqn, amf := a.stale(amf)
	return Challenge(a, rand, sqn, amf)
}

// Resynchronise returns the USIM's SQN from the AUTS with which it answered
// rand. It reports false unless the AUTS's MAC-S verifies (TS 33.102 6.3.5).
func Resynchronise(a Algorithm, rand [16]byte, auts []byte) (sqn uint64, ok bool) {
	if len(auts) != autsBytes {
		return 0, false
	}
	sqn = get48(auts) ^ a.f5star(rand)
	if subtle.ConstantTimeCompare(auts, makeAUTS(a, rand, sqn)) != 1 {
		return 0, false
	}
	return sqn, true
}

// makeAUTS uses the dummy AMF of zeros (TS 33.102 6.3.3).
func makeAUTS(a Algorithm, rand [16]byte, sqn uint64) []byte {
	auts := make([]byte, autsBytes)
	put48(auts, sqn^a.f5star(rand))
	_, macS := a.f1(rand, sqn, [2]byte{})
	copy(auts[6:], macS[:])
	return auts
}

// USIM is the client's end. It is not safe for concurrent use.
type USIM struct {
	Algorithm Algorithm
	// SQN is the highest sequence number accepted so far.
	SQN uint64
}

// Answer is a USIM's reply to a genuine challenge: AUTS alone when the
// challenge was stale, and otherwise RES and the keys.
type Answer struct {
	RES, AUTS []byte
	CK, IK    [16]byte
}

// Answer answers a digest nonce. It fails when the nonce is malformed or does
// not come from a network that knows the key.
func (u *USIM) Answer(nonce string) (Answer, error) {
	rand, sqn, amf, err := verify(u.Algorithm, nonce)
	if err != nil {
		return Answer{}, err
	}
	res, ck, ik, _ := u.Algorithm.f2345(rand)
	var fresh bool
	if u.SQN, fresh = u.Algorithm.fresh(u.SQN, sqn, amf); !fresh {
		return Answer{AUTS: makeAUTS(u.Algorithm, rand, u.SQN)}, nil
	}
	return Answer{RES: res, CK: ck, IK: ik}, nil
}

// Expected returns the RAND of a nonce and the RES that answers it, if the
// nonce comes from a network that knows the key.
func Expected(a Algorithm, nonce string) (rand [16]byte, res []byte, genuine bool) {
	rand, _, _, err := verify(a, nonce)
	res, _, _, _ = a.f2345(rand)
	return rand, res, err == nil
}

func verify(a Algorithm, nonce string) (rand [16]byte, sqn uint64, amf [2]byte, err error) {
	raw, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(nonce, "="))
	if err != nil {
		return rand, 0, amf, fmt.Errorf("the AKA nonce is not base64: %w", err)
	}
	if len(raw) < 32 { // data of the server's own may follow
		return rand, 0, amf, fmt.Errorf("the AKA nonce has %d bytes, but RAND and AUTN take 32", len(raw))
	}
	rand, autn := [16]byte(raw), raw[16:32]
	_, _, _, ak := a.f2345(rand)
	sqn, amf = get48(autn)^ak, [2]byte(autn[6:])
	if mac, _ := a.f1(rand, sqn, amf); subtle.ConstantTimeCompare(mac[:], autn[8:]) != 1 {
		return rand, 0, amf, errors.New("the MAC in the AKA challenge is wrong: the two ends differ in K, OP or algorithm")
	}
	return rand, sqn, amf, nil
}
