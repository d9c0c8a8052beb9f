package testcases_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// sign is how a habit shows in the record of a case.
type sign struct {
	id    string
	shows func([]reports.Message) bool
	// timed is true of a delay, which a busy machine may cause without the habit too.
	timed bool
	// set has the PIXIT items that give the habit its occasion.
	set []string
}

func (s sign) orByDelay() sign {
	s.timed = true
	return s
}

func (s sign) with(item string) sign {
	s.set = []string{"--set", item}
	return s
}

// sends looks for a pattern in the client's messages. Each is given as
// "<transport summary octets-in-hex> text".
func sends(id, pattern string) sign {
	return sign{id: id, shows: func(messages []reports.Message) bool {
		var all strings.Builder
		for _, m := range messages {
			if m.Direction == reports.FromClient {
				fmt.Fprintf(&all, "<%s %s %x> %s\n", m.Transport, m.Summary, m.Bytes, m.Text)
			}
		}
		return regexp.MustCompile(pattern).MatchString(all.String())
	}}
}

// putsOff looks for a message of the client's that comes well after the network's last of a kind.
func putsOff(id, cause, effect string) sign {
	return sign{id: id, timed: true, shows: func(messages []reports.Message) bool {
		var since time.Time
		for _, m := range messages {
			if m.Direction != reports.FromClient && strings.HasPrefix(m.Summary, cause) {
				since = m.Time
			} else if m.Direction == reports.FromClient && strings.HasPrefix(m.Summary, effect) && !since.IsZero() && m.Time.Sub(since) > 20*time.Millisecond {
				return true
			}
		}
		return false
	}}
}

// repeats looks for a value that is the same in two of the client's requests of a method.
func repeats(method, pattern string) func([]reports.Message) bool {
	return func(messages []reports.Message) bool {
		seen := map[string]string{}
		for _, m := range messages {
			if m.Direction == reports.FromClient && m.Summary == method {
				value := regexp.MustCompile(pattern).FindString(m.Text)
				if earlier, found := seen[value]; found && value != "" && earlier != m.Text {
					return true
				}
				seen[value] = m.Text
			}
		}
		return false
	}
}

func speaksFromAnotherPort(messages []reports.Message) bool {
	return slices.ContainsFunc(messages, func(speech reports.Message) bool {
		offered := fmt.Sprint(speech.From)
		offered = "m=audio " + offered[strings.LastIndex(offered, ":")+1:]
		return speech.Direction == reports.FromClient && speech.Summary == "RTP" &&
			!slices.ContainsFunc(messages, func(m reports.Message) bool { return strings.Contains(m.Text, offered) })
	})
}

