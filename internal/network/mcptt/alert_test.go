package mcptt_test

import (
	"fmt"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func TestAnAlertReachesOnlyTheGroupsOtherMembers(t *testing.T) {
	p, err := settings.Load(settings.Sources{Reference: true, Sets: []string{"ss_auth=none", "ss_security=none", "ss_large_over_tcp=false"}})
	if err != nil {
		t.Fatal(err)
	}
	set, err := templates.Load("")
	if err != nil {
		t.Fatal(err)
	}
	var sent sync.Map // each MESSAGE, by the user that it names
	n, err := network.Open(p, set, func(packet transport.Packet) {
		if m := scan.SIP(packet.Data, scan.Options{}); m.Holds("Method", "MESSAGE") {
			sent.Store(m.Text("body/mcptt-info/mcptt-request-uri"), m)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	device, err := net.Dial("udp", n.PIXIT.Listen.String())
	if err != nil {
		t.Fatal(err)
	}
	defer device.Close()
	request := func(method, headers, body string) {
		fmt.Fprintf(device, "%s sip:ims.example.test SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%[1]s\r\nMax-Forwards: 70\r\n"+
			"From: <%[3]s>;tag=1\r\nTo: <%[3]s>\r\nCall-ID: %[1]s\r\nCSeq: 1 %[1]s\r\nContact: <sip:%[2]s>\r\n%[4]sContent-Length: %d\r\n\r\n%s",
			method, device.LocalAddr(), p.PublicID, headers, len(body), body)
		_, received := n.Receive(<-n.Layer.Received())
		n.Answer(received[0])
	}

	request("REGISTER", "", "")
	sender := n.Server.Client(n.Core.Subscribers[0])
	n.Server.Affiliate(sender, p.GroupA)
	for user, group := range map[string]string{"sip:member@x.test": p.GroupA, "sip:outsider@x.test": p.Services.GroupB} {
		c := n.Server.Client(&ims.Subscriber{PublicID: user, Binding: sender.Binding})
		c.User = user
		n.Server.Affiliate(c, group)
	}
	request("MESSAGE", "Content-Type: multipart/mixed;boundary=b\r\n", strings.Join([]string{
		"--b", "Content-Type: application/vnd.3gpp.mcptt-info+xml", "",
		`<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri><mcpttURI>` + p.GroupA + `</mcpttURI></mcptt-request-uri>`,
		`<alert-ind><mcpttBoolean>1</mcpttBoolean></alert-ind></mcptt-Params></mcpttinfo>`,
		"--b", "Content-Type: application/vnd.3gpp.mcptt-location-info+xml", "",
		`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Report ReportType="Emergency"><CurrentLocation><CurrentCoordinate>`,
		`<longitude><threebytes>7</threebytes></longitude><latitude><threebytes>9</threebytes></latitude>`,
		`</CurrentCoordinate></CurrentLocation></Report></location-info>`, "--b--", "",
	}, "\r\n"))

	if _, told := sent.Load("sip:outsider@x.test"); told || n.Fault() != nil {
		t.Error("a user outside the group was told, or a template failed")
	}
	for user, want := range map[string]map[string]string{
		p.UserA: {"body/mcptt-info/alert-ind-rcvd": "true", "body/mcptt-info/alert-ind": "true"},
		"sip:member@x.test": {
			"body/mcptt-info/alert-ind": "true", "body/mcptt-info/mcptt-calling-user-id": p.UserA,
			"body/mcptt-info/mcptt-calling-group-id": p.GroupA, "body/mcptt-info/mc-org": p.Services.Organisation,
			"body/location-info/Report/CurrentLocation/CurrentCoordinate/latitude": "9",
		},
	} {
		found, _ := sent.Load(user)
		m, ok := found.(*field.Message)
		if !ok || len(m.Faults) > 0 {
			t.Fatalf("%s got no MESSAGE, or a faulty one: %+v", user, m)
		}
		for path, value := range want {
			if !m.Holds(path, value) {
				t.Errorf("%s: %s is %q, want %q", user, path, m.Text(path), value)
			}
		}
	}
}
