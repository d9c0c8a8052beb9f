package network_test

import (
	"encoding/xml"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/icholy/digest"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// registrant is a client of a network that serves its users, over TCP so that nothing is repeated.
type registrant struct {
	*network.Network
	conn     net.Conn
	set      *templates.Set
	from     string
	branch   int
	failures []string // the paths at which its latest request failed

	mutex sync.Mutex
	sent  []*field.Message
}

func newRegistrant(t *testing.T, sets ...string) *registrant {
	p := succeeds(settings.Load(settings.Sources{Reference: true, Sets: append([]string{"ss_security=none"}, sets...)}))
	r := &registrant{set: succeeds(templates.Load("")), from: p.PublicID}
	r.Network = succeeds(network.Open(p, r.set, func(packet transport.Packet) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.sent = append(r.sent, scan.SIP(packet.Data, scan.Options{}))
	}))
	t.Cleanup(r.Close)
	r.ServeUsers(func(string, ...string) {})
	r.conn = succeeds(net.Dial("tcp", r.PIXIT.Listen.String()))
	t.Cleanup(func() { r.conn.Close() })
	return r
}

// next runs the network until it has sent a message.
func (r *registrant) next() *field.Message {
	for {
		r.mutex.Lock()
		if len(r.sent) > 0 {
			defer r.mutex.Unlock()
			m := r.sent[0]
			r.sent = r.sent[1:]
			return m
		}
		r.mutex.Unlock()
		(<-r.Stack.Tasks())()
	}
}

func (r *registrant) request(method, callID string, number int, headers ...string) *field.Message {
	r.branch++
	succeeds(fmt.Fprintf(r.conn, "%s sip:ims.example.test SIP/2.0\r\nVia: SIP/2.0/TCP %s;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\n"+
		"From: <%s>;tag=1\r\nTo: <%[4]s>\r\nCall-ID: %s\r\nCSeq: %d %[1]s\r\n%[7]s\r\n\r\n",
		method, r.conn.LocalAddr(), r.branch, r.from, callID, number, strings.Join(append(headers, "Content-Length: 0"), "\r\n")))
	_, messages := r.Receive(<-r.Layer.Received())
	r.failures = nil
	for _, f := range succeeds(judge.Message(r.set, messages[0].Fields, &messages[0].Known, judge.Demand{})).Findings {
		if f.Severity == verdict.Failure {
			r.failures = append(r.failures, f.Path)
		}
	}
	r.Answer(messages[0])
	return r.next()
}

func contactOf(name, more string) string {
	return "Contact: <sip:" + name + `@127.0.0.1>;+g.3gpp.mcptt;audio;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt"` + more
}

func TestEachContactIsABinding(t *testing.T) {
	r := newRegistrant(t, "ss_auth=none")
	for i, step := range []struct {
		callID  string
		number  int
		headers []string
		want    string // the status, the contacts listed, the one in use, and the failures
	}{
		{"x", 1, nil, "200 []  []"},
		{"x", 2, []string{contactOf("a", "")}, "200 [a] a []"},
		{"x", 3, []string{"Contact: <sip:a@127.0.0.1>;expires=0", contactOf("b", ""), "Expires: 600"}, "200 [b] b []"},
		{"x", 4, []string{contactOf("c", ";expires=600"), "Contact: <sip:b@127.0.0.1>", "Expires: 0"}, "200 [c] c []"},
		{"x", 5, []string{"Expires: 0"}, "200 [c] c []"},
		{"x", 6, []string{contactOf("d", ";q=0.1"), contactOf("e", ";q=0.5")}, "200 [e d c] e []"},
		{"x", 2, []string{contactOf("f", ""), contactOf("d", ";expires=0")}, "500 [] e [CSeq]"},
		{"x", 6, []string{contactOf("d", "")}, "500 [] e [CSeq]"},
		{"x", 3, []string{"Contact: *", "Expires: 0"}, "500 [] e [CSeq]"},
		{"x", 7, []string{"Contact: *", "Expires: 600"}, "400 [] e [Expires]"},
		{"x", 8, []string{"Contact: *"}, "400 [] e [Expires]"},
		{"x", 9, []string{contactOf("unknown", ";expires=0")}, "200 [e d c] e []"},
		{"x", 10, []string{contactOf("e", ";expires=0")}, "200 [d c] d []"},
		{"y", 1, []string{contactOf("c", "")}, "200 [c d] c []"},
		{"y", 2, []string{"Contact: *", "Expires: 0"}, "200 []  []"},
	} {
		response := r.request("REGISTER", step.callID, step.number, step.headers...)
		var used string
		if b := r.Core.Subscribers[0].Binding; b != nil {
			used = b.Contact[4:5]
		}
		if got := fmt.Sprintf("%s %v %s %v", response.Text("Status-Code"), response.Texts("Contact/uri/user"), used, r.failures); got != step.want {
			t.Errorf("step %d: got %q, want %q", i+1, got, step.want)
		}
	}
}

