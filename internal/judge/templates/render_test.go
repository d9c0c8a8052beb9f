package templates_test

import (
	"bytes"
	"io"
	"mime"
	mimeparts "mime/multipart"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

const sendTemplates = `
id: lab-send
headers: |
  From: <${px_MCPTT_Server_A_URI}>;tag=${tag}
  Require: ${timer?}
  Security-Server: ${tag};alg=${alg?};q=${q}
parts:
  - {type: application/sdp, if: sdp, text: "${sdp}"}
  - {use: lab-parts}
---
id: lab-parts
parts:
  - type: application/a+xml
    if: name
    headers: "Content-Disposition: render"
    text: |
      <a n="${name}">
        <b>${item?}</b>
      </a>
  - {type: text/plain, if: note, text: "${note}"}
`

type values = map[string][]string

func TestRender(t *testing.T) {
	set, err := loadYAML(t, sendTemplates)
	if err != nil {
		t.Fatal(err)
	}
	const from = "From: <sip:pf@ptt.fire.example>;tag=x\n"
	for name, c := range map[string]struct {
		values values
		want   string
	}{
		"no body":   {values{"timer": {""}}, from},
		"zipped":    {values{"alg": {"a", "b"}, "q": {"1", "0"}}, from + "Security-Server: x;alg=a;q=1\nSecurity-Server: x;alg=b;q=0\n"},
		"one part":  {values{"sdp": {"v=0\r\ns=<\n"}}, from + "Content-Type: application/sdp\nv=0\r\ns=<\r\n"},
		"XML":       {values{"name": {`"<&`}, "item": {"1", "${tag}"}}, from + "Content-Type: application/a+xml\nContent-Disposition: render\n<a n=\"&#34;&lt;&amp;\">\r\n  <b>1</b>\r\n  <b>${tag}</b>\r\n</a>\r\n"},
		"missing":   {values{"alg": {"a"}}, "lab.yaml:6: ${q} has no value"},
		"uneven":    {values{"alg": {"a", "b"}, "q": {"1", "2", "3"}}, "${q} has 3 entries, but another value in the line has 2"},
		"injection": {values{"timer": {"a\r\nVia: b"}}, from + "Require: a  Via: b\n"},
	} {
		c.values["tag"] = []string{"x"}
		r, err := set.Render("lab-send", brigade(t), c.values)
		var got strings.Builder
		for _, h := range r.Headers {
			got.WriteString(h.Name + ": " + h.Value + "\n")
		}
		got.Write(r.Body)
		if err == nil && got.String() != c.want || err != nil && !strings.HasSuffix(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v; want %q", name, got.String(), err, c.want)
		}
	}
}

func TestRenderMultipart(t *testing.T) {
	set, err := loadYAML(t, sendTemplates)
	if err != nil {
		t.Fatal(err)
	}
	const sdp, xml, note = "v=0\r\n", "<a n=\"n\">\r\n</a>\r\n", "a\r\n--mcptt-ss-1\r\nb"
	for order, want := range map[string][]string{"": {sdp, xml, note}, "reversed": {sdp, note, xml}} {
		r, err := set.Render("lab-send", brigade(t), values{"tag": {"x"}, "sdp": {sdp}, "name": {"n"}, "note": {note}, "part-order": {order}})
		if err != nil {
			t.Fatal(err)
		}
		if got := readParts(t, r); !slices.Equal(got, want) {
			t.Errorf("order %q: parts %q, want %q", order, got, want)
		}
	}
}

// readParts uses the standard library's reader, which we did not write.
func readParts(t *testing.T, r templates.Rendered) (contents []string) {
	t.Helper()
	mediaType, params, err := mime.ParseMediaType(r.Headers[len(r.Headers)-1].Value)
	if err != nil || mediaType != "multipart/mixed" {
		t.Fatalf("Content-Type %s: %v", mediaType, err)
	}
	reader := mimeparts.NewReader(bytes.NewReader(r.Body), params["boundary"])
	for {
		part, err := reader.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a cut-off body
			return contents
		} else if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(part)
		if err != nil {
			t.Fatal(err)
		}
		contents = append(contents, string(content))
	}
}