func signs() map[string]sign {
	const call, talk = "invite.emergency-alert", "floor.talk"
	return map[string]sign{
		"asymmetric-rtp":         {id: talk, shows: speaksFromAnotherPort},
		"bare-to":                sends(call, `\nTo: sip:\S+\r\nCall-ID: \S+\r\nCSeq: 1 INVITE`),
		"bare-xml":               sends(call, `\r\n\r\n<mcpttinfo [^>]+><`),
		"comfort-noise":          sends(talk, `RTP \w{24}f4c0`),
		"compact-names":          sends(call, `\nv: SIP`),
		"crlf-pings":             sends(call, `<UDP keep-alive`),
		"default-floor-priority": sends(talk, `Floor Request; sender: \d+; Floor-Indicator`),
		"display-names":          sends(call, `From: "Unit`),
		"double-floor-ack":       sends("floor.ack", `Floor Ack \w*4d435054\w*4d435054|(Floor Ack \w+> .*\n<UDP ){3}`),
		"early-floor-request":    sends("floor.implicit-request", `<UDP Floor Request`).orByDelay(),
		"expires-in-contact":     sends(call, `;expires=600000`),
		"extra-part":             sends(call, `handling=optional`),
		"folded-lines":           sends(call, `\r\n\t;\+g`),
		"further-attributes":     sends(call, `a=rtcp:`),
		"further-codecs":         sends(call, `RTP/AVP 0 120 97 121`),
		"further-feature-tags":   sends(call, `icsi.mcdata,urn`),
		"further-headers":        sends(call, `User-Agent: `),
		"high-cseq":              sends(call, `CSeq: \d{10} `),
		"joined-lists":           sends(call, `Route: <\S+>, <`),
		"large-over-tcp":         sends(call, `<TCP INVITE`),
		"late-ack":               putsOff(call, "200", "ACK"),
		"lower-case-names":       sends(call, `\ncall-id: `),
		"mcptt-info-last":        sends(call, `</location-info>\s+--\S+\s+Content-Type: \S+mcptt-info`),
		"media-level-address":    sends(call, `i=speech\r\nc=`),
		"multipart-preamble":     sends(call, `--\r\nThat was the last`),
		"named-refresher":        sends(call, `Min-SE: 90`),
		"named-transport":        sends(call, `;transport=udp;lr`),
		"new-register-tags":      {id: call, shows: func(m []reports.Message) bool { return !repeats("REGISTER", `;tag=\w+`)(m) }},
		"numeric-booleans":       sends(call, `<mcpttBoolean>1<`),
		"one-publish-call-id":    {id: "settings.update", shows: repeats("PUBLISH", `Call-ID: \S+`)},
		"options-pings":          sends(call, `<UDP OPTIONS`),
		"other-services":         sends(call, `mcvideo-info\+xml`),
		"outbound":               sends(call, `;reg-id=1`),
		"own-reason-phrases":     sends("incoming.group", `200 Réponse`),
		"padded-length":          sends(call, `Content-Length:   +0`),
		"part-lengths":           sends(call, `--\S+\r\nContent-Type: application/sdp\r\nContent-Length`),
		"quoted-boundary":        sends(call, `boundary="`),
		"refresh-by-invite":      sends("call.refresh", `CSeq: 2 INVITE`),
		"reg-event":              sends(call, `Event: reg`),
		"release-cause":          sends(call, `Reason: Q.850`),
		"slow-answer":            putsOff("incoming.group", "INVITE", "200"),
		"slow-fetch":             putsOff("config.priority", "NOTIFY", "GET"),
		"sorted-headers":         sends(call, `Via: .*\r\n\r\n`),
		"spaced-parameters":      sends(call, ` ; tag = `),
		"split-lists":            sends(call, `Accept: \S+\r\nAccept: `),
		"terse-codec":            sends(call, `amr-wb/16000\r`),
		"tight-digest":           sends(call, `",realm="`),
		"trying":                 sends("incoming.group", `100 Trying`),
		"unacknowledged-release": sends(talk, `Floor Release 84cc`),
		"upper-case-parameters":  sends(call, `;BRANCH=`),
		"via-keep":               sends(call, `;keep`),
		"word-call-id":           sends(call, `Call-ID: Ab\(`),
		"wrapping-sequence":      sends(talk, `RTP 80..fffe`),
		"xml-apostrophes":        sends(call, `type='Normal'`),
		"xml-charset":            sends(call, `\+xml;charset=`),
		"xml-comments":           sends(call, `<!--`),
		"xml-prefixes":           sends(call, `<ns0:mcpttinfo`),
		"xml-references":         sends(call, `&#64;`),

		"associated-identity":   sends(call, `P-Preferred-Identity: <tel:`).with("ss_implicit_identities=tel:+15550177"),
		"remove-old-contact":    sends(call, `<sip:former@\S+>;expires=0`),
		"repeat-digest":         {id: "register.deregister", shows: repeats("REGISTER", `nc=\w+`)},
		"follow-folders":        sends("config.priority", `<entry uri="[^"]*/"`),
		"group-without-members": sends("signin.start-up", `POST \S*byGroupID`),
		"long-session":          sends("incoming.group", `SIP/2.0 422`),
		"release-after-deny":    sends("floor.deny", `Floor Request.*\n<UDP Floor Release`),
		"renumber-payload":      sends("incoming.group", `m=audio \d+ RTP/AVP 1\d\d`),
		"try-silent-sign-in":    sends("signin.start-up", `prompt=none`),
	}
}

func TestEveryHabitChangesSomething(t *testing.T) {
	t.Parallel()
	var names []string
	for _, habit := range refclient.Habits() {
		// No record has the RTCP port, or the order across ports, so the client's own TestHabitsInRTCP shows these.
		if !slices.Contains([]string{"sender-reports", "media-keep-alives", "release-on-leaving"}, habit.Name) {
			names = append(names, habit.Name)
		}
	}
	var plain sync.Map // the messages of each case without habits
	eachAtOnce(t, 6, names, func(t *testing.T, i int) {
		s, known := signs()[names[i]]
		if !known {
			t.Fatal("signs does not say how this habit shows")
		}
		run := clitest.Run(t, append([]string{s.id, "--strict", "--set", "ref_habits=" + names[i]}, s.set...)...)
		if run.Status != 0 || !s.shows(run.Cases[0].Messages) {
			t.Errorf("the habit does not show, or %s does not pass:\n%s", s.id, run.Output)
		}
		args := append([]string{s.id}, s.set...)
		without, found := plain.Load(fmt.Sprint(args))
		if !found {
			without = clitest.Run(t, args...).Cases[0].Messages
			plain.Store(fmt.Sprint(args), without)
		}
		if !s.timed && s.shows(without.([]reports.Message)) {
			t.Errorf("%s shows the same without the habit", s.id)
		}
	})
}
