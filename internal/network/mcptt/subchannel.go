package mcptt

import (
	"errors"
	"fmt"
	"net"
	"net/netip"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/media"
)

// generalPurpose returns the address of a client's general purpose subchannel.
func (s *Server) generalPurpose(c *Client) netip.AddrPort {
	if bearers := c.Bearers(); len(bearers) > 0 {
		return bearers[0].general
	}
	return s.subchannelAddresses(0)[0]
}

// subchannelAddresses returns ss_mbms_general_purpose with its port raised by
// each offset. Where that port is 0, it finds free ones.
func (s *Server) subchannelAddresses(offsets ...uint16) []netip.AddrPort {
	base := s.pixit.Location.GeneralPurpose
	host := base.Addr()
	if listen := s.pixit.Listen.Addr(); base.Port() == 0 && listen.IsLoopback() {
		host = listen // which is of the sender's family
	}
	addresses := make([]netip.AddrPort, len(offsets))
	for i, offset := range offsets {
		if addresses[i] = netip.AddrPortFrom(host, base.Port()+offset); base.Port() != 0 {
			continue
		}
		probe, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(host, 0)))
		if err != nil {
			s.composer.Failed(fmt.Errorf("finding a port for an MBMS subchannel: %w", err))
			break
		}
		defer probe.Close() // not sooner, so that the ports differ
		addresses[i] = netip.MustParseAddrPort(probe.LocalAddr().String())
	}
	return addresses
}

// MapToBearer gives the call a subchannel on the bearer that has the general
// purpose one, and says so there (TS 24.380 10.2).
func (c *Call) MapToBearer() (media.Subchannel, error) {
	const audioLine, floorLine = 3, 4 // of the announcement
	for _, b := range c.Client.Bearers() {
		if !b.GeneralPurpose {
			continue
		}
		ends := c.server.subchannelAddresses(2, 4)
		sub := media.Subchannel{Audio: ends[0], Control: ends[1]}
		field := fmt.Sprintf("%s %d %d %d %d", sub.Audio.Addr().WithZone("").Unmap(), audioLine, floorLine, sub.Control.Port(), sub.Audio.Port())
		values := compose.Values{}.Set("tmgi", b.TMGI).Set("subchannel", field)
		return sub, c.Media.SendOn(media.Subchannel{Control: b.general}, "send-map-group-to-bearer", values)
	}
	return media.Subchannel{}, errors.New("no bearer with a general purpose subchannel has been announced")
}

// Unmap takes the call off its subchannel. It says so there and on the general
// purpose subchannel, as it is unconfirmed on which a client expects that.
func (c *Call) Unmap(sub media.Subchannel) error {
	const template = "send-unmap-group-to-bearer"
	general := media.Subchannel{Control: c.server.generalPurpose(c.Client)}
	return errors.Join(c.Media.SendOn(sub, template, nil), c.Media.SendOn(general, template, nil))
}
