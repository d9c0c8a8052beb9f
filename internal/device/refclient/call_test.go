package refclient

import (
	"net"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/pion/rtcp"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	ut "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

func TestCallAndHangUp(t *testing.T) {
	n := inService(t)
	n.do(ut.Call, ut.Params{})
	n.do(ut.HangUp, ut.Params{}) // before the answer, so it must wait its turn
	invite := n.expect("INVITE")
	accept := []header{{"m", `"a, <b>" <sip:session@server>;isfocus`}, {"Record-Route", "<sip:s;lr>, <sip:p;lr>"}}
	n.answer(invite, 200, accept...)
	ack, bye := n.expect("ACK"), n.expect("BYE")
	for a, cseq := range map[*message]string{ack.message: "1 ACK", bye.message: "2 BYE"} {
		n.equal(a.method, []any{a.uri, a.list("Route"), a.tag("To"), a.get("CSeq")},
			[]any{"sip:session@server", []string{"<sip:p;lr>", "<sip:s;lr>"}, "net", cseq})
	}
	n.answer(invite, 100) // overtaken
	n.answer(invite, 200, accept...)
	n.equal("repeated ACK", string(n.expect("ACK").bytes()), string(ack.bytes()))
	n.do(ut.Indication, ut.Params{Notice: ut.CallEstablished})
	n.answer(bye, 200)

	n.do(ut.Call, ut.Params{})
	invite = n.expect("INVITE")
	n.answer(invite, 403)
	n.equal("branch of a refusal's ACK", n.expect("ACK").branch(), invite.branch())
	reply := n.client.Do(t.Context(), ut.Request{Action: ut.Indication, Params: ut.Params{Notice: ut.CallEstablished}})
	n.equal("indication after a refusal", reply.Result, ut.No)
}

func TestPowerOffCancelsARingingCall(t *testing.T) {
	t.Parallel()
	n := inService(t)
	n.do(ut.Call, ut.Params{})
	invite := n.expect("INVITE")
	n.answer(invite, 180)
	var user sync.WaitGroup
	defer user.Wait()
	user.Go(func() { n.do(ut.PowerOff, ut.Params{}) })
	n.answer(n.expect("CANCEL"), 200)
	n.answer(invite, 487)
	n.expect("ACK")
	n.answer(n.expect("REGISTER"), 200)
}

func TestIncomingRequests(t *testing.T) {
	n := inService(t)
	n.do(ut.Call, ut.Params{})
	invite := n.expect("INVITE")
	n.answer(invite, 200)
	n.expect("ACK")
	for _, tc := range []struct {
		method        string
		inDialog, tcp bool
		status        int
	}{
		{"OPTIONS", false, false, 200},
		{"OPTIONS", true, true, 200},
		{"PUBLISH", false, false, 405},
		{"WIBBLE", false, true, 501},
		{"MESSAGE", false, false, 415},
		{"CANCEL", false, false, 481},
		{"BYE", false, false, 481},
		{"BYE", true, false, 200},
		{"BYE", true, false, 481},
	} {
		m, to := n.requestTo(invite, tc.method, tc.inDialog)
		to.tcp = tc.tcp
		response := n.ask(m, to)
		n.equal(tc.method, response.status, tc.status)
		n.equal("response to a repeated "+tc.method, string(n.ask(m, to).bytes()), string(response.bytes()))
	}
}

func TestAlertOutlivesItsCallUntilTheReceipt(t *testing.T) {
	n := inService(t)
	n.do(ut.Alert, ut.Params{})
	alert := n.expect("MESSAGE")
	n.equal("location in the alert", alert.part(typeLocation) != nil, true)
	n.answer(alert, 200)
	n.do(ut.CancelAlert, ut.Params{})
	n.answer(n.expect("MESSAGE"), 200)

	call := func(raises bool) arrival {
		n.do(ut.Call, ut.Params{Priority: callkind.Emergency, Alert: new(true)})
		invite := n.expect("INVITE")
		sent, err := invite.info()
		n.must(err)
		n.equal("alert-ind, location", []bool{sent.Alert != nil, invite.part(typeLocation) != nil}, []bool{raises, raises})
		n.answer(invite, 486)
		n.expect("ACK")
		return invite
	}
	receipt, to := n.requestTo(call(false), "MESSAGE", false)
	receipt.setBody(info{wrappedBool("alert-ind", false), wrappedBool("alert-ind-rcvd", true)}.part())
	n.equal("response to the receipt", n.ask(receipt, to).status, 200)
	call(true)
	call(true) // a refusal returns to MEA 1
}

// Each pattern must tell the faulty INVITE from the right one.
func TestInviteFaults(t *testing.T) {
	group, private := ut.Params{}, ut.Params{Type: callkind.Private}
	peril, noAlert := ut.Params{Priority: callkind.ImminentPeril}, ut.Params{Priority: callkind.Emergency, Alert: new(false)}
	alert := ut.Params{Priority: callkind.Emergency, Alert: new(true)}
	for _, tc := range []struct {
		fault   faultName
		call    ut.Params
		pattern string
		right   bool // whether the right INVITE matches
	}{
		{omitLocation, alert, `<Report `, true},
		{alwaysLocation, noAlert, `<Report `, false},
		{alwaysLocation, peril, `<Report `, false},
		{omitAlertInd, alert, `<alert-ind`, true},
		{omitResourcePriority, peril, `Resource-Priority: mcpttp.5`, true},
		{omitEmergencyInd, noAlert, `<emergency-ind`, true},
		{omitImminentPerilInd, peril, `<imminentperil-ind`, true},
		{omitResourceList, private, `recipient-list`, true},
		{wrongGroup, group, `>sip:group-a@`, true},
		{wrongCallee, private, `"sip:user-b@`, true},
		{omitEarlyMedia, group, `P-Early-Media: inactive`, true},
		{omitExplicit, group, `mcptt;require;explicit`, true},
		{sdpNotFirst, group, `(?s)v=0.*<mcpttinfo`, true},
		{alertIndOutOfOrder, alert, `(?s)<emergency-ind.*<alert-ind`, true},
		{emptyClientID, group, `>urn:uuid:`, true},
		{omitPCSCFRoute, group, `Route: <sip:127.0.0.1:`, true},
		{malformedInvite, group, `Max-Forwards: \d`, true},
	} {
		t.Run(string(tc.fault), func(t *testing.T) {
			for n, want := range map[*network]bool{inService(t): tc.right, inService(t, "ref_faults="+string(tc.fault)): !tc.right} {
				n.do(ut.Call, tc.call)
				if text := n.expect("INVITE").bytes(); regexp.MustCompile(tc.pattern).Match(text) != want {
					t.Errorf("match of %s should be %v in\n%s", tc.pattern, want, text)
				}
			}
		})
	}
}

func TestCoordinates(t *testing.T) {
	for degrees, want := range map[[2]float64][2]int{
		{48.8566, 2.3522}:    {4553765, 109620},
		{-33.8688, -70.6693}: {11545408, 13483787},
		{90, -180}:           {1<<23 - 1, 1 << 23},
	} {
		if got := [2]int{encodeLatitude(degrees[0]), encodeLongitude(degrees[1])}; got != want {
			t.Errorf("%v is encoded as %v, want %v", degrees, got, want)
		}
	}
}

func TestMoveNamesABadPlace(t *testing.T) {
	for cause, to := range map[string]ut.LocationParams{
		"cell":      {Cell: "00101-1"},
		"latitude":  {Position: &geo.Point{Latitude: -91}},
		"longitude": {Position: &geo.Point{Longitude: 181}},
	} {
		if err := checkMove(ut.Params{LocationParams: to}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("a bad %s gives %v", cause, err)
		}
	}
}

func TestHabitsInRTCP(t *testing.T) {
	for name, want := range map[habitName]rtcp.PacketType{senderReports: rtcp.TypeSenderReport, mediaKeepAlives: rtcp.TypeReceiverReport, releaseOnLeaving: rtcp.TypeApplicationDefined, "": 0} {
		conn, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		var speech *net.UDPConn // takes the port below, so that speech reaches nobody else
		for speech == nil {
			if speech, _ = net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1), Port: int(portOf(conn)) - 1}); speech == nil {
				conn.Close()
				if conn, err = net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}); err != nil {
					t.Fatal(err)
				}
				defer conn.Close()
			}
		}
		defer speech.Close()
		d := &device{Client: &Client{}, timers: map[*timer]struct{}{}}
		d.pixit.RefHabits = []string{string(name)}
		m := &media{rtp: speech, rtcp: speech, floor: speech, audioPeer: addrPort(speech.LocalAddr())}
		m.floorPeer = addrPort(conn.LocalAddr())
		d.enter(m, hasPermission)
		d.leaveFloor(m)
		d.sendMedia(m, speech, addrPort(conn.LocalAddr()), []byte{0, 0}) // comes first only if nothing else was sent
		got := make([]byte, 200)
		if _, err := conn.Read(got); err != nil || rtcp.PacketType(got[1]) != want {
			t.Errorf("with the habit %q the first packet has type %d, want %d (%v)", name, got[1], want, err)
		}
	}
}
