package ss_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// These tests put on the wire what has broken other SIP software.

func (l lab) wantFailures(want ...string) {
	l.t.Helper()
	if got, output := l.failures(); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		l.t.Errorf("failures at %v, want %v:\n%s", got, want, output)
	}
}

func TestAnINVITEIsAnsweredHoweverItIsSpelt(t *testing.T) {
	with := func(edits ...string) func(*wire) string {
		return func(w *wire) string { return edited(w.groupInvite(), edits...) }
	}
	for name, c := range map[string]struct {
		invite func(*wire) string
		want   []string
	}{
		"compact names": {invite: func(w *wire) string {
			return strings.NewReplacer("\nVia:", "\nv:", "\nFrom:", "\nf:", "\nTo:", "\nt:", "\nCall-ID:", "\ni:", "\nContact:", "\nm:", "\nAccept-Contact:", "\na:",
				"\nSupported:", "\nk:", "\nSession-Expires:", "\nx:", "\nContent-Length:", "\nl:", "\nContent-Type: multi", "\nc: multi").Replace(w.groupInvite())
		}},
		"folded header":   {invite: with(";explicit", "\r\n\t;explicit")},
		"quoted boundary": {invite: with("boundary=cut", `boundary="cut"`)},
		"two ICSIs":       {invite: with(`icsi.mcptt";+g`, `icsi.mcptt,urn%3Aurn-7%3A3gpp-service.ims.icsi.mcdata";+g`)},
		"unknown part":    {invite: func(w *wire) string { return w.invite(offerPart, groupInfo(), part("x-battery", "80")) }},
		"SDP last":        {func(w *wire) string { return w.invite(groupInfo(), offerPart) }, []string{"body/sdp"}},
		"bad escape":      {with(`audio;+g.3gpp.icsi-ref="urn%3A`, `audio;+g.3gpp.icsi-ref="urn%3`), []string{"Contact/+g.3gpp.icsi-ref"}},
	} {
		for _, network := range []string{"udp", "tcp"} {
			t.Run(name+"/"+network, func(t *testing.T) {
				t.Parallel()
				l := startLab(t, "invite.group", "ss_auth=none")
				w := l.dial(network)
				w.signOn()
				if ok := w.call(c.invite(w)); !strings.Contains(ok.body, "a=rtpmap:104 AMR-WB/16000") {
					t.Errorf("the offer was not answered:\n%s", ok.body)
				}
				l.wantFailures(c.want...)
			})
		}
	}
}

func TestEachReplyTakesItsRequestsTransport(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.emergency-alert", "ss_auth=none")
	udp, tcp := l.dial("udp"), l.dial("tcp")
	udp.signOn()
	invite := tcp.emergencyInvite(groupInfo(trueParam("emergency-ind"), trueParam("alert-ind")), locationPart)
	tcp.send(invite)
	ok := tcp.accepted()
	udp.send(udp.inDialog("ACK", invite, ok))
	udp.send(udp.inDialog("BYE", invite, ok))
	udp.accepted()
	l.wantFailures()
}

func TestAMessageMayEndAnywhereInAWrite(t *testing.T) {
	t.Parallel()
	l := startLab(t, "invite.group", "ss_auth=none")
	w := l.dial("tcp")
	invite := w.groupInvite()
	w.send(w.register() + invite[:len(invite)/2])
	w.accepted()
	for i := len(invite) / 2; i < len(invite); i++ {
		w.send(invite[i : i+1])
	}
	ok := w.accepted()
	w.send(w.inDialog("ACK", invite, ok) + w.inDialog("BYE", invite, ok))
	w.accepted()
	l.wantFailures()
}

func TestTheLongestPublicationIsGranted(t *testing.T) {
	for _, granted := range []string{"3600", "4294967295"} {
		t.Run(granted, func(t *testing.T) {
			t.Parallel()
			l := startLab(t, "invite.group", "ss_auth=none", "ss_granted_expires="+granted)
			w := l.dial("udp")
			w.signOn()
			publish := w.publishSettings()
			w.send(publish)
			ok := w.accepted()
			if !strings.Contains(publish, "Expires: 4294967295") || ok.Get("Expires") != granted {
				t.Errorf("granted %s", ok.Get("Expires"))
			}
			// An entity tag that had expired at once would get 412.
			w.send(strings.NewReplacer("branch=z9hG4bK", "branch=z9hG4bK2", "Event:", "SIP-If-Match: "+ok.Get("SIP-ETag")+"\r\nEvent:").Replace(publish))
			w.accepted()
			w.call(w.groupInvite())
			l.wantFailures()
		})
	}
}

func TestAClientIsCarriedThroughItsFaults(t *testing.T) {
	t.Parallel()
	w := startLab(t, "invite.emergency", "ss_auth=none").dial("udp")
	w.signOn()
	ok := w.call(edited(w.emergencyInvite(groupInfo("<alert-ind><mcpttBoolean>false</mcpttBoolean></alert-ind>", trueParam("emergency-ind"))),
		"Route: <sip:"+w.address+";lr>\r\n", "", clientURN, "", "RTP/AVP 104", "RTP/AVP 8 104", "a=rtpmap:104", "a=rtpmap:8 PCMA/8000\r\na=rtpmap:104"))
	if !regexp.MustCompile(`m=audio \d+ RTP/AVP 104\b`).MatchString(ok.body) {
		t.Errorf("the answer does not pick AMR-WB:\n%s", ok.body)
	}
	w.wantFailures("Route", "body/mcptt-info/alert-ind", "body/mcptt-info/mcptt-client-id")
}
