package mikey

import (
	"crypto/sha256"
	"encoding/base64"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/eccsi"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/kdf"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/sakke"
)

// ntpEpoch is the number of seconds from 1900 to 1970.
const ntpEpoch = 2208988800

// NTPTime reads a 64-bit NTP timestamp, to the second, as a time from 1968 to 2104.
func NTPTime(timestamp uint64) time.Time {
	seconds := int64(timestamp >> 32)
	if seconds < 1<<31 {
		seconds += 1 << 32
	}
	return time.Unix(seconds-ntpEpoch, 0).UTC()
}

// Domain is what a KMS's certificate tells its users.
type Domain struct {
	KMS            string // its URI
	Period, Offset uint32 // of user keys, in seconds; Period is not zero
	Signing        *eccsi.PublicKey
	Encryption     *sakke.PublicKey
	// TextUID makes the base64 text of a UID the identifier in ECCSI and SAKKE,
	// rather than its octets. TS 33.180 leaves the choice open.
	TextUID bool
}

// PeriodAt returns the number of the key period that holds t.
func (d *Domain) PeriodAt(t time.Time) uint64 {
	return uint64(max(0, t.Unix()+ntpEpoch-int64(d.Offset))) / uint64(d.Period)
}

// Start returns when a key period begins.
func (d *Domain) Start(period uint64) time.Time {
	return time.Unix(int64(period)*int64(d.Period)+int64(d.Offset)-ntpEpoch, 0).UTC()
}

// UID returns a user's identifier in a key period (TS 33.180 F.2.1).
func (d *Domain) UID(uri string, period uint64) [sha256.Size]byte {
	return sha256.Sum256(kdf.Input(0, []byte("MIKEY-SAKKE-UID"), []byte(uri), []byte(d.KMS),
		kdf.Number(uint64(d.Period)), kdf.Number(uint64(d.Offset)), kdf.Number(period)))
}

// Identifier returns the UID in the form that keys are issued for.
func (d *Domain) Identifier(uri string, period uint64) []byte {
	uid := d.UID(uri, period)
	if d.TextUID {
		return base64.StdEncoding.AppendEncode(nil, uid[:])
	}
	return uid[:]
}

// User is the key set of one URI for one key period.
type User struct {
	Domain   *Domain
	URI      string
	Period   uint64
	Signer   *eccsi.Signer
	Receiver *sakke.Receiver
}
