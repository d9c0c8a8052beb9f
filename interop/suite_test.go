//go:build interop

package interop

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/netip"
	"net/textproto"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/sharedtest"
)

// suiteCapture is the captures of a run in one file, a pcapng section for each case.
type suiteCapture struct {
	path  string
	cases []reports.Case
}

func captureOf(t *testing.T, run clitest.Outcome) suiteCapture {
	t.Helper()
	all := suiteCapture{path: filepath.Join(t.TempDir(), "suite.pcapng")}
	var sections []byte
	for _, c := range run.Cases {
		if c.Capture == "" {
			t.Fatalf("%s has no capture", c.ID)
		}
		section, err := os.ReadFile(filepath.Join(run.Dir, c.Capture))
		if err != nil {
			t.Fatal(err)
		}
		sections, all.cases = append(sections, section...), append(all.cases, c)
	}
	if err := os.WriteFile(all.path, sections, 0o600); err != nil {
		t.Fatal(err)
	}
	return all
}

// frame is some fields of a frame, and the case that it is from.
type frame struct{ id, fields string }

func (s suiteCapture) frames(t *testing.T, filter string, fields ...string) []frame {
	t.Helper()
	var frames []frame
	for _, line := range dissected(t, s.path, filter, append([]string{"frame.section_number"}, fields...)...) {
		number, rest, _ := strings.Cut(line, " ")
		section, err := strconv.Atoi(number)
		if err != nil {
			t.Fatalf("tshark gave no section number in %.80q", line)
		}
		frames = append(frames, frame{s.cases[section-1].ID, strings.TrimSpace(rest)})
	}
	return frames
}

const faulty = `_ws.malformed || _ws.expert.group == "Malformed" || _ws.expert.severity == "Error" || xml.closing_unopened_tag || xml.unrecognized_text`

func TestWiresharkFindsAMalformedMessage(t *testing.T) {
	const head = "MESSAGE sip:a@example.test SIP/2.0\r\nCSeq: 1 MESSAGE\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n"
	from, to := netip.MustParseAddrPort("192.0.2.1:5060"), netip.MustParseAddrPort("192.0.2.2:5060")
	run := clitest.Outcome{Dir: t.TempDir()}
	for id, media := range map[string]string{"sound": "m=audio 9 RTP/AVP 0\r\n", "spoilt": "audio 9 RTP/AVP 0\r\n"} {
		run.Cases = append(run.Cases, reports.Case{ID: id, Capture: "captures/" + id + ".pcapng", Packets: []reports.Packet{
			{Time: time.Unix(1, 0), From: from, To: to, Data: []byte(head + media)},
		}})
	}
	if err := reports.Write(run.Dir, run.Result); err != nil {
		t.Fatal(err)
	}
	if got := captureOf(t, run).frames(t, faulty); !slices.Equal(got, []frame{{id: "spoilt"}}) {
		t.Errorf("the faulty frames are %v", got)
	}
}

// TestDefaultSuiteOnTheWire has other people's tools read all that the
// simulator and the reference client send each other.
func TestDefaultSuiteOnTheWire(t *testing.T) {
	t.Parallel()
	run := clitest.Run(t)
	if run.Status != 0 {
		t.Errorf("the default suite has the verdict %s:\n%s", run.Verdict, run.Output)
	}
	capture := captureOf(t, run)
	sip := capture.frames(t, "sip", "udp.payload", "tcp.payload")

	t.Run("tshark", func(t *testing.T) {
		for _, f := range capture.frames(t, faulty, "_ws.col.Info", "_ws.expert.message") {
			t.Errorf("%s: %s", f.id, f.fields)
		}
		// What Wireshark does not take for SIP, it does not check.
		unread := map[string]int{}
		for _, c := range run.Cases {
			for _, m := range c.Messages {
				if line, _, _ := strings.Cut(m.Text, "\r\n"); strings.HasPrefix(line, "SIP/2.0 ") || strings.HasSuffix(line, " SIP/2.0") {
					unread[c.ID]++
				}
			}
		}
		for _, f := range sip {
			unread[f.id]--
		}
		for id, count := range unread {
			if count != 0 {
				t.Errorf("%s: the SIP messages of the result and of Wireshark differ in number by %d", id, count)
			}
		}
		t.Logf("%d SIP messages in %d cases", len(sip), len(run.Cases))
	})
	t.Run("xmllint", func(t *testing.T) { validateBodies(t, sip) })
}

func validateBodies(t *testing.T, sip []frame) {
	schema := sharedtest.Path(t, "spec/xsd/all.xsd")
	types := []string{"application/vnd.3gpp.mcptt-info+xml", "application/vnd.3gpp.mcptt-location-info+xml"}
	var documents [][]byte
	var sources []string
	for _, f := range sip {
		raw, notHex := hex.DecodeString(f.fields)
		text := textproto.NewReader(bufio.NewReader(bytes.NewReader(raw)))
		start, noStart := text.ReadLine()
		headers, badHeaders := text.ReadMIMEHeader()
		badBody := eachPart(headers, text.R, func(mediaType string, content []byte) {
			if slices.Contains(types, mediaType) {
				documents, sources = append(documents, content), append(sources, f.id+": "+start)
			}
		})
		if err := errors.Join(notHex, noStart, badHeaders, badBody); err != nil {
			t.Errorf("%s: %s: %v", f.id, start, err)
		}
	}
	for _, kind := range []string{"<mcpttinfo", "<Configuration", "<Request", "<Report"} {
		if !slices.ContainsFunc(documents, func(d []byte) bool { return bytes.Contains(d, []byte(kind)) }) {
			t.Errorf("no body with %s> was found", kind)
		}
	}
	invalid := []byte(`<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0"><Request/></location-info>`)
	rejected := xmllintRejects(t, append(documents, invalid), "--schema", schema)
	if !rejected[len(documents)] {
		t.Fatal("xmllint accepts a Request that has no RequestId")
	}
	for i, document := range documents {
		if rejected[i] {
			t.Errorf("%s has a body that is not valid:\n%s", sources[i], document)
		}
	}
	t.Logf("%d bodies", len(documents))
}

// eachPart reads a body with the standard library, and not with our scanner.
func eachPart(headers textproto.MIMEHeader, body io.Reader, visit func(mediaType string, content []byte)) error {
	mediaType, params, _ := mime.ParseMediaType(headers.Get("Content-Type")) // there may be no body
	if !strings.HasPrefix(mediaType, "multipart/") {
		content, err := io.ReadAll(body)
		visit(mediaType, content)
		return err
	}
	for parts := multipart.NewReader(body, params["boundary"]); ; {
		part, err := parts.NextRawPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means a body that was cut short
			return nil
		}
		if err == nil {
			err = eachPart(part.Header, part, visit)
		}
		if err != nil {
			return fmt.Errorf("multipart: %w", err)
		}
	}
}
