package transport

import (
	"encoding/binary"
	"net"
	"net/netip"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// quickConn reads and writes with raw system calls, which is sound because the
// socket never blocks. An ordinary call wakes the runtime's monitor thread after
// every pause, and that takes a fifth of serve's time (docs/performance.md).
type quickConn struct {
	*net.UDPConn
	raw syscall.RawConn
}

// quick returns a cheaper form of an IPv4 socket. A wildcard one takes IPv6 too.
func quick(conn *net.UDPConn, local netip.Addr) datagramConn {
	if !local.Is4() || local.IsUnspecified() {
		return conn
	}
	raw, _ := conn.SyscallConn() // fails only for a nil socket
	return quickConn{conn, raw}
}

// sockaddr is struct sockaddr_in.
type sockaddr struct {
	family uint16
	port   [2]byte
	host   [4]byte
	_      [8]byte
}

func (c quickConn) ReadFromUDPAddrPort(buffer []byte) (int, netip.AddrPort, error) {
	var call struct { // one allocation
		from   sockaddr
		length uint32
		n      uintptr
		errno  syscall.Errno
	}
	err := c.raw.Read(func(fd uintptr) bool {
		call.length = unix.SizeofSockaddrInet4
		call.n, _, call.errno = syscall.RawSyscall6(unix.SYS_RECVFROM, fd, uintptr(unsafe.Pointer(unsafe.SliceData(buffer))), uintptr(len(buffer)),
			0, uintptr(unsafe.Pointer(&call.from)), uintptr(unsafe.Pointer(&call.length)))
		return call.errno != unix.EAGAIN
	})
	if err == nil && call.errno != 0 {
		err = os.NewSyscallError("recvfrom", call.errno)
	}
	if err != nil {
		return 0, netip.AddrPort{}, err
	}
	return int(call.n), netip.AddrPortFrom(netip.AddrFrom4(call.from.host), binary.BigEndian.Uint16(call.from.port[:])), nil
}

func (c quickConn) WriteToUDPAddrPort(data []byte, to netip.AddrPort) (int, error) {
	sent := false
	if to.Addr().Is4() {
		_ = c.raw.Write(func(fd uintptr) bool {
			address := sockaddr{family: unix.AF_INET, host: to.Addr().As4()}
			binary.BigEndian.PutUint16(address.port[:], to.Port())
			_, _, errno := syscall.RawSyscall6(unix.SYS_SENDTO, fd, uintptr(unsafe.Pointer(unsafe.SliceData(data))), uintptr(len(data)),
				0, uintptr(unsafe.Pointer(&address)), unix.SizeofSockaddrInet4)
			sent = errno == 0
			return true
		})
	}
	if !sent { // the ordinary way waits for room, or words the error
		return c.UDPConn.WriteToUDPAddrPort(data, to)
	}
	return len(data), nil
}
