package serve_test

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

const (
	icsi      = "urn:urn-7:3gpp-service.ims.icsi.mcptt"
	addressee = "body/mcptt-info/mcptt-request-uri"
	presence  = "Event: presence\r\nExpires: 4294967295\r\n"
)

var floorRequest, _ = floor.Build(1, []floor.Line{{Name: floor.MCPT, Value: floor.Request}})

func TestNobodyActsAsAnother(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	s.stranger("nobody").ask("REGISTER", "", "403")
	for _, name := range []string{"cat", "ann"} { // one is not registered, and the other not from there
		stranger := s.stranger(name)
		stranger.ask("INVITE", "", "403", stranger.callToFire("")...)
		stranger.ask("MESSAGE", "", "403", append(info("", "sip:bob@x.test", ""), "text/plain", "forged")...)
	}
	ann.ask("INVITE", "", "403", ann.callToFire("<mcptt-calling-user-id><mcpttURI>sip:cat@x.test</mcpttURI></mcptt-calling-user-id>")...)
	ann.ask("INVITE", "P-Preferred-Identity: <sip:bob@ims.example.test>\r\n", "403", ann.callToFire("")...)
	ann.ask("PUBLISH", "Event: poc-settings\r\n", "403", info("", "sip:bob@x.test", "")...)
	ann.ask("PUBLISH", presence, "403", info("", "sip:bob@x.test", "")...)
	ann.ask("SUBSCRIBE", presence, "403", info("", "sip:bob@x.test", "")...)
	ann.ask("MESSAGE", "", "403", "application/vnd.3gpp.mcptt-mbms-usage-info+xml",
		`<mcptt-mbms-usage-info xmlns="urn:3gpp:ns:mcpttMbmsUsage:1.0"><announcement><TMGI>000001</TMGI></announcement><version>1</version></mcptt-mbms-usage-info>`)

	ann.ask("MESSAGE", "", "200", append(info("", "sip:bob@x.test", ""), "text/plain", "genuine")...)
	if text := bob.next("MESSAGE"); string(text.Bytes(text.First("body/text"))) != "genuine" || len(bob.held) > 0 {
		t.Errorf("bob got %d other messages, and\n%s", len(bob.held), text.Raw)
	}
}

func TestAReplayedAKAResponseIsRefused(t *testing.T) {
	s := start(t, "ss_security=none")
	ann, user := s.stranger("ann"), s.as("ann")
	nonce := ann.ask("REGISTER", "", "401").Text("WWW-Authenticate/nonce")
	_, res, _ := aka.Expected(aka.Milenage(user.K, user.OPc), nonce)
	hash := func(parts ...string) string { return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(parts, ":")))) }
	credentials := fmt.Sprintf("Authorization: Digest username=\"a\", realm=\"r\", uri=\"sip:r\", nonce=%q, response=%q\r\n",
		nonce, hash(hash("a", "r", string(res)), nonce, hash("REGISTER", "sip:r")))
	accepted := ann.ask("REGISTER", credentials, "200")

	other := s.stranger("ann")
	other.ask("REGISTER", credentials, "401")
	other.write(fmt.Sprintf("REGISTER %s SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bKr\r\nCSeq: 9 REGISTER\r\n%s%sContact: <sip:%s>\r\n",
		psi, other.sip.LocalAddr(), copied(accepted, "From", "To", "Call-ID"), credentials, ann.sip.LocalAddr()))
	other.next("401 REGISTER")
	other.ask("OPTIONS", "", "403")
	ann.ask("OPTIONS", "", "200")
}

func TestAffiliation_9_2_2_2_3_and_4(t *testing.T) {
	s := startPlain(t, `ss_groups=[{id: "`+fire+`", affiliation: explicit}, {id: "sip:closed@x.test", members: bob}]`)
	ann, own := s.peer("ann"), info("", "sip:ann@x.test", "")
	publish := func(headers, status string, groups ...string) *field.Message {
		return ann.ask("PUBLISH", headers, status, append(own, "application/pidf+xml",
			`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:m="urn:3gpp:ns:mcpttPresInfo:1.0" entity="sip:ann@x.test"><tuple id="t"><status>`+
				`<m:affiliation group="`+strings.Join(groups, `"/><m:affiliation group="`)+`"/></status></tuple></presence>`)...)
	}
	notified := func(step string, groups ...string) {
		if got := ann.next("NOTIFY").Texts("body/pidf/tuple/status/affiliation/@group"); !slices.Equal(got, groups) {
			t.Errorf("%s: affiliated to %v, want %v", step, got, groups)
		}
	}
	if warning := ann.ask("INVITE", "", "403", ann.callToFire("")...); !bytes.Contains(warning.Raw, []byte(`"120 `)) {
		t.Errorf("want the warning 120:\n%s", warning.Raw)
	}
	ann.ask("SUBSCRIBE", presence, "200", own...)
	notified("9.2.2.2.4 step 3")
	want(t, publish("Event: presence\r\nExpires: 60\r\n", "423", fire), "Min-Expires", "4294967295")
	want(t, publish(presence, "200", fire, "sip:closed@x.test"), "Expires", "3600")
	notified("steps 5 to 7", fire)
	ann.ask("INVITE", "", "480", ann.callToFire("")...) // nobody else is there
	want(t, publish("Event: presence\r\nExpires: 0\r\n", "200", fire), "Expires", "0")
	notified("step 4")
}

