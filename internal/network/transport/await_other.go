//go:build !unix

package transport

import "net"

// awaiter leaves the waiting to the read, which holds a buffer meanwhile.
func awaiter(*net.UDPConn) func() { return func() {} }
