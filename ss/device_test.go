package ss_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/ss/cli"
)

func TestMain(m *testing.M) {
	if os.Getenv(asLabVariable) != "" {
		cli.Main(labCases()...)
	}
	clitest.Main(m)
}

// lab is a run that waits for a device which the test plays, byte by byte.
type lab struct {
	*clitest.Running
	t        *testing.T
	address  string
	requests *int // how many the device has written
}

func devicePIXIT(t *testing.T, address string) string {
	path := filepath.Join(t.TempDir(), "device.yaml")
	if err := os.WriteFile(path, []byte("ss_listen: "+address+"\nue_reset: none\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func freeAddress(t *testing.T) string { return "127.0.0.1:" + strconv.Itoa(clitest.FreePort(t)) }

// startLab starts a case, and returns when it has asked for the device.
func startLab(t *testing.T, id string, items ...string) lab {
	t.Helper()
	address := freeAddress(t)
	run := clitest.Start(t, append(clitest.Set(items...), id, "--pixit", devicePIXIT(t, address))...)
	run.Output.Await(t, "Switch the device on")
	return lab{run, t, address, new(int)}
}

// wire is a device's socket.
type wire struct {
	net.Conn
	lab
	reader *bufio.Reader
}

func (l lab) dial(network string) *wire {
	l.t.Helper()
	conn, err := net.Dial(network, l.address)
	if err != nil {
		l.t.Fatal(err)
	}
	l.t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	return &wire{conn, l, bufio.NewReaderSize(conn, 1<<16)}
}

func (w *wire) send(text string) {
	w.t.Helper()
	if _, err := io.WriteString(w.Conn, text); err != nil {
		w.t.Fatal(err)
	}
}

// reply is a message of the network's, as the standard library reads it.
type reply struct {
	textproto.MIMEHeader
	body string
}

// read returns the next message and its start line.
func (w *wire) read() (first string, next reply) {
	w.t.Helper()
	lines := textproto.NewReader(w.reader)
	first, err := lines.ReadLine()
	if err != nil {
		w.t.Fatalf("no message: %v\n%s", err, w.Output)
	}
	header, _ := lines.ReadMIMEHeader()
	length, _ := strconv.Atoi(header.Get("Content-Length"))
	body := make([]byte, length)
	if _, err := io.ReadFull(w.reader, body); err != nil {
		w.t.Fatal(err)
	}
	return first, reply{header, string(body)}
}

// awaitStatus reads up to a response with that status.
func (w *wire) awaitStatus(status string) {
	w.t.Helper()
	for first := ""; !strings.HasPrefix(first, "SIP/2.0 "+status+" "); {
		first, _ = w.read()
	}
}

// accepted reads up to the next final response, which must be a 200.
func (w *wire) accepted() reply {
	w.t.Helper()
	for {
		first, next := w.read()
		if strings.HasPrefix(first, "SIP/2.0 1") {
			continue
		}
		if !strings.HasPrefix(first, "SIP/2.0 200 ") {
			w.t.Fatalf("got %s\n%s", first, w.Output)
		}
		return next
	}
}

func (w *wire) protocol() string { return strings.ToUpper(w.LocalAddr().Network()) }

// ask sends a request, which must get a 200.
func (w *wire) ask(request string) reply {
	w.t.Helper()
	w.send(request)
	return w.accepted()
}

// signOn registers and is authorised. It needs ss_auth: none.
func (w *wire) signOn() {
	w.t.Helper()
	w.ask(w.register())
}

var viaSentBy = regexp.MustCompile(`SIP/2\.0/(?:UDP|TCP) ([^;]+)`)

// inDialog writes a request in the dialog of an INVITE and its 200. ACK has the INVITE's number.
func (w *wire) inDialog(method, invite string, ok reply) string {
	number, _ := strconv.Atoi(strings.Fields(ok.Get("CSeq"))[0])
	if method != "ACK" {
		number++
	}
	var route string
	for _, hop := range strings.Split(strings.Join(ok.Values("Record-Route"), ","), ",") {
		route = "Route: " + strings.TrimSpace(hop) + "\r\n" + route
	}
	target, _, _ := strings.Cut(strings.TrimPrefix(ok.Get("Contact"), "<"), ">")
	return fmt.Sprintf("%s %s SIP/2.0\r\nVia: SIP/2.0/%s %s;branch=z9hG4bK-%[1]s;rport\r\n%[5]sFrom: %s\r\nTo: %s\r\n"+
		"Call-ID: %s\r\nCSeq: %d %[1]s\r\nMax-Forwards: 70\r\nContent-Length: 0\r\n\r\n",
		method, target, w.protocol(), viaSentBy.FindStringSubmatch(invite)[1], route, ok.Get("From"), ok.Get("To"), ok.Get("Call-ID"), number)
}

// call makes and ends a call, and returns the 200 to its INVITE.
func (w *wire) call(invite string) reply {
	w.t.Helper()
	w.send(invite)
	ok := w.accepted()
	w.send(w.inDialog("ACK", invite, ok))
	w.send(w.inDialog("BYE", invite, ok))
	w.accepted()
	return ok
}

// failures waits for the run, and returns the paths at which it failed the device.
func (l lab) failures() (paths []string, output string) {
	l.t.Helper()
	run := l.Wait()
	for _, f := range run.Cases[0].Findings {
		if f.Severity == "fail" {
			paths = append(paths, f.Path)
		}
	}
	if run.Status != min(len(paths), 1) {
		l.t.Fatalf("exit status %d with failures at %v:\n%s", run.Status, paths, run.Output)
	}
	return paths, run.Output
}

var contentLength = regexp.MustCompile(`Content-Length: \d+`)

// withLength corrects the Content-Length of a message.
func withLength(text string) string {
	_, body, _ := strings.Cut(text, "\r\n\r\n")
	return contentLength.ReplaceAllString(text, "Content-Length: "+strconv.Itoa(len(body)))
}

// bodyFailures is failures for the case's own steps.
func (l lab) bodyFailures() (paths []string, output string) {
	l.t.Helper()
	run := l.Wait()
	for _, f := range run.Cases[0].Findings {
		if f.Phase == reports.Body && f.Severity == verdict.Failure {
			paths = append(paths, f.Path)
		}
	}
	return paths, run.Output
}

// floorSocket opens a device's port for floor control.
func floorSocket(t *testing.T) *net.UDPConn {
	t.Helper()
	control, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { control.Close() })
	_ = control.SetDeadline(time.Now().Add(time.Minute))
	return control
}

// startClient runs the reference client in its own process until the test ends,
// and returns what it says.
func startClient(t *testing.T, args ...string) *clitest.Transcript {
	t.Helper()
	client, said := exec.CommandContext(t.Context(), clitest.Binary(t), append([]string{"client"}, args...)...), clitest.NewTranscript()
	client.Stdout, client.Stderr = said, said
	if err := client.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = client.Wait() }) // it is killed as the test ends
	said.Await(t, "taking user actions")
	return said
}
