package transport

import (
	"errors"
	"net"
	"net/netip"
	"strings"
	"syscall"
	"testing"
)

func TestDatagramsCrossWhole(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		t.Run(host, func(t *testing.T) {
			anyPort := netip.AddrPortFrom(netip.MustParseAddr(host), 0)
			peer, err := bindUDP(anyPort)
			if err != nil {
				t.Skip(err)
			}
			defer peer.Close()
			layer := New(func(Packet) {})
			defer layer.Close()
			local, err := layer.ListenSIP(anyPort)
			if err != nil {
				t.Fatal(err)
			}
			flow, buffer := Flow{Protocol: UDP, Local: local, Remote: AddressOf(peer.LocalAddr())}, make([]byte, maxDatagram)
			for _, text := range []string{"", "OPTIONS", strings.Repeat("x", 9000)} {
				if _, err := peer.WriteTo([]byte(text), net.UDPAddrFromAddrPort(local)); err != nil {
					t.Fatal(err)
				}
				if got := <-layer.Received(); got.Flow != flow || string(got.Data) != text {
					t.Errorf("%d bytes on %v were received as %d on %v", len(text), flow, len(got.Data), got.Flow)
				}
				if err := layer.Send(flow, []byte(text)); err != nil {
					t.Fatal(err)
				}
				if n, from, err := peer.ReadFromUDPAddrPort(buffer); err != nil || from != local || string(buffer[:n]) != text {
					t.Errorf("%d bytes from %v arrived as %d from %v: %v", len(text), local, n, from, err)
				}
			}
			if err := layer.Send(flow, make([]byte, maxDatagram+1)); !errors.As(err, new(syscall.Errno)) {
				t.Errorf("sending more than a datagram holds gave %v", err)
			}
		})
	}
}
