// Package secrtp protects speech with SRTP and floor control with SRTCP, under
// the keys that MIKEY gives and with AEAD_AES_128_GCM (RFC 7714, TS 33.180 7.5).
//
// It keeps no replay list: a datagram that the path has doubled is a
// retransmission, as it is in the clear.
package secrtp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/pion/srtp/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
)

// maxKeys bounds the keys that a channel receives under. The oldest goes first.
const maxKeys = 16

// Channel is one end of a protected stream. The zero value has no keys.
type Channel struct {
	sending   keyed
	receiving []keyed
}

type keyed struct {
	mikey.Master
	*srtp.Context
}

func newKeyed(m mikey.Master) keyed {
	options := []srtp.ContextOption{srtp.MasterKeyIndicator(m.MKI)}
	if m.Rollover {
		options = append(options, srtp.RolloverCounterCarryingTransform(srtp.RCCMode3, 1))
	}
	context, err := srtp.CreateContext(m.Key, m.Salt, srtp.ProtectionProfileAeadAes128Gcm, options...)
	if err != nil {
		panic(err) // package mikey derives keys of the right sizes
	}
	return keyed{m, context}
}

// names reports whether a packet has the key's MKI where its profile puts that.
func (k keyed) names(packet []byte) bool {
	if k.Rollover && !isRTCP(packet) {
		packet = packet[:max(0, len(packet)-mikey.RolloverSize)]
	}
	return bytes.HasSuffix(packet, k.MKI)
}

// lacksRollover reports whether a packet is authentic, but for its missing counter.
func (k keyed) lacksRollover(packet []byte) bool {
	if !k.Rollover || !bytes.HasSuffix(packet, k.MKI) {
		return false
	}
	k.Rollover = false
	const ssrcEnd = 12
	// The sequence number may start anywhere, so it may have wrapped already.
	return len(packet) >= ssrcEnd && slices.ContainsFunc([]uint32{0, 1}, func(rollovers uint32) bool {
		trial := newKeyed(k.Master)
		trial.SetROC(binary.BigEndian.Uint32(packet[ssrcEnd-4:]), rollovers)
		_, err := trial.DecryptRTP(nil, packet, nil)
		return err == nil
	})
}

// New returns a channel with a key for each direction.
func New(send, receive mikey.Master) *Channel {
	c := &Channel{}
	c.SendWith(send)
	c.Accept(receive)
	return c
}

// SendWith chooses the key for what is sent from now on.
func (c *Channel) SendWith(m mikey.Master) {
	if !bytes.Equal(c.sending.MKI, m.MKI) { // the same key must not count its packets afresh
		c.sending = newKeyed(m)
	}
}

// Accept adds a key for what is received.
func (c *Channel) Accept(m mikey.Master) {
	if !slices.ContainsFunc(c.receiving, func(k keyed) bool { return bytes.Equal(k.MKI, m.MKI) }) {
		c.receiving = append(c.receiving[max(0, len(c.receiving)-maxKeys+1):], newKeyed(m))
	}
}

func isRTCP(packet []byte) bool { return len(packet) >= 2 && packet[1] >= 192 && packet[1] <= 223 } // RFC 5761 4

// Seal protects an RTP or RTCP packet.
func (c *Channel) Seal(packet []byte) ([]byte, error) {
	switch {
	case c.sending.Context == nil:
		return nil, errors.New("there is no key to send with")
	case isRTCP(packet):
		return c.sending.EncryptRTCP(nil, packet, nil)
	}
	return c.sending.EncryptRTP(nil, packet, nil)
}

// The errors of Open that its callers tell apart.
var (
	ErrUnknownKey = errors.New("it does not end in the MKI of a known key")
	ErrNoRollover = errors.New("it has no rollover counter after its MKI")
)

// Open checks and decrypts an SRTP or SRTCP packet.
func (c *Channel) Open(packet []byte) ([]byte, error) {
	i := slices.IndexFunc(c.receiving, func(k keyed) bool { return k.names(packet) })
	if i < 0 {
		if slices.ContainsFunc(c.receiving, func(k keyed) bool { return k.lacksRollover(packet) }) {
			return nil, ErrNoRollover
		}
		return nil, ErrUnknownKey
	}
	var plain []byte
	var err error
	if isRTCP(packet) {
		plain, err = c.receiving[i].DecryptRTCP(nil, packet, nil)
	} else {
		plain, err = c.receiving[i].DecryptRTP(nil, packet, nil)
	}
	if err != nil {
		return nil, fmt.Errorf("it does not open under the key with the MKI %x: %w", c.receiving[i].MKI, err)
	}
	return plain, nil
}
