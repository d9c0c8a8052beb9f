package media

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

// description has those lines, with | between them, after the session's.
func description(t *testing.T, lines string) *field.Node {
	t.Helper()
	text := "v=0|o=- 1 1 IN IP4 127.0.0.1|s=-|c=IN IP4 127.0.0.1|t=0 0|" + lines + "|"
	m := scan.Body([]byte(strings.ReplaceAll(text, "|", "\r\n")), "application/sdp", scan.Options{})
	if m.Faults != nil {
		t.Fatal(m.Faults)
	}
	return m.First("body/sdp")
}

const (
	wideband    = "m=audio 9000 RTP/AVP 104|a=rtpmap:104 AMR-WB/16000"
	twoWideband = "m=audio 9000 RTP/AVP 105 104|a=rtpmap:104 AMR-WB/16000|a=rtpmap:105 amr-wb/16000/1"
	floorStream = "|m=application 9002 udp MCPTT"
)

func TestAnOfferOfSpeechIsAnswered(t *testing.T) {
	// The answer's formats, options and directions. With no want, the offer is not acceptable.
	essence := regexp.MustCompile(`m=audio 0|AVP \d+|octet-align=1|mode-set=[\d,]+|crc|a=(sendrecv|sendonly|recvonly|inactive)`)
	for name, c := range map[string]struct{ offer, want string }{
		"plain":                 {wideband, "AVP 104"},
		"a mode-set":            {wideband + "|a=fmtp:104 mode-set=0,1; crc=0", "AVP 104 mode-set=0,1"},
		"an impossible mode":    {wideband + "|a=fmtp:104 mode-set=0,9", ""},
		"CRCs":                  {wideband + "|a=fmtp:104 crc=1", ""},
		"robust sorting":        {wideband + "|a=fmtp:104 robust-sorting=1", ""},
		"interleaving":          {wideband + "|a=fmtp:104 interleaving=4", ""},
		"two channels":          {wideband + "/2", ""},
		"the preferred of two":  {twoWideband + "|a=fmtp:105 octet-align=1|a=fmtp:104 mode-set=2", "AVP 105 octet-align=1"},
		"the usable one of two": {twoWideband + "|a=fmtp:105 octet-align=1;crc=1|a=fmtp:104 mode-set=2", "AVP 104 mode-set=2"},
		"another's options":     {"m=audio 9000 RTP/AVP 97 104|a=rtpmap:97 AMR/8000|a=fmtp:97 octet-align=1;mode-set=7|a=rtpmap:104 AMR-WB/16000", "AVP 104"},
		"only PCMU":             {"m=audio 9000 RTP/AVP 0", ""},
		"only EVS":              {"m=audio 9000 RTP/AVP 104|a=rtpmap:104 EVS/16000", ""},
		"not in the m= line":    {"m=audio 9000 RTP/AVP 0|a=rtpmap:104 AMR-WB/16000", ""},
		"in a second stream":    {"m=audio 8000 RTP/AVP 0|" + wideband, "m=audio 0 AVP 0 AVP 104"},
		"sendonly":              {wideband + "|a=sendonly" + floorStream, "AVP 104 a=recvonly"},
		"recvonly":              {wideband + "|a=recvonly", "AVP 104 a=sendonly"},
		"an inactive session":   {"a=inactive|" + wideband + floorStream, "AVP 104 a=inactive a=inactive"},
		"the stream's own way":  {"a=inactive|" + wideband + "|a=sendrecv", "AVP 104"},
	} {
		t.Run(name, func(t *testing.T) {
			offer := description(t, c.offer)
			got := strings.Join(essence.FindAllString(newRig(t).Answer(offer), -1), " ")
			if Acceptable(offer) != (c.want != "") || c.want != "" && got != c.want || c.want == "" && !strings.HasPrefix(got, "m=audio 0") {
				t.Errorf("acceptable: %t; answered with %q, want %q", Acceptable(offer), got, c.want)
			}
		})
	}
}

func TestOurSpeechFollowsTheClientsSDP(t *testing.T) {
	r := newRig(t)
	var sent []byte
	r.watch = func(p transport.Packet) { sent = p.Data }
	client := r.Floor
	talk := func(answer string) error {
		r.Learn(description(t, answer))
		r.Audio = client
		return r.Talk(true)
	}
	r.Offer(false)
	if err := talk(wideband + "|a=fmtp:104 mode-set=0,1"); err != nil {
		t.Fatal(err)
	}
	if mode := sent[12]&7<<1 | sent[13]>>7; sent[1]&0x7f != 104 || mode != 0 || !amrwb.Valid(sent[12:], false) {
		t.Errorf("sent %x, want payload type 104 and a frame of mode 0", sent)
	}
	ours := slices.Clone(sent)
	if ours[1] = 99; r.ReadSpeech(ours) == nil || r.ReadSpeech(sent) != nil || !strings.Contains(r.Offer(false), "RTP/AVP 99") {
		t.Error("the client's number has replaced ours")
	}
	if err := talk(wideband + "|a=sendonly"); err == nil || !strings.Contains(err.Error(), "a=sendonly") {
		t.Errorf("talking to a client that only sends gives %v", err)
	}
}

func TestALaterOfferKeepsTheTermsOfFloorControl(t *testing.T) {
	for offered, want := range map[string]string{
		"mc_priority=7;mc_granted;mc_implicit_request": "mc_priority=7",
		"mc_queueing": "mc_queueing",
	} {
		r := newRig(t)
		r.pool.pixit.Release = 14
		if first := r.Offer(true); !strings.Contains(first, "a=fmtp:MCPTT mc_queueing;mc_priority=5\r\n") {
			t.Errorf("the first offer is\n%s", first)
		}
		r.Answer(description(t, wideband+floorStream+"|a=fmtp:MCPTT "+offered))
		if later := r.Offer(true); !strings.Contains(later, "a=fmtp:MCPTT "+want+"\r\n") {
			t.Errorf("after %s the offer is\n%s", offered, later)
		}
	}
}

func TestWhatALaterReleaseAdds(t *testing.T) {
	for release, want := range map[int]struct{ location, floorSSRC bool }{14: {}, 18: {true, false}, 19: {true, true}} {
		r := newRig(t)
		r.pool.pixit.Release = release
		r.send("send-floor-taken", nil)
		if taken := r.out[0]; !strings.Contains(taken, "Permission-To-Request: 1") || strings.Contains(taken, "Location: 0") != want.location {
			t.Errorf("Release %d: %s", release, taken)
		}
		for _, text := range []string{r.Offer(true), r.Answer(description(t, wideband+floorStream))} {
			if regexp.MustCompile(`a=fmtp:MCPTT .*mc_floor_ssrc=\d+`).MatchString(text) != want.floorSSRC {
				t.Errorf("Release %d:\n%s", release, text)
			}
		}
	}
}

func TestACallWithoutFloorControlHasNoneOfItsOptions(t *testing.T) {
	r := newRig(t)
	r.PreEstablish()
	answer := r.Refer(description(t, wideband+floorStream+"|a=fmtp:MCPTT mc_no_floor_ctrl;mc_queueing;mc_priority=5"))
	if !strings.Contains(answer, "a=fmtp:MCPTT mc_no_floor_ctrl\r\n") {
		t.Error(answer)
	}
}
