package history_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/history"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/floor"
)

// dialogue adds SIP messages to an exchange, each a millisecond after the last.
type dialogue struct {
	exchange
	now time.Duration
}

// line is a SIP message. Its tags are those of the From and the To, and its rest is headers and body.
type line struct {
	fromClient                      bool
	start, callID, cseq, tags, rest string
}

func (k *dialogue) say(lines ...line) (last *history.Message) {
	for _, l := range lines {
		from, to, _ := strings.Cut(l.tags, " ")
		if to != "" {
			to = ";tag=" + to
		}
		headers, body, _ := strings.Cut(l.rest, "\n\n")
		if headers != "" {
			headers = strings.ReplaceAll(headers, "\n", "\r\n") + "\r\n"
		}
		k.now += time.Millisecond
		last = k.packet(l.fromClient, 5060, 5060, k.now, fmt.Appendf(nil,
			"%s\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK%s\r\nMax-Forwards: 70\r\nFrom: <sip:a@x.test>;tag=%s\r\nTo: <sip:a@x.test>%s\r\nCall-ID: %s\r\nCSeq: %s\r\n%sContent-Length: %d\r\n\r\n%s",
			l.start, strings.Fields(l.cseq)[0], from, to, l.callID, l.cseq, headers, len(body), body))
	}
	return last
}

func request(fromClient bool, callID, cseq, tags, rest string) line {
	return line{fromClient, strings.Fields(cseq)[1] + " sip:a@x.test SIP/2.0", callID, cseq, tags, rest}
}

func (l line) answer(status int, rest string) line {
	if !strings.Contains(l.tags, " ") {
		l.tags += " 9"
	}
	return line{!l.fromClient, fmt.Sprintf("SIP/2.0 %d Reason", status), l.callID, l.cseq, l.tags, rest}
}

func TestARefusalIsAtFaultOnlyIfTheWireDisprovesItsReason(t *testing.T) {
	sdp := func(payloadType int) string {
		return "Contact: <sip:b@192.0.2.1>\nContent-Type: application/sdp\n\n" + description(networkSIP.Addr(), networkSpeech, payloadType)
	}
	const location = "Content-Type: application/vnd.3gpp.mcptt-location-info+xml\n\n" +
		`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Request RequestId="1"/></location-info>`
	var (
		bye, ownBYE = request(false, "c", "7 BYE", "2 1", ""), request(true, "c", "3 BYE", "1 2", "")
		update      = request(false, "c", "7 UPDATE", "2 1", "Contact: <sip:b@192.0.2.1>")
		ownUpdate   = request(true, "c", "2 UPDATE", "1 2", "")
		sameMedia   = request(false, "c", "7 INVITE", "2 1", sdp(99))
		otherMedia  = request(false, "c", "6 INVITE", "2 1", sdp(98))
		invite      = request(false, "d", "1 INVITE", "5", sdp(99))
		cancel      = request(false, "d", "1 CANCEL", "5", "")
		reliable    = invite.answer(183, "Require: 100rel\nRSeq: 4")
		message     = request(false, "m", "1 MESSAGE", "5", location)
		fetch       = request(true, "s", "1 SUBSCRIBE", "5", "Event: presence\nExpires: 0")
		subscribe   = request(true, "s", "1 SUBSCRIBE", "5", "Event: presence\nExpires: 600")
	)
	prack := func(rack string) line { return request(false, "d", "2 PRACK", "5 9", "RAck: "+rack) }
	notify := func(cseq string) line {
		return request(false, "s", cseq+" NOTIFY", "9 5", "Contact: <sip:b@192.0.2.1>\nEvent: presence\nSubscription-State: terminated")
	}
	priority := func(value string) line {
		return request(false, "d", "1 INVITE", "5", "Require: resource-priority\nResource-Priority: "+value+"\n"+sdp(99))
	}
	for _, c := range []struct {
		name, set string
		lines     []line // the last is refused
		status    int
		atFault   bool
	}{
		{"a BYE in a call", "", []line{bye}, 481, true},
		{"a BYE that is challenged", "", []line{bye}, 401, false},
		{"a BYE on a lossy link", "ss_lossy_link=true", []line{bye}, 481, false},
		{"a BYE with another tag", "", []line{request(false, "c", "7 BYE", "2 8", "")}, 481, false},
		{"a BYE of a call that was not captured", "", []line{request(false, "x", "7 BYE", "2 1", "")}, 481, false},
		{"crossing BYEs", "", []line{ownUpdate, ownBYE, ownUpdate.answer(200, ""), bye}, 481, false},
		{"a BYE after a restart", "", []line{request(true, "r", "1 REGISTER", "5", ""), bye}, 481, false},
		{"a BYE after the client's request went unanswered", "", []line{ownUpdate, bye}, 481, false},
		{"a BYE after the network's 481", "", []line{ownUpdate, ownUpdate.answer(481, ""), bye}, 481, false},
		{"a BYE after a refresh", "", []line{ownUpdate, ownUpdate.answer(200, ""), bye}, 481, true},
		{"the same media", "", []line{sameMedia}, 488, true},
		{"glare", "", []line{sameMedia}, 491, false},
		{"other media", "", []line{otherMedia}, 488, false},
		{"other media again", "", []line{otherMedia, otherMedia.answer(488, ""), request(false, "c", "7 INVITE", "2 1", sdp(98))}, 488, false},
		{"SDP in a call", "", []line{sameMedia}, 415, true},
		{"an UPDATE that is claimed", "pc_MCPTT_SessionUpdate=true", []line{update}, 405, true},
		{"an UPDATE that is not", "", []line{update}, 405, false},
		{"a busy client", "", []line{invite}, 486, false},
		{"a call's media", "", []line{invite}, 488, false},
		{"a call with no MCPTT-Info", "", []line{invite}, 400, false},
		{"the emergency priority", "ss_priority_emergency=mcpttp.15", []line{priority("mcpttp.15")}, 417, true},
		{"another namespace", "", []line{priority("dsn.flash")}, 417, false},
		{"a CANCEL while it rings", "", []line{invite, invite.answer(180, ""), cancel}, 481, true},
		{"a CANCEL that crosses the 200", "", []line{invite, invite.answer(180, ""), invite.answer(200, ""), cancel}, 481, false},
		{"a CANCEL whose INVITE may be lost", "", []line{invite, cancel}, 481, false},
		{"a PRACK", "", []line{invite, reliable, prack("4 1 INVITE")}, 481, true},
		{"a PRACK of another response", "", []line{invite, reliable, prack("5 1 INVITE")}, 481, false},
		{"location that is claimed", "pc_MCPTT_Location=true", []line{message}, 415, true},
		{"location that is not", "", []line{message}, 415, false},
		{"a malformed body", "pc_MCPTT_Location=true", []line{request(false, "m", "1 MESSAGE", "5", location[:len(location)-5])}, 400, false},
		{"the NOTIFY of a fetch", "", []line{fetch, fetch.answer(200, ""), notify("1")}, 481, true},
		{"a NOTIFY after the last", "", []line{fetch, fetch.answer(200, ""), notify("1"), notify("1").answer(200, ""), notify("2")}, 481, false},
		{"a subscription that the client has dropped", "", []line{subscribe, subscribe.answer(200, ""), notify("1")}, 481, false},
	} {
		k := dialogue{exchange: accepted(t, strings.Fields(c.set)...)}
		k.say(request(true, "c", "1 ACK", "1 2", ""))
		k.say(c.lines...)
		refusal := k.say(c.lines[len(c.lines)-1].answer(c.status, ""))
		if _, atFault := refusal.Context.Values["groundless-refusal"]; atFault != c.atFault {
			t.Errorf("%d to %s: at fault is %t", c.status, c.name, atFault)
		}
	}
}

