package serve_test

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	ut "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

func TestClientsWithKeysOfTheirOwnHearEachOther(t *testing.T) {
	s := start(t, "pc_sign_in=true", "pc_xml_encryption=true", "pc_xml_signatures=true", "pc_srtp=true", "pc_srtcp=true", "ss_ca_folder="+t.TempDir())
	keyed := func(name string) *person {
		u := s.person(name)
		s.wire.Await(t, `from-client "SIP/2.0 200 .*To: <sip:`+name+`@.*CSeq: \d+ NOTIFY`)
		return u
	}
	ann, bob := keyed("ann"), keyed("bob")
	call := func(caller, callee *person, params ut.Params) {
		caller.do(ut.Call, params)
		callee.sees("call-established")
		callee.sees("speech-played")
		caller.do(ut.HangUp)
		caller.sees("call-ended")
		callee.sees("call-ended")
	}
	call(ann, bob, groupCall)
	call(bob, ann, ut.Params{Type: callkind.Private, Target: "sip:ann@x.test"})
	bob.do(ut.Alert, groupCall)
	ann.sees("alert-received sip:bob@x.test " + fire)
	s.wire.Await(t, `to-client "MESSAGE .*To: <sip:ann@.*<longitude type=\\"Encrypted`)
	s.wantNoFindings()
}

func TestForgedFloorControlIsAFinding(t *testing.T) {
	s := start(t, `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`, "pc_srtcp=true", "ref_faults=forge-srtcp", "ss_ca_folder="+t.TempDir())
	ann := s.person("ann")
	ann.do(ut.Call, groupCall)
	ann.sees("floor-granted")
	ann.do(ut.ReleasePTT)
	s.printed.Await(t, "SRTCP under the CSK")
}
