package transport

import (
	"net"
	"net/netip"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
)

// OpenESP returns the host that carries the flows with ESP set, between the
// ports of the associations that it is given. The layer closes it.
func (l *Layer) OpenESP() (_ *esp.Host, err error) {
	flow := func(protocol Protocol, local, remote netip.AddrPort) Flow {
		return Flow{Protocol: protocol, Local: local, Remote: remote, ESP: true}
	}
	l.esp, err = esp.Open(esp.Handler{
		Datagram: func(under *esp.Association, local, remote netip.AddrPort, data []byte) {
			l.deliver(Packet{Time: time.Now(), Flow: flow(UDP, local, remote), Data: data, Under: under})
		},
		Stream: func(local, remote netip.AddrPort, conn net.Conn) { l.adopt(flow(TCP, local, remote), conn, nil) },
		Refused: func(local, remote netip.AddrPort, packet []byte, why verdict.Finding) {
			l.deliver(Packet{Time: time.Now(), Flow: flow("", local, remote), Plane: Refused, Data: packet, Why: &why})
		},
	})
	return l.esp, err
}

func (l *Layer) sendInESP(flow Flow, data []byte) error {
	now := time.Now() // before the write, so that it precedes any reply
	if err := l.esp.Send(flow.Local.Port(), flow.Remote, data); err != nil {
		return err
	}
	l.sent(Packet{Time: now, Flow: flow, Data: data})
	return nil
}
