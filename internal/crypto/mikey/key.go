package mikey

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// Purpose is the tag in the top four bits of a key's ID (TS 33.180 annex G).
type Purpose uint8

// The purposes.
const (
	GMK Purpose = iota
	PCK
	CSK
	SPK
	MKFC
	MSCCK
	MuSiK
)

func (p Purpose) String() string {
	if p > MuSiK {
		return fmt.Sprintf("reserved purpose %d", uint8(p))
	}
	return [...]string{"GMK", "PCK", "CSK", "SPK", "MKFC", "MSCCK", "MuSiK"}[p]
}

// KeyID is a purpose tag and 28 bits that tell keys apart.
type KeyID uint32

const idMask = 1<<28 - 1

// Purpose returns the ID's tag.
func (id KeyID) Purpose() Purpose { return Purpose(id >> 28) }

func (id KeyID) String() string { return fmt.Sprintf("%08x", uint32(id)) }
func (id KeyID) bytes() []byte  { return binary.BigEndian.AppendUint32(nil, uint32(id)) }

// Key is what an I_MESSAGE carries.
type Key struct {
	ID         KeyID // of a GMK, the GMK-ID
	Secret     sakke.Secret
	Rand       []byte
	Parameters *Parameters // nil when they are not sent
}

// NewKey makes a random key.
func NewKey(p Purpose) Key {
	k, id := Key{Rand: make([]byte, minRand)}, make([]byte, 4)
	rand.Read(k.Secret[:])
	rand.Read(k.Rand)
	rand.Read(id)
	k.ID = KeyID(p)<<28 | KeyID(binary.BigEndian.Uint32(id))&idMask
	return k
}

// GUKID returns the ID under which a user knows a GMK (TS 33.180 F.1.3).
func (k Key) GUKID(user string) KeyID {
	salt := kdf.Key128(k.Secret[:], 0x50, []byte(user))
	return k.ID ^ KeyID(binary.BigEndian.Uint32(salt[12:]))&idMask
}

// Master is what SRTP and SRTCP need for AEAD_AES_128_GCM.
type Master struct {
	Key, Salt, MKI []byte
	// Rollover is true if each SRTP packet ends in its rollover counter (RFC 4771),
	// as the default profile of a group's key has it (TS 33.179 table E.2-1).
	Rollover bool
}

// The crypto sessions of MCPTT (TS 33.180 table E.1.3-1).
const (
	callerSession = 0
	calleeSession = 1
	groupSession  = 4
	floorSession  = 6
)

// FromCaller returns, of a PCK, the keys of the media that the caller sends.
func (k Key) FromCaller() Master { return k.master(callerSession, k.ID, k.ID.bytes()) }

// FromCallee returns, of a PCK, the keys of the media that the called user sends.
func (k Key) FromCallee() Master { return k.master(calleeSession, k.ID, k.ID.bytes()) }

// FromMember returns, of a GMK, the keys of the media that a user sends.
func (k Key) FromMember(user string) Master {
	guk := k.GUKID(user)
	return k.master(groupSession, guk, slices.Concat(k.ID.bytes(), guk.bytes()))
}

// FloorControl returns, of a CSK, the keys of floor control in both directions.
func (k Key) FloorControl() Master { return k.master(floorSession, k.ID, k.ID.bytes()) }

// master follows RFC 3830 4.1.3 with PRF-HMAC-SHA-256 (RFC 6043 6.1), of which
// keys this short need one round.
func (k Key) master(session byte, bundle KeyID, mki []byte) Master {
	mac := func(parts ...[]byte) []byte {
		h := hmac.New(sha256.New, k.Secret[:])
		h.Write(slices.Concat(parts...))
		return h.Sum(nil)
	}
	derive := func(constant uint32, size int) []byte {
		label := slices.Concat(binary.BigEndian.AppendUint32(nil, constant), []byte{session}, bundle.bytes(), k.Rand)
		return mac(mac(label), label)[:size:size]
	}
	return Master{derive(0x2AD01C64, 16), derive(0x39A2C14B, 12), mki, session == groupSession}
}
