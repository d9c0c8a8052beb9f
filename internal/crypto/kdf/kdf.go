// Package kdf is the key derivation function of TS 33.220 annex B.2. It is
// checked through package mikey, against other implementations' values.
package kdf

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
)

// Input returns the string S: the function code, then each parameter followed
// by its length. A parameter has fewer than 65536 octets.
func Input(code byte, parameters ...[]byte) []byte {
	s := []byte{code}
	for _, p := range parameters {
		s = binary.BigEndian.AppendUint16(append(s, p...), uint16(len(p)))
	}
	return s
}

// Number encodes a parameter in as few octets as hold it.
func Number(n uint64) []byte {
	return binary.BigEndian.AppendUint64(nil, n)[min(7, bits.LeadingZeros64(n)/8):]
}

// Key256 returns the function's whole output.
func Key256(key []byte, code byte, parameters ...[]byte) [32]byte {
	mac := hmac.New(sha256.New, key)
	mac.Write(Input(code, parameters...))
	return [32]byte(mac.Sum(nil))
}

// Key128 returns the 128 least significant bits of the function's output.
func Key128(key []byte, code byte, parameters ...[]byte) [16]byte {
	whole := Key256(key, code, parameters...)
	return [16]byte(whole[16:])
}
