package refclient

import (
	"crypto/md5"
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/icholy/digest"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/leaktest"
)

func TestMain(m *testing.M) { leaktest.Main(m) }

// network is a scripted P-CSCF on loopback, with a client that points at it.
// The test's goroutine is its event loop.
type network struct {
	*testing.T
	pixit           *settings.PIXIT
	client          *Client
	transport       *transport
	open, protected *port
	events          chan func()
	inbox           []arrival
	seen            map[string]bool
}

type arrival struct {
	*message
	from flow
}

func newNetwork(t *testing.T, host string, sets ...string) *network {
	t.Helper()
	n := &network{T: t, events: make(chan func()), seen: map[string]bool{}}
	var err error
	n.pixit, err = settings.Load(settings.Sources{Reference: true, Sets: sets})
	n.must(err)
	n.transport, err = newTransport(netip.MustParseAddr(host), n.events, func(m *message, from flow) {
		n.inbox = append(n.inbox, arrival{m, from})
	})
	if err != nil && host == "::1" {
		t.Skip("no IPv6 loopback:", err)
	}
	n.must(err)
	t.Cleanup(n.transport.close)
	n.open, err = n.transport.openPort()
	n.must(err)
	n.protected, err = n.transport.openPort()
	n.must(err)
	n.client, err = New(n.pixit, n.open.addr)
	n.must(err)
	t.Cleanup(func() { n.must(n.client.Close()) })
	return n
}

// inService returns a network whose client is registered and authorised.
func inService(t *testing.T, sets ...string) *network {
	t.Helper()
	n := newNetwork(t, "127.0.0.1", append(sets, "ss_auth=none", "ss_security=none")...)
	n.do(uppertester.PowerOn, uppertester.Params{})
	n.answer(n.expect("REGISTER"), 200)
	n.answer(n.expect("PUBLISH"), 200)
	return n
}

func (n *network) must(err error) {
	n.Helper()
	if err != nil {
		n.Fatal(err)
	}
}

func (n *network) equal(what string, got, want any) {
	n.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		n.Errorf("%s is %v, want %v", what, got, want)
	}
}

func (n *network) do(action uppertester.Action, params uppertester.Params) {
	n.Helper()
	if reply := n.client.Do(n.Context(), uppertester.Request{Action: action, Params: params}); reply.Result != uppertester.OK {
		n.Errorf("%s: %+v", action, reply)
	}
}

func (n *network) next() arrival {
	n.Helper()
	limit := time.After(20 * time.Second)
	for len(n.inbox) == 0 {
		select {
		case event := <-n.events:
			event()
		case <-limit:
			n.Fatal("the client sent nothing")
		}
	}
	a := n.inbox[0]
	n.inbox = n.inbox[1:]
	return a
}

// expect returns the next request, or for "" the next response. It passes over
// retransmissions, which a slow machine provokes.
func (n *network) expect(method string) arrival {
	n.Helper()
	for {
		a := n.next()
		text := string(a.bytes())
		if n.seen[text] && a.method != "ACK" && a.method != "" {
			continue
		}
		n.seen[text] = true
		if a.method != method {
			n.Fatalf("want %q, got\n%s", method, text)
		}
		return a
	}
}

func (n *network) answer(a arrival, status int, extra ...header) {
	n.Helper()
	tx := serverTx{request: a.message, vias: a.list("Via"), localTag: "net"}
	n.must(n.transport.send(a.from, tx.response(status, "Reason", extra...).bytes()))
}

// challenge sends a 401 that offers the protected port at the higher q.
func (n *network) challenge(a arrival, algorithm, nonce string) {
	n.Helper()
	n.answer(a, 401,
		header{"WWW-Authenticate", fmt.Sprintf(`Digest realm="home", nonce=%q, algorithm=%s, qop="auth"`, nonce, algorithm)},
		header{"Security-Server", n.securityServer()})
}

func (n *network) securityServer() string {
	return fmt.Sprintf("ipsec-3gpp;q=0.7;port-s=%d, Ipsec-3gpp;q=0.9;port-s=%d", n.open.addr.Port(), n.protected.addr.Port())
}

// verifies checks a REGISTER's digest by the formula of RFC 2617 3.2.2.1.
func (n *network) verifies(a arrival, password string) bool {
	n.Helper()
	c, err := digest.ParseCredentials(a.get("Authorization"))
	n.must(err)
	h := func(parts ...string) string { return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(parts, ":")))) }
	return c.Response == h(h(n.pixit.IMPI, "home", password), c.Nonce, fmt.Sprintf("%08x", c.Nc), c.Cnonce, "auth", h("REGISTER", a.uri))
}

// requestTo builds a request with compact names, in the dialog of invite if
// inDialog is set, and returns it with the flow to the client's Contact.
func (n *network) requestTo(invite arrival, method string, inDialog bool) (*message, flow) {
	m := &message{method: method, uri: addressURI(invite.get("Contact"))}
	m.add("v", fmt.Sprintf("SIP/2.0/UDP %s;branch=z9hG4bK%s", n.open.addr, token()))
	m.add("f", invite.get("To")+";tag=net")
	m.add("CSeq", "1 "+method)
	if inDialog {
		m.add("t", invite.get("From"))
		m.add("i", invite.get("Call-ID"))
	} else {
		m.add("t", "<"+n.pixit.PublicID+">")
		m.add("i", token())
	}
	return m, flow{port: n.open, remote: netip.MustParseAddrPort(strings.TrimPrefix(m.uri, "sip:ue@"))}
}

func (n *network) ask(m *message, to flow) arrival {
	n.Helper()
	n.must(n.transport.send(to, m.bytes()))
	return n.expect("")
}