func TestLocationAndBearer_13_2_2_13_2_3_14_2_2_2(t *testing.T) {
	s := startPlain(t, "ss_location_period=90s", "ss_announce_bearer=true", "ss_mbms_general_purpose=127.0.0.1:5100")
	ann := s.peer("ann")
	ann.ask("PUBLISH", "Event: poc-settings\r\n", "200", info("<mcptt-access-token><mcpttString>t</mcpttString></mcptt-access-token>", "sip:ann@x.test", "")...)
	configuration, announcement, request := ann.next("MESSAGE"), ann.next("MESSAGE"), ann.next("MESSAGE") // the request awaits the answer to the configuration
	for _, m := range []*field.Message{configuration, request, announcement} {
		// The S-CSCF has put the registered contact in the Request-URI.
		want(t, m, "To", "sip:ann@ims.example.test", "Request-URI", "sip:"+ann.sip.LocalAddr().String(), addressee, "sip:ann@x.test", "P-Asserted-Service", icsi,
			"Accept-Contact/+g.3gpp.icsi-ref", icsi, "Accept-Contact/+g.3gpp.icsi-ref/require", "", "Accept-Contact/+g.3gpp.icsi-ref/explicit", "")
	}
	const periodic = "body/location-info/Configuration/TriggeringCriteria/PeriodicReport"
	want(t, configuration, periodic, "90", periodic+"/@TriggerId", "periodic", "P-Asserted-Identity", psi)
	if request.Text("body/location-info/Request/@RequestId") == "" {
		t.Errorf("13.2.3 step 4:\n%s", request.Raw)
	}
	const bearer, sdp = "body/mbms-usage-info/announcement/", "body/sdp/"
	general := s.pixit.Location.GeneralPurpose
	want(t, announcement, "Content-Type", "multipart/mixed", sdp+"Content-Type", "application/sdp", sdp+"Content-Disposition", "render", // 6, 7a, 7b
		sdp+"audio[1]", "9", sdp+"audio[1]/c", "0.0.0.0", sdp+"audio[1]/rtcp-mux", "", sdp+"audio[1]/rtcp", "9", // 7c
		sdp+"audio[2]", "9", sdp+"audio[2]/c", "0.0.0.0", // 7d
		sdp+"application[1]", fmt.Sprint(general.Port()), sdp+"application[2]", "9", sdp+"application[2]/c", "0.0.0.0", // 7e, 7f
		bearer+"TMGI", s.pixit.Location.TMGI, bearer+"QCI", "65", bearer+"GPMS", "1", // 8a, 8c, 8f, 9
		bearer+"mbms-service-areas/mbms-service-area-id", fmt.Sprintf("%04X", s.pixit.Location.ServiceArea)) // 8e
	if identity, _, _ := s.pixit.Lookup("ss_mbms_uri"); !announcement.Holds("P-Asserted-Identity", identity) || announcement.Has(sdp+"audio[2]/rtcp-mux") ||
		!strings.HasPrefix(announcement.Text(sdp+"application/c"), general.Addr().String()) {
		t.Errorf("steps 7d, 7e or 10:\n%s", announcement.Raw)
	}
}

func TestAnInvitedMemberMayBeAnonymous_10_1_1_4_1_1(t *testing.T) {
	s := startPlain(t)
	ann, bob, cat := s.peer("ann"), s.peer("bob"), s.peer("cat")
	ann.send("INVITE", "", ann.callToFire("")...)
	toBob, toCat := bob.next("INVITE"), cat.next("INVITE")
	want(t, toBob, addressee, "sip:bob@x.test", "body/sdp/audio/rtpmap", "104")
	ann.ask("SUBSCRIBE", "Event: conference\r\n", "200", info("", fire, "")...)
	ann.next("NOTIFY")

	bob.respond(toBob, "183", "Require: 100rel\r\nRSeq: 5\r\nP-Answer-State: Unconfirmed\r\nPrivacy: id\r\n")
	want(t, bob.next("PRACK"), "RAck", "5")
	bob.respond(toBob, "200", "", bob.sdp(104)...)
	const users = "body/conference-info/users/user/@entity"
	alias := ann.next("NOTIFY").Text(users)
	if !strings.HasSuffix(alias, "@anonymous.invalid") {
		t.Errorf("bob is listed as %q", alias)
	}
	answer := ann.next("200 INVITE")
	ann.follow("ACK", answer)
	want(t, ann.next("NOTIFY"), users, "sip:ann@x.test", users, alias)
	cat.respond(toCat, "200", "", cat.sdp(99)...)
	want(t, ann.next("NOTIFY"), users, "sip:cat@x.test")

	transmit(bob.floor, toBob, "application", floorRequest)
	want(t, ann.control(floor.Taken), "MCPT/Granted-Party", alias)
	speech := func(mark byte) []byte {
		return []byte{0x80, 104, 0, mark, 0, 0, 0, 0, 0, 0, 0, 1, 0xf4, 0xc0, 0, 0, 0, mark, 0}
	}
	transmit(bob.speech, toBob, "audio", speech(1))
	transmit(ann.speech, answer, "audio", speech(2)) // without the floor
	transmit(ann.speech, toBob, "audio", speech(3))  // from another address than was negotiated
	transmit(bob.speech, toBob, "audio", speech(4))
	for _, mark := range []byte{1, 4} {
		if heard := receive(t, cat.speech, "speech"); heard[1]&0x7f != 99 || !bytes.Equal(heard[12:], speech(mark)[12:]) {
			t.Errorf("cat heard %x, want frame %d under its own payload type", heard, mark)
		}
	}

	bob.follow("BYE", answer) // which is another's dialog
	bob.next("403 BYE")
	s.stop()
	want(t, ann.next("NOTIFY"), "Subscription-State/reason", "noresource")
	cat.next("BYE")
}

