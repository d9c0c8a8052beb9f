package serve_test

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/serve"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

const (
	psi        = "sip:mcptt-orig-part@mcptt.example.test"
	threeUsers = `ss_users=[{id: "sip:ann@x.test", password: a-password}, {id: "sip:bob@x.test", k: 00112233445566778899aabbccddeeff, organisation: Coastguard},` +
		`{id: "sip:cat@x.test", preempts: true, signin_password: cats-password}]`
	fire     = "sip:fire@x.test"
	patience = 30 * time.Second
)

var tables = sync.OnceValues(func() (*templates.Set, error) { return templates.Load("") })

// service is a running network, with all that has passed through it.
type service struct {
	t     *testing.T
	pixit *settings.PIXIT
	// printed is the console, and wire each message with its direction.
	printed, wire *clitest.Transcript
	stop          func() reports.Result
	logins        int
}

func open(t *testing.T, watched bool, sets ...string) *service {
	t.Helper()
	p, err := settings.Load(settings.Sources{Reference: true, Sets: append([]string{
		threeUsers, "ss_groups=" + fire, "ss_longest_pause=1h", "ss_longest_talk=1h", "ue_t101=1s", "ue_t100=1s", "ss_media_in_flight=10s",
	}, sets...)})
	set, badTables := tables()
	if err != nil || badTables != nil {
		t.Fatal(err, badTables)
	}
	s := &service{t: t, pixit: p, printed: clitest.NewTranscript(), wire: clitest.NewTranscript()}
	network, err := serve.Open(p, set, reports.NewConsole(s.printed))
	if err != nil {
		t.Fatal(err)
	}
	s.pixit = network.PIXIT()
	if watched {
		network.Watch(func(m reports.Message, _ []reports.Finding) { fmt.Fprintf(s.wire, "%s %q\n", m.Direction, m.Text) })
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan reports.Result)
	go func() { done <- network.Run(ctx) }()
	s.stop = sync.OnceValue(func() reports.Result { cancel(); return <-done })
	t.Cleanup(func() {
		if result := s.stop(); result.Verdict == "error" || t.Failed() {
			t.Errorf("the service printed:\n%s", s.printed)
		}
	})
	return s
}

func start(t *testing.T, sets ...string) *service {
	t.Helper()
	t.Parallel()
	return open(t, true, sets...)
}

// startPlain starts a network for peers, which do not authenticate.
func startPlain(t *testing.T, sets ...string) *service {
	t.Helper()
	return start(t, append([]string{"ss_auth=none", "ss_security=none"}, sets...)...)
}

func (s *service) as(name string) *settings.PIXIT {
	return s.pixit.As(s.pixit.Users()[slices.IndexFunc(s.pixit.Users(), func(u settings.User) bool { return u.Name == name })])
}

func (s *service) wantNoFindings() {
	s.t.Helper()
	if result := s.stop(); result.Verdict != "pass" || len(result.Cases[0].Findings) > 0 {
		s.t.Errorf("the verdict is %s, with %d findings", result.Verdict, len(result.Cases[0].Findings))
	}
}

// person is a user with a reference client.
type person struct {
	t      *testing.T
	client *refclient.Client
	shown  *clitest.Transcript
	read   int
}

func (s *service) switchOn(p *settings.PIXIT) *person {
	s.t.Helper()
	client, err := refclient.New(p, p.PCSCF())
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { client.Close() })
	u := &person{t: s.t, client: client, shown: clitest.NewTranscript()}
	client.Display(func(line string) { fmt.Fprintln(u.shown, line) })
	u.do(uppertester.PowerOn)
	return u
}

func (s *service) person(name string) *person {
	s.t.Helper()
	p := s.as(name)
	u := s.switchOn(p)
	if p.SignIn.On {
		s.logins++
		s.wire.Await(s.t, fmt.Sprintf(`(?s)(<form.*){%d}`, s.logins))
		u.do(uppertester.SignIn, uppertester.Params{SignInParams: uppertester.SignInParams{Username: name, Password: p.SignIn.Password}})
	}
	s.wire.Await(s.t, `to-client "SIP/2.0 200 .*From: <sip:`+name+`@.*SIP-ETag`)
	return u
}

func (u *person) do(action uppertester.Action, params ...uppertester.Params) {
	u.t.Helper()
	if reply := u.client.Do(u.t.Context(), uppertester.Request{Action: action, Params: append(params, uppertester.Params{})[0]}); reply.Result != uppertester.OK {
		u.t.Fatalf("%s: %+v", action, reply)
	}
}

// sees waits for a line that the device shows after the last that was waited for.
func (u *person) sees(line string) {
	u.t.Helper()
	u.read = strings.Count(u.shown.Await(u.t, fmt.Sprintf(`\A(?:.*\n){%d,}?.*%s.*\n`, u.read, line))[0], "\n")
}

// peer is a client whose every message the test writes.
type peer struct {
	t             *testing.T
	name          string
	sip           net.Conn
	speech, floor *net.UDPConn
	number        int
	held          []*field.Message
}

func (s *service) stranger(name string) *peer {
	p := &peer{t: s.t, name: name}
	var errs [3]error
	p.sip, errs[0] = net.Dial("udp", s.pixit.Listen.String())
	p.speech, errs[1] = net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	p.floor, errs[2] = net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if errs != [3]error{} {
		s.t.Fatal(errs)
	}
	s.t.Cleanup(func() { p.sip.Close(); p.speech.Close(); p.floor.Close() })
	return p
}

func (s *service) peer(name string) *peer {
	s.t.Helper()
	p := s.stranger(name)
	p.ask("REGISTER", "", "200")
	return p
}

