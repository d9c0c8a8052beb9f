package refclient

import (
	"bytes"
	"errors"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
)

const (
	badICV     faultName = "bad-icv"
	replayESP  faultName = "replay-esp"
	keepOldSAs faultName = "keep-old-sas"
)

// ipsecProcedure puts the protected ports' traffic in ESP (TS 33.203 7).
func ipsecProcedure() procedure {
	return procedure{faults: map[faultName]string{
		badICV:     "the first ESP packet has a wrong ICV (RFC 4303 3.3.2)",
		replayESP:  "the first ESP packet is sent twice (RFC 4303 3.3.3)",
		keepOldSAs: "a challenge to a registered client is answered under the old SAs (TS 33.203 7.4)",
	}}
}

// openESP makes the protected ports send and receive only ESP.
func (d *device) openESP() (err error) {
	s, t := &d.security, d.transport
	if s.spareC, err = t.openPort(); err != nil {
		return err
	}
	ports := map[uint16]*port{}
	for _, p := range []*port{s.portS, s.portC, s.spareC} {
		ports[p.addr.Port()] = p
	}
	tampered := false
	s.host, err = esp.Open(esp.Handler{
		Datagram: func(_ *esp.Association, local, remote netip.AddrPort, data []byte) {
			t.takeDatagram(flow{port: ports[local.Port()], remote: remote, esp: s.host}, data)
		},
		Stream: func(local, remote netip.AddrPort, conn net.Conn) {
			t.takeStream(flow{port: ports[local.Port()], remote: remote, esp: s.host, tcp: true, conn: conn})
		},
		Tamper: func(packet []byte) [][]byte {
			first := !tampered
			tampered = true
			switch {
			case first && d.has(badICV):
				spoilt := bytes.Clone(packet)
				spoilt[len(spoilt)-1] ^= 1
				return [][]byte{spoilt} // a retransmission makes up for it
			case first && d.has(replayESP):
				return [][]byte{packet, packet}
			}
			return [][]byte{packet}
		},
	})
	if err == nil {
		t.sockets[s.host] = struct{}{}
	}
	return err
}

// setUpSAs starts to use the SAs of the server's mechanism and the latest offer.
func (d *device) setUpSAs(mechanism string) error {
	s := &d.security
	if s.association != nil && d.has(keepOldSAs) {
		return nil
	}
	var problems []error
	number := func(name string, bits int) uint64 {
		n, err := strconv.ParseUint(param(mechanism, name), 10, bits)
		problems = append(problems, err)
		return n
	}
	g := esp.Agreement{
		Local: s.offered, Cipher: esp.Null, CK: d.credentials.ck, IK: d.credentials.ik,
		Remote: esp.End{
			Addr: d.pcscf.Addr(), PortC: uint16(number("port-c", 16)), PortS: uint16(number("port-s", 16)),
			SPIC: uint32(number("spi-c", 32)), SPIS: uint32(number("spi-s", 32)),
		},
	}
	if errors.Join(problems...) != nil || !strings.EqualFold(param(mechanism, "alg"), esp.Integrity) {
		return errors.New("Security-Server lacks a port, an SPI or " + esp.Integrity)
	}
	if strings.EqualFold(param(mechanism, "ealg"), string(esp.AESCBC)) {
		g.Cipher = esp.AESCBC
	}
	fresh, err := s.host.Adopt(g)
	if err != nil {
		return err
	}
	if old := s.association; old != nil {
		d.after(txTimeout, func() { s.host.Remove(old) }) // when its transactions have ended
	}
	if s.association = fresh; s.offered.PortC != s.portC.addr.Port() {
		s.portC, s.spareC = s.spareC, s.portC
	}
	return nil
}
