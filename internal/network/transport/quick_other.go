//go:build !linux

package transport

import (
	"net"
	"net/netip"
)

func quick(conn *net.UDPConn, _ netip.Addr) datagramConn { return conn }
