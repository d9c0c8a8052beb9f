package esp

import (
	"bytes"
	"crypto/rand"
	"io"
	"net"
	"net/netip"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

type testHost struct {
	*Host
	under    chan *Association
	streams  chan net.Conn
	refusals chan verdict.Finding
}

func newTestHost(t *testing.T) testHost {
	t.Helper()
	h := testHost{under: make(chan *Association, 9), streams: make(chan net.Conn, 9), refusals: make(chan verdict.Finding, 9)}
	var err error
	h.Host, err = Open(Handler{
		Datagram: func(under *Association, _, _ netip.AddrPort, _ []byte) { h.under <- under },
		Stream:   func(_, _ netip.AddrPort, conn net.Conn) { h.streams <- conn },
		Refused:  func(_, _ netip.AddrPort, _ []byte, why verdict.Finding) { h.refusals <- why },
	})
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { h.Close() })
	return h
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// agree sets up SAs between the ports 1 and 2 of a UE and 3 and 4 of a P-CSCF.
// The UE's idea of them may be changed first.
func agree(ue, pcscf testHost, at netip.Addr, changes ...func(*Agreement)) (ues, pcscfs *Association) {
	g := Agreement{Local: End{Addr: at, PortC: 3, PortS: 4}, Remote: End{Addr: at, PortC: 1, PortS: 2}, Suite: Suite{HMACSHA1, AESCBC}}
	g.Local.SPIC, g.Local.SPIS = NewSPIs()
	g.Remote.SPIC, g.Remote.SPIS = NewSPIs()
	must(rand.Read(g.IK[:]))
	pcscfs = must(pcscf.Offer(g))
	g.Local, g.Remote = g.Remote, g.Local
	for _, change := range changes {
		change(&g)
	}
	return must(ue.Adopt(g)), pcscfs
}

func (h testHost) post(t *testing.T, from uint16, to netip.AddrPort) {
	t.Helper()
	if err := h.Send(from, to, make([]byte, 3000)); err != nil {
		t.Fatal(err)
	}
}

func TestOldSAsServeUntilThePeerUsesTheNew(t *testing.T) {
	ue, pcscf := newTestHost(t), newTestHost(t)
	up, down := netip.AddrPortFrom(loopback, 4), netip.AddrPortFrom(loopback, 2)
	old, _ := agree(ue, pcscf, loopback)
	ue.post(t, 1, up)
	<-pcscf.under
	fresh, pcscfs := agree(ue, pcscf, loopback)
	if pcscf.post(t, 3, down); <-ue.under != old {
		t.Error("the P-CSCF used the new SAs first")
	}
	if ue.post(t, 1, up); <-pcscf.under != pcscfs {
		t.Error("the UE kept to the old SAs")
	}
	if pcscf.post(t, 3, down); <-ue.under != fresh {
		t.Error("the P-CSCF kept to the old SAs")
	}
	if pcscf.Send(3, netip.AddrPortFrom(loopback, 1), nil) == nil {
		t.Error("a datagram was sent between two client ports")
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for path, mistake := range map[string]func(*Agreement){
		"ESP/icv":     func(g *Agreement) { g.IK = g.CK },
		"ESP/spi":     func(g *Agreement) { g.Remote.SPIS += 2 },
		"ESP/ports":   func(g *Agreement) { g.Remote.SPIS = g.Remote.SPIC },
		"ESP/payload": func(g *Agreement) { g.CK = g.IK },
	} {
		ue, pcscf := newTestHost(t), newTestHost(t)
		agree(ue, pcscf, loopback, mistake)
		ue.post(t, 1, netip.AddrPortFrom(loopback, 4))
		select {
		case why := <-pcscf.refusals:
			if why.Path != path {
				t.Errorf("want a refusal at %s, got %+v", path, why)
			}
		case <-pcscf.under:
			t.Errorf("%s: the datagram was accepted", path)
		}
	}
}

func TestTCP(t *testing.T) {
	for _, at := range []netip.Addr{loopback, netip.IPv6Loopback()} {
		t.Run(at.String(), func(t *testing.T) {
			if probe, err := net.ListenUDP("udp", &net.UDPAddr{IP: at.AsSlice()}); err != nil {
				t.Skip(err)
			} else {
				probe.Close()
			}
			ue, pcscf := newTestHost(t), newTestHost(t)
			ues, _ := agree(ue, pcscf, at)
			sent := make([]byte, 100<<10)
			must(rand.Read(sent))
			for range 2 { // the same ports serve again at once
				out := must(pcscf.Dial(t.Context(), 3, netip.AddrPortFrom(at, 2)))
				go func() {
					_, _ = out.Write(sent) // the reader sees a failure
					out.Close()
				}()
				if got := must(io.ReadAll(<-ue.streams)); !bytes.Equal(got, sent) {
					t.Fatalf("%d bytes came of %d, or other ones", len(got), len(sent))
				}
			}
			must(ue.Dial(t.Context(), 1, netip.AddrPortFrom(at, 4)))
			in := <-pcscf.streams
			ue.Remove(ues)
			if _, err := in.Read(sent); err == nil {
				t.Error("the connection outlived the peer's SAs")
			}
		})
	}
}
