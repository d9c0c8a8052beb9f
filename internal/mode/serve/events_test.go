package serve_test

import (
	"strings"
	"testing"
)

func TestASubscriptionNeedsAKnownPackageAndItsType(t *testing.T) {
	ann := startPlain(t).peer("ann")
	for _, method := range []string{"SUBSCRIBE", "PUBLISH"} {
		want(t, ann.ask(method, "Event: message-summary\r\nP-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcvideo\r\n", "489"), "Allow-Events", "xcap-diff")
	}
	want(t, ann.ask("SUBSCRIBE", "Event: dialog\r\n", "489"), "Allow-Events", "conference")
	ann.ask("SUBSCRIBE", "Event: xcap-diff\r\nAccept: text/plain\r\n", "406")
	for _, accept := range []string{"text/plain, Application/XCAP-Diff+XML;q=0.5", "application/*", "*/*"} {
		ann.ask("SUBSCRIBE", "Event: xcap-diff\r\nAccept: "+accept+"\r\n", "200")
	}
}

func TestASubscriptionEndsInAFinalNotification(t *testing.T) {
	ann := startPlain(t).peer("ann")
	const event = "Event: xcap-diff\r\n"
	dialog := copied(ann.ask("SUBSCRIBE", event+"Expires: 1\r\n", "200"), "From", "To", "Call-ID")
	for state := ann.next("NOTIFY"); !state.Holds("Subscription-State/reason", "timeout"); state = ann.next("NOTIFY") {
		want(t, state, "Subscription-State", "active")
	}
	ann.request("SUBSCRIBE", psi, 100, dialog+event)
	ann.next("481 SUBSCRIBE")

	accepted := ann.ask("SUBSCRIBE", event, "200")
	dialog = copied(accepted, "From", "To", "Call-ID")
	want(t, ann.next("NOTIFY"), "Subscription-State", "active")
	ann.request("SUBSCRIBE", accepted.Text("Contact"), 101, dialog+"Event: reg\r\n")
	ann.next("403 SUBSCRIBE")
	ann.request("SUBSCRIBE", accepted.Text("Contact"), 102, dialog+event+"Expires: 0\r\n")
	want(t, ann.next("200 SUBSCRIBE"), "Expires", "0")
	want(t, ann.next("NOTIFY"), "Subscription-State", "terminated")
}

func TestAUsersSubscriptionsHaveALimit(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	const event = "Event: xcap-diff\r\n"
	for range 256 {
		ann.ask("SUBSCRIBE", event, "200")
		ann.next("NOTIFY")
	}
	if refusal := ann.ask("SUBSCRIBE", event, "403"); !strings.Contains(string(refusal.Raw), "256 subscriptions") {
		t.Errorf("the refusal does not name the limit:\n%s", refusal.Raw)
	}
	list := func(entries int) string {
		return `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>` + strings.Repeat(`<entry uri="a"/>`, entries) + "</list></resource-lists>"
	}
	bob.ask("SUBSCRIBE", event, "200", "application/resource-lists+xml", list(1024))
	bob.ask("SUBSCRIBE", event, "403", "application/resource-lists+xml", list(1025))
}

func TestSettingsAreNotifiedWithTheSelectedProfile(t *testing.T) {
	ann := startPlain(t).peer("ann")
	const event, index = "Event: poc-settings\r\nExpires: 4294967295\r\n", "body/poc-settings/entity/selected-user-profile-index"
	ann.ask("SUBSCRIBE", event, "200", info("", "sip:ann@x.test", "")...)
	want(t, ann.next("NOTIFY"), index, "1")
	ann.ask("PUBLISH", event, "200", append(info("", "sip:ann@x.test", ""), "application/poc-settings+xml",
		`<poc-settings xmlns="urn:oma:params:xml:ns:poc:poc-settings"><entity id="c"><selected-user-profile-index xmlns="urn:3gpp:mcsSettings:1.0">`+
			`<user-profile-index>2</user-profile-index></selected-user-profile-index></entity></poc-settings>`)...)
	want(t, ann.next("NOTIFY"), index, "2")
}

func TestAConferenceIsNotifiedFromItsSession(t *testing.T) {
	s := startPlain(t)
	ann, bob := s.peer("ann"), s.peer("bob")
	ann.send("INVITE", "", ann.callToFire("")...)
	bob.respond(bob.next("INVITE"), "200", "", bob.sdp(104)...)
	answer := ann.next("200 INVITE")
	ann.follow("ACK", answer)
	session := answer.Text("Contact")
	want(t, ann.ask("SUBSCRIBE", "Event: conference\r\n", "200", info("", fire, "")...), "Contact", session)
	notification := ann.next("NOTIFY")
	want(t, notification, "Contact", session, "Expires", "3600", "P-Asserted-Identity", psi, "P-Preferred-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt",
		"body/mcptt-info/mcptt-calling-group-id", fire, "body/mcptt-info/mcptt-request-uri", "sip:ann@x.test", "body/conference-info/@entity", fire)
	if session == psi || len(notification.All("P-Asserted-Identity")) != 1 {
		t.Errorf("got\n%s", notification.Raw)
	}
}

func TestALocationConfigurationHasTriggersForAnEmergency(t *testing.T) {
	ann := startPlain(t, "ss_location_period=1m").peer("ann")
	ann.ask("PUBLISH", "Event: poc-settings\r\nExpires: 4294967295\r\n", "200", "application/vnd.3gpp.mcptt-info+xml",
		`<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-access-token><mcpttString>t</mcpttString></mcptt-access-token></mcptt-Params></mcpttinfo>`)
	configuration := ann.next("MESSAGE")
	const criteria = "body/location-info/Configuration/anyExt/EmergencyTriggeringCriteria/"
	want(t, configuration, criteria+"PeriodicReport", "60", criteria+"PeriodicReport/@TriggerId", "emergency-periodic")
}