func TestPartnerGroups_10_1_1_4_1_2(t *testing.T) {
	for mode, inviter := range map[string]string{"invites": "sip:non-controlling@partner.test", "lists": psi} {
		t.Run(mode, func(t *testing.T) {
			s := startPlain(t, `ss_groups=[{id: "`+fire+`", members: ann, includes: coast, limit: 2}, {id: "sip:coast@partner.test", members: [bob, cat], partner: `+mode+`}]`)
			ann, bob, cat := s.peer("ann"), s.peer("bob"), s.peer("cat")
			ann.send("INVITE", "", ann.callToFire("")...)
			invite := bob.next("INVITE")
			want(t, invite, "P-Asserted-Identity", inviter, addressee, "sip:bob@x.test", "body/mcptt-info/mcptt-calling-group-id", fire)
			bob.respond(invite, "200", "", bob.sdp(104)...)
			answer := ann.next("200 INVITE")
			transmit(ann.floor, answer, "application", floorRequest)
			want(t, bob.control(floor.Taken), "MCPT/Granted-Party", "sip:ann@x.test")
			// The limit binds the controlling function, which does not see whom a partner invites.
			if cat.ask("OPTIONS", "", "200"); (len(cat.held) > 0) != (mode == "invites") {
				t.Errorf("cat got %d messages", len(cat.held))
			}
		})
	}
}

func TestAnAlertNeedsTheRight_6_3_3_1_7(t *testing.T) {
	s := startPlain(t, `ss_users=[{id: "sip:ann@x.test", alerts: false}, "sip:bob@x.test"]`)
	ann, bob := s.peer("ann"), s.peer("bob")
	const alert = "<alert-ind><mcpttBoolean>true</mcpttBoolean></alert-ind>"
	ann.ask("MESSAGE", "", "403", info("", fire, alert)...)
	ann.send("INVITE", "", ann.callToFire("<emergency-ind><mcpttBoolean>true</mcpttBoolean></emergency-ind>"+alert)...)
	want(t, bob.next("INVITE"), "body/mcptt-info/emergency-ind", "true", "body/mcptt-info/alert-ind", "false")
}

func TestACancelledCallIsWithdrawn(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	ann.send("INVITE", "", ann.callToFire("")...)
	bob.respond(bob.next("INVITE"), "180", "")
	ann.request("CANCEL", psi, ann.number, copied(ann.next("100 INVITE"), "From", "To", "Call-ID"))
	ann.next("487 INVITE")
	bob.next("CANCEL")
}

func TestEverythingExpires(t *testing.T) {
	const simulated = `ss_users=["sip:ann@x.test", {id: "sip:bob@x.test", simulated: true}]`
	t.Run("registration", func(t *testing.T) {
		s := startPlain(t, "ss_granted_expires=1")
		ann := s.peer("ann")
		s.printed.Await(t, "ann is no longer registered")
		ann.ask("OPTIONS", "", "403")
	})
	t.Run("subscription", func(t *testing.T) {
		ann := startPlain(t).peer("ann")
		ann.ask("SUBSCRIBE", "Event: reg\r\nExpires: 1\r\n", "200")
		ann.next("NOTIFY")
		want(t, ann.next("NOTIFY"), "Subscription-State", "terminated")
	})
	t.Run("call", func(t *testing.T) {
		ann := startPlain(t, simulated, "ss_longest_call=50ms").peer("ann")
		ann.ask("INVITE", "", "200", ann.callToFire("")...)
		ann.next("BYE")
	})
	t.Run("ringing", func(t *testing.T) {
		s := startPlain(t, "ss_ring_time=50ms")
		ann := s.peer("ann")
		s.peer("bob")
		ann.ask("INVITE", "", "480", ann.callToFire("")...)
	})
}
