package stack

import (
	"bytes"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync"
	"testing"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
)

// link is a stack and a client's SIP port, open for UDP and TCP.
type link struct {
	*Stack
	flow    transport.Flow
	tcp     *net.TCPListener
	udp     *net.UDPConn
	noTCP   bool
	mu      sync.Mutex
	logged  []transport.Flow
	arrived chan string
}

func (l *link) Flow() transport.Flow { return l.flow }
func (l *link) NoStream()            { l.noTCP = true }
func (l *link) Hops() []string       { return []string{"p.test"} }
func (l *link) Stream() (transport.Flow, bool) {
	return transport.Flow{Protocol: transport.TCP, Local: l.flow.Local, Remote: l.flow.Remote}, !l.noTCP
}

func newLink(t *testing.T) *link {
	l := &link{arrived: make(chan string, 64)}
	layer := transport.New(func(p transport.Packet) {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.logged = append(l.logged, p.Flow)
	})
	anyPort := netip.MustParseAddrPort("127.0.0.1:0")
	local, err := layer.ListenSIP(anyPort)
	for err == nil && l.udp == nil {
		if l.tcp, err = net.ListenTCP("tcp", net.TCPAddrFromAddrPort(anyPort)); err == nil {
			l.flow = transport.Flow{Protocol: transport.UDP, Local: local, Remote: transport.AddressOf(l.tcp.Addr())}
			if l.udp, _ = net.ListenUDP("udp", net.UDPAddrFromAddrPort(l.flow.Remote)); l.udp == nil {
				l.tcp.Close() // that port is taken for UDP
			}
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	l.Stack = New(layer, 17)
	go func() {
		for l.take(l.udp, "UDP") {
		}
	}()
	go func() { // which closes each connection after one read, and answers nothing
		for conn, err := l.tcp.Accept(); err == nil; conn, err = l.tcp.Accept() {
			l.take(conn, "TCP")
			conn.Close()
		}
	}()
	t.Cleanup(func() {
		l.Close()
		layer.Close()
		l.tcp.Close()
		l.udp.Close()
	})
	return l
}

func (l *link) take(conn net.Conn, protocol string) bool {
	buffer := make([]byte, 1<<16)
	n, err := conn.Read(buffer)
	if err == nil {
		l.arrived <- protocol + string(buffer[:n])
	}
	return err == nil
}

// next runs the stack until something reaches the client.
func (l *link) next() (protocol, text string) {
	for {
		select {
		case task := <-l.Tasks():
			task()
		case got := <-l.arrived:
			return got[:3], got[3:]
		}
	}
}

func TestALargeRequestTriesTCPFirst(t *testing.T) {
	for name, test := range map[string]struct {
		size           int
		deaf, off      bool
		over           []string
		mayBeFragments bool
	}{
		"small":                     {size: 500, over: []string{"UDP"}},
		"large":                     {size: 1300, over: []string{"TCP"}},
		"closed without a response": {size: 1300, over: []string{"TCP", "UDP"}, mayBeFragments: true},
		"refused":                   {size: 14000, deaf: true, over: []string{"UDP"}, mayBeFragments: true},
		"turned off":                {size: 14000, off: true, over: []string{"UDP"}, mayBeFragments: true},
	} {
		t.Run(name, func(t *testing.T) {
			l := newLink(t)
			if l.noTCP = test.off; test.deaf {
				l.tcp.Close()
			}
			l.Send(NewDialog(l, "sip:a@x.test", "sip:b@x.test", "sip:b@x.test"), "NOTIFY", Content{Body: bytes.Repeat([]byte("x"), test.size)}, nil)
			for _, want := range test.over {
				if got, text := l.next(); got != want || !strings.Contains(text, "Via: SIP/2.0/"+want+" p.test;") || !strings.HasSuffix(text, "xxx") {
					t.Fatalf("want it over %s, got over %s:\n%.300s", want, got, text)
				}
			}
			if _, doubted := l.Fragmented(); doubted != test.mayBeFragments {
				t.Errorf("Fragmented is %t", doubted)
			}
		})
	}
}

func TestAResponseOutlivesItsConnection(t *testing.T) {
	l := newLink(t)
	dead := transport.Flow{Protocol: transport.TCP, Local: l.flow.Local, Remote: netip.AddrPortFrom(l.flow.Remote.Addr(), l.flow.Remote.Port()^1)}
	l.Respond(l.Receive(transport.Packet{Flow: dead, Data: fmt.Appendf(nil,
		"OPTIONS sip:b@x.test SIP/2.0\r\nVia: SIP/2.0/TCP %s;branch=z9hG4bK1;rport\r\nMax-Forwards: 70\r\n"+
			"From: <sip:a@x.test>;tag=1\r\nTo: <sip:b@x.test>\r\nCall-ID: 1\r\nCSeq: 1 OPTIONS\r\nContent-Length: 0\r\n\r\n", l.flow.Remote)}), 200, Content{})
	if over, text := l.next(); over != "TCP" || !strings.HasPrefix(text, "SIP/2.0 200 ") {
		t.Errorf("over %s came %s", over, text)
	}
}

func TestWhatFindsNoConnectionIsNotLoggedAsSent(t *testing.T) {
	l := newLink(t)
	l.tcp.Close()
	flow, _ := l.Stream()
	if err := l.transport.Send(flow, []byte("x")); err != nil {
		t.Fatal(err)
	}
	attempt, err := l.transport.Connect(flow)
	if err != nil {
		t.Fatal(err)
	}
	<-attempt.Down
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.logged != nil {
		t.Errorf("logged %v", l.logged)
	}
}

func TestASTUNKeepAliveGetsItsAddress(t *testing.T) {
	l, request := newLink(t), stun.MustBuild(stun.TransactionID, stun.BindingRequest)
	kind := l.Receive(transport.Packet{Flow: l.flow, Data: request.Raw}).Kind
	_, text := l.next()
	response, mapped := &stun.Message{Raw: []byte(text)}, stun.XORMappedAddress{}
	if response.Decode() != nil || mapped.GetFrom(response) != nil || kind != KeepAlive ||
		response.Type != stun.BindingSuccess || response.TransactionID != request.TransactionID || mapped.String() != l.flow.Remote.String() {
		t.Errorf("got %v with %v", response, mapped)
	}
}

func TestASmallRequestWaitsBehindALargeOne(t *testing.T) {
	l := newLink(t)
	l.tcp.Close()
	for _, size := range []int{2000, 0} {
		l.Send(NewDialog(l, "sip:a@x.test", "sip:b@x.test", "sip:b@x.test"), "MESSAGE", Content{Body: make([]byte, size)}, nil)
	}
	if _, first := l.next(); len(first) < 2000 {
		t.Errorf("the first to come is %s", first)
	}
}
