package esp

import (
	"crypto/rand"
	"encoding/binary"
	"net/netip"
)

// Cipher is an encryption algorithm, as the ealg parameter spells it.
type Cipher string

// The ciphers.
const (
	Null   Cipher = "null"
	AESCBC Cipher = "aes-cbc"
	AESGCM Cipher = "aes-gcm"
)

// Integrity is an integrity algorithm, as the alg parameter spells it.
type Integrity string

// The integrity algorithms.
const (
	HMACSHA1 Integrity = "hmac-sha-1-96"
	HMACMD5  Integrity = "hmac-md5-96"
	AESGMAC  Integrity = "aes-gmac"
	// OfCipher leaves integrity to AES-GCM.
	OfCipher Integrity = "null"
)

// Suite is the two algorithms of an SA (TS 33.203 annex H).
type Suite struct {
	Integrity Integrity
	Cipher    Cipher
}

// Suites returns those that there are, in our order of preference. The last is
// another way to write AES-GCM, whose ICV is a GMAC.
func Suites() []Suite {
	return []Suite{
		{HMACSHA1, AESCBC}, {HMACSHA1, Null}, {OfCipher, AESGCM}, {AESGMAC, Null}, {HMACMD5, AESCBC}, {HMACMD5, Null}, {AESGMAC, AESGCM},
	}
}

// End is what one side announces in a security agreement: its protected client
// and server ports, and the SPI under which it receives on each.
type End struct {
	Addr         netip.Addr
	PortC, PortS uint16
	SPIC, SPIS   uint32
}

// NewSPIs returns two SPIs. They are random, because every process on a
// machine is shown the ESP of all the others.
func NewSPIs() (client, server uint32) {
	var random [4]byte
	_, _ = rand.Read(random[:]) // never fails
	// Some clients read an SPI as a signed number.
	spi := 1<<16 + binary.BigEndian.Uint32(random[:])>>2
	return spi, spi + 1
}

// Agreement is all that the four SAs of TS 33.203 7.1 are made from.
type Agreement struct {
	// An unspecified Local.Addr stands for the address that leads to Remote.
	Local, Remote End
	Suite
	CK, IK [16]byte
}

// Association is the four SAs of an agreement: one each way between each
// side's client port and the other's server port.
type Association struct {
	Local, Remote End

	keys  keys
	pairs [2]*pair
	// inUse is set once the peer is known to have the SAs too.
	inUse bool
}

// link is two ports that SAs join.
type link struct {
	local  uint16
	remote netip.AddrPort
}

// pair is the two SAs of a link.
type pair struct {
	*Association
	link link
	spi  uint32 // of in
	in   inbound
	out  outbound
}

func newAssociation(g Agreement) *Association {
	a := &Association{Local: g.Local, Remote: g.Remote, keys: newKeys(g.Suite, g.CK, g.IK)}
	remote := func(port uint16) netip.AddrPort { return netip.AddrPortFrom(g.Remote.Addr, port) }
	a.pairs = [2]*pair{
		{Association: a, link: link{g.Local.PortC, remote(g.Remote.PortS)}, spi: g.Local.SPIC, out: outbound{spi: g.Remote.SPIS}},
		{Association: a, link: link{g.Local.PortS, remote(g.Remote.PortC)}, spi: g.Local.SPIS, out: outbound{spi: g.Remote.SPIC}},
	}
	return a
}

func (p *pair) local() netip.AddrPort { return netip.AddrPortFrom(p.Local.Addr, p.link.local) }
