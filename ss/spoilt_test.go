package ss_test

import (
	"fmt"
	"iter"
	"net"
	"net/netip"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

var (
	// The lines that say where packets go stay as they are, so that all go to the test's socket.
	addressLine = regexp.MustCompile(`^(Via:|c=|m=|Content-Length:|$)`)
	valueInLine = regexp.MustCompile(`>[^<>]+<|"[^"]+"|<sip:[^>]+>|=[^;" ]+|: .+`)
)

// spoilt yields copies of a message, each with one line or one value spoilt.
func spoilt(message string) iter.Seq[string] {
	return func(yield func(string) bool) {
		lines := strings.Split(message, "\r\n")
		for i, line := range lines {
			if addressLine.MatchString(line) {
				continue
			}
			edits := [][]string{nil, {line, line}, {line + "\x00"}, {line + ";x=\"\x00\""}}
			values := valueInLine.FindAllStringIndex(line, -1)
			if name, rest, found := strings.Cut(line, ": "); found {
				for _, at := range valueInLine.FindAllStringIndex(rest, -1) {
					values = append(values, []int{at[0] + len(name) + 2, at[1] + len(name) + 2})
				}
			}
			for _, at := range values {
				from, to := at[0]+1, at[1]
				if strings.ContainsAny(line[at[0]:from], `<>"`) {
					to--
				}
				edits = append(edits, []string{line[:from] + line[to:]})
				for _, junk := range []string{"\x00", "\r", "%0D%0A&#10;", "\xff"} {
					edits = append(edits, []string{line[:to] + junk + line[to:]})
				}
			}
			for _, edit := range edits {
				if !yield(withLength(strings.Join(append(append(lines[:i:i], edit...), lines[i+1:]...), "\r\n"))) {
					return
				}
			}
		}
	}
}

// fed is a live network that the test hands its packets, as run or serve does.
type fed struct {
	*wire
	network   *network.Network
	templates *templates.Set
	serves    bool
	sent      int
}

func (f *fed) feed(text string) {
	defer func() {
		if cause := recover(); cause != nil {
			f.t.Errorf("panic: %v\n%q", cause, text)
		}
	}()
	// A Contact with a name is reached where its REGISTER came from.
	own := netip.MustParseAddrPort(f.LocalAddr().String())
	f.sent++
	text = edited(text, "radio@127.0.0.1:7200", "radio@radio.example.test", " 9000 ", fmt.Sprint(" ", own.Port(), " "), " 9002 ", fmt.Sprint(" ", own.Port(), " "),
		"z9hG4bK", fmt.Sprint("z9hG4bK", f.sent, "-"), "Call-ID: radio", fmt.Sprint("Call-ID: ", f.sent))
	n := f.network
	_, messages := n.Receive(transport.Packet{Time: time.Now(), Data: []byte(text), Flow: transport.Flow{Protocol: transport.UDP, Local: n.PIXIT.Listen, Remote: own}})
	for _, m := range messages {
		if _, err := judge.Message(f.templates, m.Fields, &m.Known, judge.Demand{}); err != nil {
			f.t.Errorf("%v\n%q", err, text)
		}
		if f.serves {
			n.Answer(m)
		} else {
			n.Accept(m)
		}
	}
	for range len(n.Stack.Tasks()) {
		(<-n.Stack.Tasks())()
	}
	if err := n.Fault(); err != nil {
		f.t.Errorf("%v\n%q", err, text)
	}
}

func TestNothingThatAClientSendsBreaksTheNetwork(t *testing.T) {
	t.Parallel()
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	p, err := settings.Load(settings.Sources{Reference: true, Sets: []string{"ss_auth=none", "ss_security=none", "ss_large_over_tcp=false"}})
	if err != nil {
		t.Fatal(err)
	}
	for _, serves := range []bool{false, true} {
		n, err := network.Open(p, set, func(transport.Packet) {})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(n.Close)
		if serves {
			n.ServeUsers(func(string, ...string) {})
		}
		conn, err := net.Dial("udp", n.PIXIT.Listen.String())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
		f := &fed{wire: &wire{Conn: conn, lab: lab{t: t, address: n.PIXIT.Listen.String(), requests: new(int)}}, network: n, templates: set, serves: serves}
		copies := 0
		for _, good := range []string{
			f.register(), f.publishSettings(), f.affiliate(), f.subscribeToAffiliation(), f.alertMessage(), f.privateInvite(),
			f.emergencyInvite(groupInfo(trueParam("emergency-ind"), trueParam("alert-ind")), locationPart),
		} {
			for text := range spoilt(good) {
				if f.feed(f.register()); n.Core.Subscribers[0].Binding == nil {
					t.Fatal("a good REGISTER was refused")
				}
				if serves {
					f.feed(f.affiliate())
				}
				f.feed(text)
				f.feed(f.subscribeToAffiliation()) // its NOTIFY tells what the network has kept
				n.Core.Deregister(n.Core.Subscribers[0])
				n.Reset()
				copies++
			}
		}
		t.Logf("%d spoilt requests", copies)
	}
}

func TestAContactThatEndsInNULIsAFinding(t *testing.T) {
	t.Parallel()
	l := startLab(t, "register.initial", "ss_auth=none", "ss_step_timeout=1s")
	address := freeAddress(t)
	served := lab{clitest.Serve(t, "--set", "ss_auth=none", "--pixit", devicePIXIT(t, address)), t, address, new(int)}
	for _, l := range []lab{l, served} {
		w := l.dial("udp")
		w.ask(edited(w.register(), deviceContact, strings.Replace(deviceContact, "127.0.0.1:7200", w.LocalAddr().String(), 1)+"\x00"))
	}
	if err := served.Process.Signal(os.Interrupt); err != nil {
		t.Skip(err)
	}
	for _, l := range []lab{l, served} {
		if run := l.Wait(); run.Verdict != verdict.Fail || !strings.Contains(run.Output, "Contact") {
			t.Errorf("the verdict is %s:\n%s", run.Verdict, run.Output)
		}
	}
}
