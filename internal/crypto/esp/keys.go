package esp

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"hash"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
)

// gcmIVBytes is the part of a GCM nonce that a packet carries. Ours is random,
// since the four SAs share a key and a salt.
const gcmIVBytes = 8

// keys protect all four SAs of an association, in both directions.
type keys struct {
	// These are for an HMAC. block is nil for null encryption.
	hash      func() hash.Hash
	integrity []byte
	block     cipher.Block

	// These are for AES-GCM (RFC 4106), and for AES-GMAC (RFC 4543), which does not encrypt.
	gcm      cipher.AEAD
	salt     []byte
	encrypts bool

	icvRule string // for a finding
}

// newKeys expands the keys of AKA (TS 33.203 annex I).
func newKeys(s Suite, ck, ik [16]byte) (k keys) {
	salt := func(code byte, label string) []byte {
		output := kdf.Key128(slices.Concat(ck[:], ik[:]), code, []byte(label))
		return output[12:]
	}
	switch {
	case s.Cipher == AESGCM:
		return keys{
			gcm: newGCM(ck), salt: salt(0x59, "AES_GCM_SALT"), encrypts: true,
			icvRule: "the 16-byte tag of AES-GCM, keyed with this challenge's CK and the salt derived from CK and IK",
		}
	case s.Integrity == AESGMAC:
		return keys{
			gcm: newGCM(ik), salt: salt(0x58, "AES_GMAC_SALT"),
			icvRule: "AES-GMAC of the packet, keyed with this challenge's IK and the salt derived from CK and IK",
		}
	case s.Integrity == HMACMD5:
		k = keys{hash: md5.New, integrity: ik[:], icvRule: "HMAC-MD5-96 of the packet, keyed with this challenge's IK"}
	default:
		k = keys{hash: sha1.New, integrity: append(ik[:], 0, 0, 0, 0), icvRule: "HMAC-SHA-1-96 of the packet, keyed with this challenge's IK and 32 zero bits"}
	}
	if s.Cipher == AESCBC {
		k.block, _ = aes.NewCipher(ck[:]) // fails only for a key of another length
	}
	return k
}

func newGCM(key [16]byte) cipher.AEAD {
	block, _ := aes.NewCipher(key[:]) // fails only for a key of another length
	gcm, _ := cipher.NewGCM(block)    // and this for another block size
	return gcm
}

// sizes returns the length of the IV, and that to which the payload is padded.
func (k keys) sizes() (iv, alignment int) {
	switch {
	case k.gcm != nil:
		return gcmIVBytes, 4
	case k.block != nil:
		return aes.BlockSize, aes.BlockSize
	}
	return 0, 4
}

// icv is for every suite but AES-GCM.
func (k keys) icv(covered []byte) []byte {
	if k.gcm != nil {
		return k.gcm.Seal(nil, k.nonce(covered), nil, covered)
	}
	mac := hmac.New(k.hash, k.integrity)
	mac.Write(covered)
	return mac.Sum(nil)[:icvBytes]
}

func (k keys) nonce(packet []byte) []byte {
	return slices.Concat(k.salt, packet[headerBytes:headerBytes+gcmIVBytes])
}

// protect takes a packet's header, IV and padded payload, encrypts it in place, and adds the ICV.
func (k keys) protect(packet []byte) []byte {
	ivBytes, _ := k.sizes()
	start := headerBytes + ivBytes
	if k.encrypts {
		return append(packet[:start], k.gcm.Seal(nil, k.nonce(packet), packet[start:], packet[:headerBytes])...)
	}
	if k.block != nil {
		cipher.NewCBCEncrypter(k.block, packet[headerBytes:start]).CryptBlocks(packet[start:], packet[start:])
	}
	return append(packet, k.icv(packet)...)
}

// unprotect returns the padded payload, if the ICV is right. One that is not
// whole blocks of its cipher is left as it came.
func (k keys) unprotect(packet []byte) (plain []byte, ok bool) {
	ivBytes, alignment := k.sizes()
	start, covered := headerBytes+ivBytes, len(packet)-icvBytes
	if k.gcm != nil {
		covered = len(packet) - k.gcm.Overhead()
	}
	switch {
	case covered < headerBytes, k.gcm != nil && covered < start:
		return nil, false
	case k.encrypts:
		plain, err := k.gcm.Open(nil, k.nonce(packet), packet[start:], packet[:headerBytes])
		return plain, err == nil
	case !hmac.Equal(k.icv(packet[:covered]), packet[covered:]):
		return nil, false
	}
	plain = bytes.Clone(packet[min(start, covered):covered])
	if k.block != nil && len(plain) > 0 && len(plain)%alignment == 0 {
		cipher.NewCBCDecrypter(k.block, packet[headerBytes:start]).CryptBlocks(plain, plain)
	}
	return plain, true
}

func (k keys) verifies(packet []byte) bool {
	_, ok := k.unprotect(packet)
	return ok
}
