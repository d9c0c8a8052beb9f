package mcptt

import (
	"fmt"
	"net/netip"
	"slices"
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Bearer is an MBMS bearer.
type Bearer struct {
	// TMGI is in hex.
	TMGI string
	// ServiceAreas are where it is broadcast. To announce it with none cancels it.
	ServiceAreas []uint16
	// GeneralPurpose says that it carries the general purpose subchannel.
	GeneralPurpose bool

	general netip.AddrPort // of that subchannel, as announced
}

// Announce announces a bearer, or updates or cancels the one with its TMGI (14.2.2).
func (s *Server) Announce(c *Client, b Bearer) *stack.Outgoing {
	b.general = s.generalPurpose(c)
	c.bearers = append(slices.DeleteFunc(c.bearers, func(known Bearer) bool { return known.TMGI == b.TMGI }), b)
	values := subchannelValues(b.general).Set("tmgi", b.TMGI)
	for _, area := range b.ServiceAreas {
		values["area"] = append(values["area"], fmt.Sprintf("%04X", area))
	}
	if len(b.ServiceAreas) == 0 {
		values.Set("cancelled", b.TMGI)
	}
	if b.GeneralPurpose {
		values.Set("gpms", "1")
	}
	return s.Send(c, "MESSAGE", "send-mbms-announcement", values, nil)
}

// subchannelValues are the addresses in an announcement's SDP (14.2.2.2 step 7).
func subchannelValues(general netip.AddrPort) compose.Values {
	host := general.Addr().WithZone("").Unmap()
	values := compose.Values{"port": {strconv.Itoa(int(general.Port()))}, "address": {host.String()}}
	if host.Is6() {
		return values.Set("family", "IP6").Set("unspecified", "mbms.invalid")
	}
	if host.IsMulticast() {
		values.Set("address", host.String()+"/127") // RFC 4566 5.7 demands a TTL
	}
	return values.Set("family", "IP4").Set("unspecified", "0.0.0.0")
}

// Bearers returns those that are announced to the client and not cancelled.
func (c *Client) Bearers() []Bearer {
	return slices.DeleteFunc(slices.Clone(c.bearers), func(b Bearer) bool { return len(b.ServiceAreas) == 0 })
}
