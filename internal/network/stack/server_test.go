package stack

import (
	"bytes"
	"fmt"
	"net/netip"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
)

// rig is a stack whose responses go to its own port, where nothing reads them.
type rig struct {
	*Stack
	flow transport.Flow
	sent [][]byte
}

func newRig(t *testing.T) *rig {
	r := &rig{}
	layer := transport.New(func(p transport.Packet) { r.sent = append(r.sent, p.Data) })
	address, err := layer.ListenSIP(netip.MustParseAddrPort("127.0.0.1:0"))
	if err != nil {
		t.Fatal(err)
	}
	r.Stack, r.flow = New(layer, 17), transport.Flow{Protocol: transport.UDP, Local: address, Remote: address}
	t.Cleanup(func() {
		r.Close()
		layer.Close()
	})
	return r
}

func (r *rig) request(method string) *Message {
	return r.Receive(transport.Packet{Flow: r.flow, Data: fmt.Appendf(nil,
		"%s sip:b@x.test SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK1\r\nMax-Forwards: 70\r\n"+
			"From: <sip:a@x.test>;tag=1\r\nTo: <sip:b@x.test>\r\nCall-ID: 1\r\nCSeq: 1 %[1]s\r\n\r\n", method, r.flow.Remote)})
}

func TestARepeatedRequestGetsTheLatestResponse(t *testing.T) {
	for _, test := range []struct {
		method       string
		status       Status
		acked, again bool
	}{
		{"BYE", 0, false, false},
		{"BYE", 200, false, true},
		{"CANCEL", 481, false, true},
		{"INVITE", 180, false, true},
		{"INVITE", 200, false, false},
		{"INVITE", 486, false, true},
		{"INVITE", 486, true, false},
	} {
		t.Run(fmt.Sprint(test), func(t *testing.T) {
			r := newRig(t)
			var want [][]byte
			if first := r.request(test.method); test.status != 0 {
				r.Respond(first, test.status, Content{})
				want = append(want, r.sent[0])
			}
			if test.acked {
				r.request("ACK")
			}
			if test.again {
				want = append(want, want[0])
			}
			if kind := r.request(test.method).Kind; kind != Retransmission || !bytes.Equal(bytes.Join(r.sent, nil), bytes.Join(want, nil)) {
				t.Errorf("the repeat is of kind %d, and we sent %q, want %q", kind, r.sent, want)
			}
		})
	}
}

func TestAFinalResponseToAnINVITEIsRepeatedUntilItsACK(t *testing.T) {
	for _, status := range []Status{200, 486} {
		t.Run(status.Reason(), func(t *testing.T) {
			t.Parallel()
			r := newRig(t)
			r.Respond(r.request("INVITE"), status, Content{})
			(<-r.Tasks())()
			second := <-r.Tasks()
			r.request("ACK")
			second()
			if len(r.sent) != 2 || !bytes.Equal(r.sent[1], r.sent[0]) {
				t.Errorf("want the response twice, got %q", r.sent)
			}
		})
	}
}
