package serve_test

import (
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	ut "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

var groupCall = ut.Params{Type: callkind.Prearranged, Target: fire, Alert: new(false)}

func TestThreeClientsShareACall(t *testing.T) {
	for _, transport := range []string{"udp", "tcp"} {
		t.Run(transport, func(t *testing.T) {
			s := start(t, "ref_transport="+transport, "ss_location_period=1h", "ss_announce_bearer=true")
			ann, bob, cat := s.person("ann"), s.person("bob"), s.person("cat")
			ann.do(ut.Call, groupCall)
			ann.sees("floor-granted")
			bob.sees("floor-taken")
			cat.sees("floor-taken")
			bob.shown.Await(t, "speech-played")
			cat.shown.Await(t, "speech-played")

			bob.do(ut.PressPTT)
			bob.sees("floor-queued")
			cat.do(ut.PressPTT)
			ann.sees("floor-revoked")
			cat.sees("floor-granted")
			cat.do(ut.ReleasePTT)
			bob.sees("floor-granted")
			bob.do(ut.PressPTT)
			ann.shown.Await(t, "speech-played")
			bob.do(ut.ReleasePTT)

			bob.do(ut.Alert, groupCall)
			ann.sees("alert-received sip:bob@x.test " + fire)
			cat.sees("alert-received sip:bob@x.test " + fire)
			place := s.wire.Await(t, `from-client "MESSAGE .*alert-ind.*(<CurrentCoordinate>.*</CurrentCoordinate>)`)[1]
			for _, name := range []string{"ann", "cat"} {
				if got := s.wire.Await(t, `to-client "MESSAGE .*To: <sip:`+name+`@.*<mc-org>Coastguard<.*`)[0]; !strings.Contains(got, place) {
					t.Errorf("%s was not told the place %s:\n%s", name, place, got)
				}
			}

			cat.do(ut.HangUp)
			s.wire.Await(t, `to-client "SIP/2.0 200 .*CSeq: \d+ BYE`)
			ann.do(ut.Upgrade, ut.Params{Priority: callkind.Emergency, Alert: new(false)})
			bob.sees("emergency-call")
			cat.sees("group-emergency sip:ann@x.test " + fire)
			ann.do(ut.Downgrade, ut.Params{Priority: callkind.Emergency})
			bob.sees("normal-call")
			cat.sees("group-emergency-ended")
			ann.do(ut.HangUp)
			bob.sees("call-ended")
			s.wantNoFindings()
		})
	}
}

func TestOneDeviceHoldsACallWithASimulatedMember(t *testing.T) {
	s := start(t, `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`)
	ann := s.person("ann")
	for _, call := range []ut.Params{groupCall, {Type: callkind.Chat, Target: fire}, {Type: callkind.Private, Target: "sip:bob@x.test"}} {
		ann.do(ut.Call, call)
		ann.sees("call-established")
		ann.do(ut.PressPTT)
		ann.sees("floor-granted")
		ann.do(ut.HangUp)
		ann.sees("call-ended")
	}
	s.wantNoFindings()
}

func TestAPrivateCallRingsAndIsDeclinedOrAnswered(t *testing.T) {
	s := start(t)
	ann, bob := s.person("ann"), s.person("bob")
	call := ut.Params{Type: callkind.Private, Target: "sip:bob@x.test", CallParams: ut.CallParams{Commencement: callkind.Manual}}
	ann.do(ut.Call, call)
	bob.sees("incoming-call")
	s.wire.Await(t, `to-client "SIP/2.0 180 `)
	bob.do(ut.Decline)
	s.wire.Await(t, `to-client "SIP/2.0 480 .*110 user declined`)
	ann.sees("call-ended")
	ann.do(ut.Call, call)
	bob.sees("incoming-call")
	bob.do(ut.Answer)
	ann.sees("call-established")
	bob.shown.Await(t, "speech-played")
	s.wantNoFindings()
}

func TestAPreEstablishedSessionCarriesCalls(t *testing.T) {
	s := start(t)
	ann, bob := s.person("ann"), s.person("bob")
	call := groupCall
	call.PreEstablished = true
	ann.do(ut.OpenSession)
	ann.do(ut.Call, call)
	bob.sees("call-established")
	ann.sees("floor-granted") // by its implicit request, once bob is there
	bob.sees("speech-played")
	ann.do(ut.HangUp)
	bob.sees("call-ended")
	s.wire.Await(t, `from-client "REFER `)
	ann.do(ut.Call, call)
	bob.sees("call-established")
	bob.do(ut.HangUp)
	s.wire.Await(t, `to-client "Disconnect`)
	s.wantNoFindings()
}

func TestEachUserSignsInAndFetchesItsOwnDocuments(t *testing.T) {
	s := start(t, "pc_sign_in=true", "pc_configuration=true", "ss_ca_folder="+t.TempDir())
	for _, name := range []string{"ann", "cat"} {
		s.person(name)
		s.wire.Await(t, `to-client "HTTP/1.1 200 .*XUI-URI=\\"sip:`+name+`@x.test.*`+fire)
	}
	if strings.Contains(s.wire.String(), "cats-password") {
		t.Error("a password is in the record")
	}
	s.wantNoFindings()
}

func TestAFaultIsPrintedOnceAndCounted(t *testing.T) {
	s := start(t, `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`, "ref_faults=omit-early-media")
	ann := s.person("ann")
	for range 3 {
		ann.do(ut.Call, groupCall)
		ann.sees("call-established")
		ann.do(ut.HangUp)
		ann.sees("call-ended")
	}
	s.printed.Await(t, `FAIL .* sip:ann@x.test: INVITE against Table 5.5.2.5.1-1.*\n *P-Early-Media`)
	if result := s.stop(); result.Verdict != "fail" || !strings.Contains(strings.Join(result.Notes, "\n"), "3 times: fail at P-Early-Media") {
		t.Errorf("the verdict is %s, with the notes %q", result.Verdict, result.Notes)
	}
}

func TestAWrongPasswordIsRefused(t *testing.T) {
	s := start(t, "ss_auth=digest", "ss_security=none")
	s.person("ann")
	bob := s.as("bob")
	bob.Password = "a-password" // which is another user's
	s.switchOn(bob)
	s.wire.Await(t, `to-client "SIP/2.0 403 .*To: <sip:bob@`)
	if s.stop(); strings.Contains(s.printed.String(), "bob has registered") {
		t.Error("bob has registered")
	}
}
