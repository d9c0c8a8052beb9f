package media

import (
	"net/netip"
	"strings"
	"testing"

	"github.com/pion/stun/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

func TestICELite(t *testing.T) {
	const offer = "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\na=ice-ufrag:ueue\r\na=ice-pwd:0123456789012345678901\r\n" +
		"m=audio 4000 RTP/AVP 97\r\na=rtpmap:97 AMR-WB/16000\r\na=candidate:1 1 UDP 1 127.0.0.1 4000 typ host\r\n" +
		"m=application 4002 udp MCPTT\r\na=fmtp:MCPTT mc_granted;mc_implicit_request\r\n"
	r := newRig(t)
	r.PreEstablish()
	r.pool.Scripted = false
	text := r.Answer(scan.Body([]byte(offer), "application/sdp", scan.Options{}).First("body/sdp"))
	scanned := scan.Body([]byte(text), "application/sdp", scan.Options{})
	answer := scanned.First("body/sdp")
	if scanned.Faults != nil || !answer.Has("ice-lite") || len(answer.All("audio/candidate")) != 2 || len(answer.All("application/candidate")) != 1 {
		t.Fatalf("not an ICE-lite answer (%+v):\n%s", scanned.Faults, text)
	}
	if r.Permitted() || strings.Contains(text, "mc_granted") || !strings.Contains(text, "mc_implicit_request") {
		t.Errorf("a session without a call must accept the implicit request, and grant nothing:\n%s", text)
	}

	from := transport.Packet{Flow: transport.Flow{Remote: netip.MustParseAddrPort("127.0.0.1:4001")}}
	user, key := stun.NewUsername(answer.Text("ice-ufrag")+":ueue"), stun.NewShortTermIntegrity(answer.Text("ice-pwd"))
	for name, c := range map[string]struct {
		attributes []stun.Setter
		want       stun.ErrorCode
	}{
		"a check":          {attributes: []stun.Setter{user, key}},
		"a keep-alive":     {},
		"another password": {[]stun.Setter{user, stun.NewShortTermIntegrity("another")}, stun.CodeUnauthorized},
		"another fragment": {[]stun.Setter{stun.NewUsername("ueue:ueue"), key}, stun.CodeUnauthorized},
		"no user":          {[]stun.Setter{key}, stun.CodeBadRequest},
	} {
		request := stun.MustBuild(append([]stun.Setter{stun.TransactionID, stun.BindingRequest}, c.attributes...)...)
		response := stun.MustBuild(r.ice.verdict(request, from)...)
		var code stun.ErrorCodeAttribute
		var mapped stun.XORMappedAddress
		if refused := code.GetFrom(response) == nil; code.Code != c.want || !refused && (mapped.GetFrom(response) != nil || mapped.Port != 4001) {
			t.Errorf("%s got %v, code %d, address %v", name, response.Type, code.Code, mapped)
		}
		if signed := key.Check(response) == nil; signed != (name == "a check") {
			t.Errorf("the response to %s is signed: %t", name, signed)
		}
	}
}