// notified describes the next NOTIFY, and has each identity's element follow the state of the subscription.
func (r *registrant) notified(t *testing.T, want string) {
	t.Helper()
	notify := r.next()
	var document struct {
		Version       int `xml:"version,attr"`
		Registrations []struct {
			AOR      string `xml:"aor,attr"`
			State    string `xml:"state,attr"`
			Contacts []struct {
				ID    string `xml:"id,attr"`
				State string `xml:"state,attr"`
				Event string `xml:"event,attr"`
			} `xml:"contact"`
		} `xml:"registration"`
	}
	_, body, _ := strings.Cut(string(notify.Raw), "\r\n\r\n")
	if err := xml.Unmarshal([]byte(body), &document); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(notify.Text("Subscription-State"), " ", document); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestTheRegEventFollowsTheRegistration(t *testing.T) {
	for end, event := range map[string]string{"0": "unregistered", "1": "expired"} {
		r := newRegistrant(t, "ss_auth=none")
		r.request("REGISTER", "x", 1, contactOf("a", ""))
		r.request("SUBSCRIBE", "s", 1, contactOf("a", ""), "Event: reg")
		r.notified(t, "active {0 [{sip:ue-a@ims.example.test active [{a1c1 active registered}]}]}")
		r.request("REGISTER", "x", 2, contactOf("b", ""), contactOf("a", ";expires=0"))
		r.notified(t, "active {1 [{sip:ue-a@ims.example.test active [{a1c2 active registered} {a1c1 terminated unregistered}]}]}")
		r.request("REGISTER", "x", 3, contactOf("b", ";expires="+end))
		version := 2
		if event == "expired" {
			r.notified(t, "active {2 [{sip:ue-a@ims.example.test active [{a1c2 active refreshed}]}]}")
			version++
		}
		r.notified(t, fmt.Sprintf("terminated {%d [{sip:ue-a@ims.example.test terminated [{a1c2 terminated %s}]}]}", version, event))
	}
}

func TestAnImplicitRegistrationSet(t *testing.T) {
	r := newRegistrant(t, "ss_auth=none", "ss_implicit_identities=tel:+15550177")
	if got := r.request("REGISTER", "x", 1, contactOf("a", "")).Texts("P-Associated-URI"); !slices.Equal(got, []string{"tel:+15550177", r.from}) {
		t.Errorf("P-Associated-URI is %q", got)
	}
	r.from = "tel:+1-555-0177"
	r.request("SUBSCRIBE", "s", 1, contactOf("a", ""), "Event: reg")
	r.notified(t, "active {0 [{tel:+15550177 active [{a1c1 active created}]} {sip:ue-a@ims.example.test active [{a2c1 active registered}]}]}")
	if got := r.request("REGISTER", "x", 2, contactOf("a", "")).Text("Status-Code"); got != "200" {
		t.Errorf("a REGISTER for the other identity got %s", got)
	}
	for identity, fails := range map[string]bool{"tel:+15550177": false, "sip:ue-a@ims.example.test": false, "tel:+15550178": true} {
		r.from = identity
		r.request("INVITE", identity[4:], 1, "P-Preferred-Identity: <"+identity+">")
		if slices.Contains(r.failures, "From") != fails || slices.Contains(r.failures, "P-Preferred-Identity") != fails {
			t.Errorf("%s fails at %v", identity, r.failures)
		}
	}
}

// Another implementation computes the answers.
func TestDigestAlgorithms(t *testing.T) {
	for _, c := range []struct{ setting, named, used, want string }{
		{"[]", "", "MD5", "[MD5] 200 []"},
		{"[]", ",algorithm=SHA-256", "SHA-256", "[SHA-256 MD5] 200 []"},
		{"[sha-512-256, SHA-256]", "", "SHA-512-256", "[SHA-512-256 SHA-256] 200 []"},
		{"[SHA-512-256, SHA-256]", "", "SHA-256", "[SHA-512-256 SHA-256] 200 []"},
		{"SHA-256", "", "MD5", "[SHA-256] 403 [Authorization/algorithm]"},
	} {
		r := newRegistrant(t, "ss_auth=digest", "ss_digest_algorithms="+c.setting)
		p := r.PIXIT
		challenge := r.request("REGISTER", "x", 1, contactOf("a", ""), `Authorization: Digest username="u",realm="r",uri="sip:r",nonce="",response=""`+c.named)
		answer := "Authorization: " + succeeds(digest.Digest(
			&digest.Challenge{Realm: p.HomeDomain, Nonce: challenge.Text("WWW-Authenticate/nonce"), Algorithm: c.used, QOP: []string{"auth"}},
			digest.Options{Method: "REGISTER", URI: "sip:" + p.HomeDomain, Username: p.IMPI, Password: p.Password, Count: 1})).String()
		status := r.request("REGISTER", "x", 5, contactOf("a", ""), answer).Text("Status-Code")
		if got := fmt.Sprint(challenge.Texts("WWW-Authenticate/algorithm"), " ", status, " ", r.failures); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
		if status != "200" {
			continue
		}
		query := r.request("REGISTER", "x", 6, answer)
		replay := r.request("REGISTER", "x", 4, contactOf("a", ";expires=0"), answer)
		moved := r.request("REGISTER", "x", 7, contactOf("b", ""), answer)
		if !query.Has("Contact") || replay.Text("Status-Code") != "500" || moved.Text("Status-Code") != "401" {
			t.Errorf("%+v: the same digest got\n%s%s%s", c, query.Raw, replay.Raw, moved.Raw)
		}
	}
}
