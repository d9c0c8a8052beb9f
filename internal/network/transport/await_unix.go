//go:build unix

package transport

import (
	"errors"
	"net"
	"syscall"
)

// awaiter returns a function that waits, with no buffer, until conn has a
// datagram. It leaves any error for the read to report.
func awaiter(conn *net.UDPConn) func() {
	raw, _ := conn.SyscallConn() // fails only for a nil socket
	ready := func(fd uintptr) bool {
		var first [1]byte
		_, _, err := syscall.Recvfrom(int(fd), first[:], syscall.MSG_PEEK)
		return !errors.Is(err, syscall.EAGAIN)
	}
	return func() { _ = raw.Read(ready) }
}