func (p *peer) write(head string, bodies ...string) {
	body := ""
	for pair := range slices.Chunk(bodies, 2) {
		body += "--b\r\nContent-Type: " + pair[0] + "\r\n\r\n" + pair[1] + "\r\n"
	}
	if body != "" {
		head, body = head+"Content-Type: multipart/mixed;boundary=b\r\n", body+"--b--\r\n"
	}
	fmt.Fprintf(p.sip, "%sContact: <sip:%s>\r\nContent-Length: %d\r\n\r\n%s", head, p.sip.LocalAddr(), len(body), body)
}

func (p *peer) request(method, uri string, number int, headers string, bodies ...string) {
	p.write(fmt.Sprintf("%s %s SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\nCSeq: %[4]d %[1]s\r\n%[5]s",
		method, uri, p.sip.LocalAddr(), number, headers), bodies...)
}

// send sends a request outside any dialog.
func (p *peer) send(method, headers string, bodies ...string) {
	p.number++
	p.request(method, psi, p.number, fmt.Sprintf("From: <sip:%s@ims.example.test>;tag=1\r\nTo: <sip:%[1]s@ims.example.test>\r\nCall-ID: %s-%d\r\n%s",
		p.name, p.sip.LocalAddr().String()[10:], p.number, headers), bodies...)
}

// ask sends a request and waits for its response.
func (p *peer) ask(method, headers, status string, bodies ...string) *field.Message {
	p.t.Helper()
	p.send(method, headers, bodies...)
	response := p.next(status + " " + method)
	if method == "INVITE" {
		p.follow("ACK", response)
	}
	return response
}

// follow sends a request in the dialog of a response, and returns what that names it by.
func (p *peer) follow(method string, response *field.Message) {
	number := 0
	if _, _ = fmt.Sscan(response.Text("CSeq"), &number); method != "ACK" {
		number++
	}
	p.request(method, psi, number, copied(response, "From", "To", "Call-ID"))
}

func copied(m *field.Message, names ...string) (headers string) {
	for _, name := range names {
		for _, header := range m.All(name) {
			headers += name + ": " + string(m.Bytes(header)) + "\r\n"
		}
	}
	return headers
}

func (p *peer) respond(request *field.Message, status, headers string, bodies ...string) {
	to := "To: <" + request.Text("To") + ">;tag=2\r\n"
	p.write("SIP/2.0 "+status+" X\r\n"+copied(request, "Via", "From", "Call-ID", "CSeq")+to+headers, bodies...)
}

// next returns the first message not yet taken that is a request of that method,
// or a response such as "200 INVITE". It accepts any request but an INVITE.
func (p *peer) next(name string) *field.Message {
	p.t.Helper()
	named := func(m *field.Message) bool {
		return m.Text("Method") == name || m.Text("Status-Code")+" "+m.Text("CSeq/method") == name
	}
	for !slices.ContainsFunc(p.held, named) {
		m := scan.SIP(receive(p.t, p.sip, p.name+" awaits "+name), scan.Options{})
		if len(m.Faults) > 0 {
			p.t.Errorf("the network sent a malformed message: %+v\n%s", m.Faults, m.Raw)
		}
		p.held = append(p.held, m)
		if method := m.Text("Method"); method != "" && method != "INVITE" && method != "ACK" {
			p.respond(m, "200", "")
		}
	}
	m := p.held[slices.IndexFunc(p.held, named)]
	p.held = slices.DeleteFunc(p.held, func(other *field.Message) bool { return string(other.Raw) == string(m.Raw) })
	return m
}

func receive(t *testing.T, conn net.Conn, what string) []byte {
	t.Helper()
	buffer := make([]byte, 8192)
	_ = conn.SetReadDeadline(time.Now().Add(patience))
	n, err := conn.Read(buffer)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	return buffer[:n]
}

// control returns the next floor control message of that name.
func (p *peer) control(name string) *field.Message {
	p.t.Helper()
	for {
		if m := floor.Scan(receive(p.t, p.floor, name))[0]; floor.Name(m) == name {
			return m
		}
	}
}

// transmit sends to a stream of the network's SDP.
func transmit(from *net.UDPConn, description *field.Message, stream string, data []byte) {
	to := &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}
	_, _ = fmt.Sscan(description.Text("body/sdp/"+stream), &to.Port)
	_, _ = from.WriteToUDP(data, to)
}

func (p *peer) sdp(payload int) []string {
	return []string{"application/sdp", fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\n"+
		"m=audio %d RTP/AVP %d\r\na=rtpmap:%[2]d AMR-WB/16000\r\nm=application %d udp MCPTT\r\n",
		p.speech.LocalAddr().(*net.UDPAddr).Port, payload, p.floor.LocalAddr().(*net.UDPAddr).Port)}
}

func info(before, target, after string) []string {
	return []string{"application/vnd.3gpp.mcptt-info+xml", `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` + before +
		"<mcptt-request-uri><mcpttURI>" + target + "</mcpttURI></mcptt-request-uri>" + after + "</mcptt-Params></mcpttinfo>"}
}

func (p *peer) callToFire(more string) []string {
	return append(p.sdp(104), info("<session-type>prearranged</session-type>", fire, more)...)
}

func want(t *testing.T, m *field.Message, pathsAndValues ...string) {
	t.Helper()
	for pair := range slices.Chunk(pathsAndValues, 2) {
		if !m.Holds(pair[0], pair[1]) {
			t.Errorf("%s is %q, want %q in\n%s", pair[0], m.Texts(pair[0]), pair[1], m.Raw)
		}
	}
}
