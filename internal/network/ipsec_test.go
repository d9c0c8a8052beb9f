package network_test

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"testing"

	"github.com/icholy/digest"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/esp"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func succeeds[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func offeringRegister(p *settings.PIXIT, number int, offer, more string) []byte {
	return fmt.Appendf(nil, "REGISTER sip:ims.example.test SIP/2.0\r\nVia: SIP/2.0/TCP 127.0.0.1:2;branch=z9hG4bK%d\r\nMax-Forwards: 70\r\n"+
		"From: <%s>;tag=1\r\nTo: <%[2]s>\r\nCall-ID: c\r\nCSeq: %[1]d REGISTER\r\nContact: <sip:127.0.0.1:2>\r\nSecurity-Client: %[3]s\r\n%sContent-Length: 0\r\n\r\n",
		number, p.PublicID, offer, more)
}

// challengeUnderIPsec returns a network that has answered a REGISTER with that Security-Client.
func challengeUnderIPsec(t *testing.T, offer string) (*network.Network, *settings.PIXIT, *field.Message, []verdict.Finding) {
	t.Helper()
	if err := esp.Available(); err != nil {
		t.Skip(err)
	}
	p := succeeds(settings.Load(settings.Sources{Reference: true, Sets: []string{"ss_security=ipsec"}}))
	sent := make(chan []byte, 9)
	n := succeeds(network.Open(p, succeeds(templates.Load("")), func(packet transport.Packet) { sent <- packet.Data }))
	t.Cleanup(n.Close)
	device := succeeds(net.Dial("tcp", n.PIXIT.Listen.String()))
	t.Cleanup(func() { device.Close() })
	succeeds(device.Write(offeringRegister(p, 1, offer, "")))
	_, register := n.Receive(<-n.Layer.Received())
	findings := n.Accept(register[0])
	return n, n.PIXIT, scan.SIP(<-sent, scan.Options{}), findings
}

func TestTheChoiceAmongOffersOfESP(t *testing.T) {
	offer := func(parameters string) string {
		return "ipsec-3gpp;spi-c=1001;spi-s=1002;port-c=1;port-s=2;" + parameters
	}
	for offers, want := range map[string]string{
		offer("alg=HMAC-SHA-1-96"): "hmac-sha-1-96 null",
		offer("alg=hmac-sha-1-96;ealg=null") + "," + offer("alg=hmac-sha-1-96;ealg=aes-cbc"):   "hmac-sha-1-96 aes-cbc",
		offer("alg=hmac-md5-96;ealg=aes-cbc") + ",tls," + offer("alg=hmac-sha-1-96;ealg=null"): "hmac-md5-96 aes-cbc",
		offer("alg=hmac-sha-1-96;ealg=des-ede3-cbc") + "," + offer("alg=null;ealg=aes-gcm"):    "null aes-gcm",
		offer("alg=aes-gmac"):                                                            "aes-gmac null",
		offer("alg=aes-gmac;ealg=aes-gcm"):                                               "aes-gmac aes-gcm",
		offer("alg=hmac-md5-96") + "," + offer("alg=hmac-sha-1-96"):                      "hmac-sha-1-96 null",
		offer("alg=null;ealg=null") + "," + offer("alg=hmac-sha-1-96;ealg=des-ede3-cbc"): "",
		offer("alg=hmac-sha-1-96;mod=UDP-enc-tun"):                                       "",
	} {
		_, _, challenge, findings := challengeUnderIPsec(t, offers)
		warned := len(findings) == 1 && findings[0].Path == ims.AlgorithmsPath
		if got := strings.TrimSpace(challenge.Text("Security-Server/alg") + " " + challenge.Text("Security-Server/ealg")); got != want || warned != (want == "") {
			t.Errorf("%s: chose %q, want %q; findings %v", offers, got, want, findings)
		}
	}
}

func TestAClientThatClosedItsConnectionIsReachedUnderTheOtherSAs(t *testing.T) {
	ours := esp.End{Addr: netip.MustParseAddr("127.0.0.1"), PortC: 1, PortS: 2}
	ours.SPIC, ours.SPIS = esp.NewSPIs()
	offer := fmt.Sprintf("ipsec-3gpp;alg=hmac-sha-1-96;port-c=1;port-s=2;spi-c=%d;spi-s=%d", ours.SPIC, ours.SPIS)
	n, p, challenge, _ := challengeUnderIPsec(t, offer)
	number := func(name string) int { return succeeds(strconv.Atoi(challenge.Text("Security-Server/" + name))) }
	theirs := esp.End{Addr: ours.Addr, PortC: uint16(number("port-c")), PortS: p.ProtectedPort, SPIC: uint32(number("spi-c")), SPIS: uint32(number("spi-s"))}
	nonce := challenge.Text("WWW-Authenticate/nonce")
	vector := aka.Challenge(aka.Milenage(p.K, p.OPc), [16]byte(succeeds(base64.StdEncoding.DecodeString(nonce))), 0, p.AMF)
	heard := make(chan string, 1)
	device := succeeds(esp.Open(esp.Handler{Stream: func(local, _ netip.AddrPort, conn net.Conn) {
		line, _ := bufio.NewReader(conn).ReadString('\n')
		heard <- fmt.Sprint(local.Port(), " ", line)
	}}))
	defer device.Close()
	succeeds(device.Adopt(esp.Agreement{Local: ours, Remote: theirs, Suite: esp.Suite{Integrity: esp.HMACSHA1, Cipher: esp.Null}, IK: vector.IK}))

	conn := succeeds(device.Dial(t.Context(), 1, netip.AddrPortFrom(ours.Addr, theirs.PortS)))
	answer := succeeds(digest.Digest(&digest.Challenge{Realm: p.HomeDomain, Nonce: nonce}, digest.Options{
		Method: "REGISTER", URI: "sip:" + p.HomeDomain, Username: p.IMPI, Password: string(vector.RES),
	}))
	succeeds(conn.Write(offeringRegister(p, 2, offer, "Authorization: "+answer.String()+"\r\n")))
	_, register := n.Receive(<-n.Layer.Received())
	n.Accept(register[0])
	if err := conn.(*net.TCPConn).CloseWrite(); err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(conn); lines.Scan(); { // until the network has closed its end too
		continue
	}
	if err := n.Layer.Send(n.Core.Peer(register[0].SIP).Flow(), []byte("hello\n")); err != nil {
		t.Fatal(err)
	}
	if got := <-heard; got != "2 hello\n" {
		t.Errorf("the client heard %q", got)
	}
}