func TestOnlyRefreshesThatEachFollowALongGrantAtOnceAreAStorm(t *testing.T) {
	for _, c := range []struct {
		granted string
		pause   time.Duration
		want    int
	}{{"3600", 0, 1}, {"3600", time.Minute, 0}, {"1", 0, 0}} {
		k, got := dialogue{exchange: accepted(t)}, 0
		k.say(request(true, "r", "1 REGISTER", "5", ""))
		for n := range 9 {
			publish := request(true, "p", fmt.Sprint(n+1, " PUBLISH"), "5", fmt.Sprint("Event: poc-settings\nSIP-If-Match: t", n))
			got += len(k.say(publish).Noticed)
			k.say(publish.answer(200, fmt.Sprint("Expires: ", c.granted, "\nSIP-ETag: t", n+1)))
			k.now += c.pause
		}
		if got != c.want {
			t.Errorf("%+v: got %d findings", c, got)
		}
	}
}

func TestCopiesOfAFloorMessageAreHeldToThePIXIT(t *testing.T) {
	for _, c := range []struct {
		name, set, message string
		gap                time.Duration
		copies             int
		want               verdict.Severity
	}{
		{"on time", "ue_t101=2s", floor.Request, 2 * time.Second, 9, ""},
		{"the first held up", "ue_t101=2s", floor.Request, time.Second, 2, ""},
		{"doubled by the capture", "ue_t101=2s", floor.Request, time.Millisecond, 3, ""},
		{"hasty", "ue_t101=2s", floor.Request, 100 * time.Millisecond, 2, verdict.Failure},
		{"no timer given", "", floor.Request, 100 * time.Millisecond, 3, ""},
		{"up to the limit", "ue_c100=3", floor.Release, time.Second, 3, ""},
		{"one more", "ue_c100=3", floor.Release, time.Second, 4, verdict.Warning},
		{"endless", "ue_c100=3", floor.Release, time.Second, 9, verdict.Warning + verdict.Failure},
		{"no counter given", "", floor.Release, time.Second, 9, ""},
	} {
		e, got := accepted(t, strings.Fields(c.set)...), verdict.Severity("")
		data, _ := floor.Build(2, []floor.Line{{Name: floor.MCPT, Value: c.message}})
		for n := range c.copies {
			for _, f := range e.packet(true, clientSpeech+2, networkSpeech+2, time.Duration(n)*c.gap, data).Noticed {
				got += f.Severity
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
