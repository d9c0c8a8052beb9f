package check

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket/layers"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/mikey"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/secrtp"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/keys"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/capturetest"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/amrwb"
)

func mcpttInfo(content string) string {
	return `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` + content + `</mcptt-Params></mcpttinfo>`
}

// parts returns the last lines of a message with these media types and bodies.
func parts(typesAndBodies ...string) []string {
	lines := []string{"Content-Type: multipart/mixed;boundary=b", ""}
	for part := range slices.Chunk(typesAndBodies, 2) {
		lines = append(lines, "--b", "Content-Type: "+part[0], "", part[1])
	}
	return append(lines, "--b--")
}

func TestProtectionFailsOnlyWhatTheCaptureProves(t *testing.T) {
	type frames = [][]byte
	const (
		info     = "application/vnd.3gpp.mcptt-info+xml"
		clientID = "body/mcptt-info/mcptt-client-id"
		request  = "\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x0d\x02\x80\x00"
	)
	p := newChecker(t, settings.Sources{}).PIXIT
	csk, missed := mikey.NewKey(mikey.CSK), mikey.NewKey(mikey.CSK)
	const id = `<mcptt-client-id type="Normal"><mcpttString>urn:uuid:3f1c2a6e-5b7d-4c8e-9a10-2b3c4d5e6f70</mcpttString></mcptt-client-id>`
	token := mcpttInfo(`<mcptt-access-token type="Normal"><mcpttString>token</mcpttString></mcptt-access-token>` + id)
	publish := func(lines ...string) []byte {
		return up("PUBLISH sip:server@example.test", "1 PUBLISH", append([]string{untagged, "Event: poc-settings"}, lines...)...)
	}
	upload := func(secret string, k mikey.Key) []byte {
		network, when := *p, time.Now()
		network.Keys.Secret = secret
		user, err := keys.Live(&network).User(p.UserA, when)
		if err != nil {
			t.Fatal(err)
		}
		message, err := user.Send(k, mikey.Envelope{To: p.Keys.Server, Time: when})
		if err != nil {
			t.Fatal(err)
		}
		return publish(parts(info, token, "application/mikey", base64.StdEncoding.EncodeToString(message))...)
	}
	ours, foreign := upload(p.Keys.Secret, csk), upload("another network's", csk)
	number := 1
	under := func(k, secretOf mikey.Key) []byte {
		number++
		body, err := xmlsec.Derive(secretOf.Secret, uint32(k.ID), p.UserA).
			Encrypt([]byte(mcpttInfo(id)))
		if err != nil {
			t.Fatal(err)
		}
		return up("MESSAGE sip:server@example.test", fmt.Sprint(number, " MESSAGE"), append([]string{untagged}, parts(info, string(body))...)...)
	}
	srtcp, err := secrtp.New(missed.FloorControl(), missed.FloorControl()).Seal([]byte(request))
	if err != nil {
		t.Fatal(err)
	}
	unsigned := up("MESSAGE sip:server@example.test", "1 MESSAGE", append([]string{untagged, route}, parts(info, mcpttInfo(""))...)...)
	refer := up("REFER sip:server@example.test", "1 REFER", append([]string{untagged, route, "Refer-To: <cid:l@ue>"}, parts("application/resource-lists+xml\r\nContent-ID: <l@ue>",
		`<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="`+
			xmlsec.Derive(csk.Secret, uint32(csk.ID), p.UserA).EncryptURI("sip:g@example.test")+`"/></list></resource-lists>`)...)...)
	registered := func(n, nonce string) frames { return frames{register(n, nonce), down(ok, n+" REGISTER", self)} }

	audio := func(host string, port int) string {
		return fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 %s\r\ns=-\r\nc=IN IP4 %[1]s\r\nt=0 0\r\nm=audio %d RTP/AVP 99\r\na=rtpmap:99 AMR-WB/16000\r\n", host, port)
	}
	talk := func(kind string, payloads ...[]byte) frames {
		call := frames{
			up("INVITE sip:server@example.test", "1 INVITE", append([]string{untagged, route}, parts("application/sdp", audio("192.0.2.7", 6004), info,
				mcpttInfo(`<session-type>`+kind+`</session-type><mcptt-request-uri type="Normal"><mcpttURI>sip:g@example.test</mcpttURI></mcptt-request-uri>`))...)...),
			down(ok, "1 INVITE", parts("application/sdp", audio("192.0.2.1", 7004))...),
		}
		for _, payload := range payloads {
			call = append(call, capturetest.UDP("192.0.2.7:6004", "192.0.2.1:7004", "\x80\x63\x00\x01\x00\x00\x00\x01\x00\x00\x00\x01"+string(payload)))
		}
		return call
	}
	speech, ciphertext := amrwb.BlankFrame(false, amrwb.AnyMode), []byte(strings.Repeat("\xa7", 57))

	tlsRegister := func(n, response string, lines ...string) string {
		return sip("REGISTER sip:example.test", n+" REGISTER", append(lines, self, "Security-Client: tls",
			`Authorization: Digest username="ue", realm="r", uri="sip:example.test", nonce="n", response="`+response+`"`)...)
	}
	agreed := func(server string, next []byte) frames {
		return frames{
			capturetest.UDP(ue, pcscf, tlsRegister("1", "")),
			down("SIP/2.0 401 Unauthorized", "1 REGISTER", self, `WWW-Authenticate: Digest realm="r", nonce="n"`, "Security-Server: "+server), next,
		}
	}
	answered := capturetest.UDP(ue, pcscf, tlsRegister("2", "00"))

	for name, test := range map[string]struct {
		items      string
		frames     frames
		path, want string // the gravest finding at the path, in any message, but for one about the time
	}{
		"no CSK":                               {"pc_csk=true", append(registered("1", ""), publish(parts(info, token)...)), "body/mikey", "fail"},
		"no CSK, and no claim of one":          {"", append(registered("1", ""), publish(parts(info, token)...)), "body/mikey", ""},
		"a CSK from before the capture":        {"pc_csk=true", frames{publish(parts(info, token)...)}, "body/mikey", ""},
		"a CSK from before a re-registration":  {"pc_csk=true", append(registered("7", "n"), publish(parts(info, token)...)), "body/mikey", ""},
		"another KMS":                          {"pc_csk=true", frames{foreign}, "body/mikey", ""},
		"another KMS than the PIXIT's":         {"pc_csk=true ss_kms_secret=stated", frames{foreign}, "body/mikey", "warn"},
		"another purpose under another KMS":    {"pc_csk=true", frames{upload("another network's", mikey.NewKey(mikey.PCK))}, "body/mikey", "fail"},
		"unsigned under another KMS":           {"pc_xml_signatures=true", frames{foreign, unsigned}, "body/signed", "fail"},
		"unsigned before any CSK":              {"pc_xml_signatures=true", frames{unsigned}, "body/signed", ""},
		"XML under a wrong key":                {"pc_csk=true", frames{ours, under(csk, csk), under(csk, missed)}, clientID, "fail"},
		"XML under a CSK that was missed":      {"pc_csk=true", frames{ours, under(csk, csk), under(missed, missed)}, clientID, ""},
		"XML under another KMS":                {"pc_csk=true", frames{foreign, under(csk, csk)}, clientID, ""},
		"a REFER under another KMS":            {"pc_csk=true", frames{foreign, refer}, "referred", ""},
		"floor control in the clear":           {"pc_srtcp=true", frames{foreign, invite, answer, control(request)}, "MCPT", "fail"},
		"floor control with no CSK":            {"pc_srtcp=true", frames{invite, answer, control(request)}, "MCPT", ""},
		"SRTCP under a CSK that was missed":    {"pc_srtcp=true", frames{ours, invite, answer, control(string(srtcp))}, "MCPT", ""},
		"speech in the clear":                  {"pc_srtp=true", talk("prearranged", speech, speech, speech, speech, speech), "RTP", "fail"},
		"SRTP that looks like speech at times": {"pc_srtp=true", talk("prearranged", speech, speech, speech, ciphertext, speech, speech), "RTP", ""},
		"a private call with no key":           {"pc_srtp=true", talk("private", speech, speech, speech, speech, speech), "RTP", ""},
		"TLS agreed and not used":              {"", agreed("tls;q=0.1", answered), "TLS", "fail"},
		"a Route past the PIXIT's TLS port":    {"ss_security=tls ss_tls_port=5061", append(registered("1", ""), up("INVITE sip:server@example.test", "1 INVITE", untagged, "Route: <sip:192.0.2.1:7000;lr>")), "Route", "fail"},
		"a Route with no TLS port known":       {"ss_security=tls", append(registered("1", ""), up("INVITE sip:server@example.test", "1 INVITE", untagged, "Route: <sip:192.0.2.1:7000;lr>")), "Route", ""},
		"TLS among other mechanisms":           {"", agreed("tls;q=0.1, digest;q=0.5", answered), "TLS", ""},
		"a fresh start after TLS was agreed":   {"ss_security=tls", agreed("tls", capturetest.UDP(ue, pcscf, tlsRegister("1", "00", "Call-ID: d"))), "TLS", ""},
		"SIP that a tool took out of TLS":      {"ss_security=tls", agreed("tls", capturetest.TCP(ue, "192.0.2.1:5061", layers.TCP{Seq: 1, ACK: true}, tlsRegister("2", "00"))), "TLS", ""},
	} {
		t.Run(name, func(t *testing.T) {
			results, _ := judged(t, newChecker(t, settings.Sources{Sets: strings.Fields(test.items)}), capturetest.File(t, layers.LinkTypeRaw, test.frames...))
			got := ""
			for _, r := range results {
				for _, f := range r.Findings {
					if f.Path == test.path && f.Reference != "RFC 3830 5.4" && got != "fail" {
						got = string(f.Severity)
					}
				}
			}
			if len(results) == 0 || got != test.want {
				t.Errorf("%d messages have %q at %s, want %q", len(results), got, test.path, test.want)
			}
		})
	}
}
