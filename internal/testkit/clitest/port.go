package clitest

import (
	"math/rand/v2"
	"net"
	"sync/atomic"
	"testing"
)

var firstPort, portsGiven = rand.IntN(portRange), atomic.Int64{}

const portRange = 20000

// nextPort leaves room above each port for a tool that opens its neighbours.
func nextPort() int { return 10000 + (firstPort&^7+8*int(portsGiven.Add(1)))%portRange }

// FreePort returns a loopback port that was free for UDP and TCP just now. It
// is below the range that systems hand out, so nothing takes it by chance.
func FreePort(t testing.TB) int {
	t.Helper()
	for range 1000 {
		address := &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: nextPort()}
		listener, err := net.ListenTCP("tcp", address)
		if err != nil {
			continue
		}
		conn, err := net.ListenUDP("udp", &net.UDPAddr{IP: address.IP, Port: address.Port})
		listener.Close()
		if err == nil {
			conn.Close()
			return address.Port
		}
	}
	t.Fatal("found no free port")
	return 0
}
