//go:build !linux

package esp

import (
	"errors"
	"net"
	"net/netip"
	"runtime"
	"syscall"
)

// Available says why this process cannot send and receive ESP.
func Available() error {
	return errors.New("ESP needs the raw sockets of Linux, and this is " + runtime.GOOS + ": use a Linux machine, or tls or sec-agree")
}

func listenDeaf() (net.Listener, error)                    { return nil, Available() }
func listenRawTCP(uint16) (*net.IPConn, error)             { return nil, Available() }
func bindLoopback(syscall.RawConn) (netip.AddrPort, error) { return netip.AddrPort{}, Available() }
