package templates_test

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

func TestAClientThatCanQueueSaysSo(t *testing.T) {
	const at = "body/sdp/application/fmtp/mc_queueing"
	queueing := e("mc_priority", "mc_queueing;mc_priority")
	for _, test := range []struct{ name, id, message, request, want string }{
		{"offer", inviteTable, edit(t, groupInvite("", "", ""), queueing...), invitation, ""},
		{"offer without", inviteTable, groupInvite("", "", ""), invitation, at},
		{"answer", okTable, edit(t, acceptance, queueing...), edit(t, invitation, queueing...), ""},
		{"answer without", okTable, acceptance, edit(t, invitation, queueing...), at},
		{"answer to an offer without", okTable, acceptance, invitation, ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := live(t)
			c.PIXIT, c.Earlier["request"] = brigade(t, "pc_MCPTT_FloorRequestQueueing=true"), wire(test.request)
			wantFindings(t, match(t, builtIn(t), wire(test.message), test.id, c), test.want)
		})
	}
}

func TestFirstToAnswerIsNoPrivateCall(t *testing.T) {
	runVariants(t, inviteTable, inviteHead+multipart+sdpPart+info("<session-type>first-to-answer</session-type>")+callee+end, []variant{
		{"a private call was asked for", nil, "PRIVATE-CALL !FIRST-TO-ANSWER", "body/mcptt-info/session-type"},
	})
}

func TestALaterSDPKeepsItsOrigin(t *testing.T) {
	update := "UPDATE" + inDialog + "CSeq: 21 UPDATE\n" + secAgree + verify + contact + bareSDP
	runVariants(t, "5.5.2.15.1-1", update, []variant{
		{"another address", e("1 IN IP6 2001:db8::7", "1 IN IP6 2001:db8::8"), "", "body/sdp/o/address"},
	})
}

func TestNoTablePicksAnotherServicesRequest(t *testing.T) {
	request := publishHead + multipart + info(token+clientID) + settingsPart + end
	misnamed := edit(t, request, "icsi.mcptt", "icsi.mcvideo")
	if picked := builtIn(t).Pick(wire(misnamed), templates.Context{}); picked != "publish-settings" {
		t.Errorf("picked %q for MCPTT's settings with a wrong P-Preferred-Service", picked)
	}
	if picked := builtIn(t).Pick(wire(edit(t, misnamed, "3gpp.mcptt-info", "3gpp.mcvideo-info")), templates.Context{}); picked != "" {
		t.Errorf("picked %q for MCVideo's settings", picked)
	}
}

func TestNoTablePicksAnotherServicesCall(t *testing.T) {
	misnamed := edit(t, groupInvite("", "", ""), "Service: urn:urn-7:3gpp-service.ims.icsi.mcptt", "Service: urn:urn-7:3gpp-service.ims.icsi.mcvideo")
	withoutInfo := edit(t, misnamed, "Type: application/vnd.3gpp.mcptt-info", "Type: application/vnd.3gpp.mcvideo-info")
	for invite, want := range map[string]string{misnamed: inviteTable, withoutInfo: inviteTable, edit(t, withoutInfo, floor, ""): ""} {
		if picked := builtIn(t).Pick(wire(invite), templates.Context{}); picked != want {
			t.Errorf("picked %q, want %q:\n%s", picked, want, invite)
		}
	}
}

func TestFormatOptionsBelongToTheirPayloadType(t *testing.T) {
	const options = "a=fmtp:104 max-red=0;mode-change-capability=2\n"
	withEvents := func(lines string) []string {
		return e("AVP 104", "AVP 104 101", options, "a=rtpmap:101 telephone-event/16000\n"+lines)
	}
	runVariants(t, inviteTable, groupInvite("", "", ""), []variant{
		{"both have theirs", withEvents("a=fmtp:101 0-15\n" + options), "", ""},
		{"only the events have", withEvents("a=fmtp:101 0-15\n"), "", "?body/sdp/audio/fmtp"},
		{"the events have AMR-WB's", withEvents("a=fmtp:101 max-red=0\na=fmtp:104 mode-change-capability=2\n"), "", "?body/sdp/audio/fmtp/max-red"},
		{"two of AMR-WB", e("AVP 104", "AVP 105 104", options, options+"a=rtpmap:105 AMR-WB/16000\na=fmtp:105 octet-align=1;max-red=0;mode-change-capability=2\n"), "", ""},
	})
}
