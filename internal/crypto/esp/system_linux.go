package esp

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// Available says why this process cannot send and receive ESP, or returns nil.
func Available() error {
	socket, err := net.ListenIP("ip4:50", nil)
	if errors.Is(err, os.ErrPermission) {
		return errors.New("ESP needs raw sockets: run as root, or give the program the capability with: sudo setcap cap_net_raw+ep PROGRAM")
	}
	if err != nil {
		return fmt.Errorf("ESP needs raw sockets: %w", err)
	}
	return socket.Close()
}

// listenDeaf holds a loopback TCP port, and drops what comes to it without a reset.
func listenDeaf() (net.Listener, error) {
	config := filtered(unix.SockFilter{Code: unix.BPF_RET, K: 0})
	config.SetMultipathTCP(false) // such a socket takes no filter
	return config.Listen(context.Background(), "tcp4", netip.AddrPortFrom(loopback, 0).String())
}

// listenRawTCP returns a socket that reads only the segments for a loopback port.
func listenRawTCP(port uint16) (*net.IPConn, error) {
	config := filtered(
		unix.SockFilter{Code: unix.BPF_LDX | unix.BPF_B | unix.BPF_MSH, K: 0}, // the length of the IP header
		unix.SockFilter{Code: unix.BPF_LD | unix.BPF_H | unix.BPF_IND, K: 2},  // the destination port
		unix.SockFilter{Code: unix.BPF_JMP | unix.BPF_JEQ, K: uint32(port), Jf: 1},
		unix.SockFilter{Code: unix.BPF_RET, K: 1 << 16},
		unix.SockFilter{Code: unix.BPF_RET, K: 0},
	)
	conn, err := config.ListenPacket(context.Background(), "ip4:6", loopback.String())
	if err != nil {
		return nil, err
	}
	return conn.(*net.IPConn), nil
}

func filtered(program ...unix.SockFilter) *net.ListenConfig {
	return &net.ListenConfig{Control: func(_, _ string, socket syscall.RawConn) error {
		return control(socket, func(fd int) error {
			return unix.SetsockoptSockFprog(fd, unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &unix.SockFprog{Len: uint16(len(program)), Filter: &program[0]})
		})
	}}
}

// bindLoopback gives a socket its port before it connects.
func bindLoopback(socket syscall.RawConn) (bound netip.AddrPort, err error) {
	err = control(socket, func(fd int) error {
		if err := unix.Bind(fd, &unix.SockaddrInet4{Addr: loopback.As4()}); err != nil {
			return err
		}
		name, err := unix.Getsockname(fd)
		if name, ok := name.(*unix.SockaddrInet4); ok {
			bound = netip.AddrPortFrom(loopback, uint16(name.Port))
		}
		return err
	})
	return bound, err
}

func control(socket syscall.RawConn, do func(fd int) error) error {
	var failure error
	err := socket.Control(func(fd uintptr) { failure = do(int(fd)) })
	return errors.Join(err, failure)
}
