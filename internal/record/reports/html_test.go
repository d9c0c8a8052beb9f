package reports

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

func at(start, end int, severity verdict.Severity) Finding {
	return Finding{Message: 1, Finding: verdict.Finding{Severity: severity, Span: field.Span{Start: start, End: end}}}
}

func TestTheOffendingBytesAreMarked(t *testing.T) {
	const floorRequest = "\x80\xcc\x00\x03\x00\x00\x00\x01MCPT\x00\x02\x05\x00"
	for _, test := range []struct {
		data     string
		findings []Finding
		want     string
	}{
		{"To: é b\r\nVia: c\r\n", []Finding{at(4, 6, verdict.Failure)}, "To: [fail é] b|Via: c|"},
		{"abcde", []Finding{at(2, 3, verdict.Failure), at(1, 4, verdict.Warning)}, "a[warn b][fail c][warn d]e|"},
		{"ab\r\ncd", []Finding{at(1, 5, verdict.Failure)}, "a[fail b]|[fail c]d|"},
		{"ab\ncd", []Finding{at(2, 3, verdict.Failure)}, `ab[fail \n]|cd|`},
		{"a\xff\x1b\u202eb", []Finding{at(1, 2, verdict.Failure)}, `a[fail \xff]\x1b\u202eb|`},
		{"ab", []Finding{at(1, 1, verdict.Failure)}, "a[fail b]|"},
		{"ab", []Finding{at(0, 0, verdict.Failure), at(-1, 1, verdict.Failure), at(2, 9, verdict.Failure), at(1, 0, verdict.Failure)}, "ab|"},
		{floorRequest, []Finding{at(14, 15, verdict.Failure)}, "0000  80 cc 00 03 00 00 00 01|0008  4d 43 50 54 00 02 [fail 05] 00|"},
	} {
		got := ""
		for _, line := range newContent(Message{Bytes: []byte(test.data)}, test.findings).lines() {
			for _, p := range line {
				if p.Severity != "" {
					p.Text = "[" + string(p.Severity) + " " + p.Text + "]"
				}
				got += p.Text
			}
			got += "|"
		}
		if got != test.want {
			t.Errorf("%q: got %s, want %s", test.data, got, test.want)
		}
	}
	page := written(t, Result{Cases: []Case{{Messages: []Message{{Bytes: []byte(floorRequest)}}}}}, htmlFile)
	if !regexp.MustCompile(`<td>MCPT<td>Floor Request.*Floor-Priority<td>5`).MatchString(page) {
		t.Error("the Floor Request is not decoded")
	}
}

// fill sets every plain string below a value, and gives each list and map an entry.
func fill(v reflect.Value, text string) {
	switch v.Kind() {
	case reflect.String:
		if v.Type().PkgPath() == "" {
			v.SetString(text)
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), text)
	case reflect.Slice:
		if v.Type() != reflect.TypeFor[[]byte]() && v.Type() != reflect.TypeFor[[]Packet]() {
			v.Set(reflect.MakeSlice(v.Type(), 1, 1))
			fill(v.Index(0), text)
		}
	case reflect.Map:
		entry := reflect.New(v.Type().Elem()).Elem()
		fill(entry, text)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.ValueOf(text), entry)
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() {
				fill(v.Field(i), text)
			}
		}
	default:
	}
}

func TestEveryStringOfAResultStaysText(t *testing.T) {
	var r Result
	fill(reflect.ValueOf(&r).Elem(), "javascript:\"'></title><script>\x00\x1b[2J\u202e\xff")
	c := &r.Cases[0]
	c.Findings[0].Message, c.Checks[0].Message = 1, 1
	c.Checks[0].Rows[0] = templates.RowResult{Result: templates.RowWarned, Span: field.Span{End: 30}}
	var console strings.Builder
	NewConsole(&console).CaseEnded(*c)
	NewConsole(&console).RunEnded(r, "")
	page := written(t, r, htmlFile)
	for name, text := range map[string]string{"console": console.String(), junitFile: written(t, r, junitFile), htmlFile: page} {
		if strings.ContainsAny(text, "\x00\x1b\u202e\ufffd") || !utf8.ValidString(text) || !strings.Contains(text, `\x00\x1b[2J\u202e\xff`) {
			t.Errorf("%s has control characters, or lacks their escapes:\n%q", name, text)
		}
	}
	if strings.Count(page, "<script>") != 1 || strings.Count(page, "</title>") != 1 || regexp.MustCompile(`href="[^#]`).MatchString(page) {
		t.Errorf("the text became markup:\n%s", page)
	}
}

func TestThePageMarksWhatLimitsItsEvidence(t *testing.T) {
	marks := []string{`id="partial"`, `id="changed"`, "a [tcp] #2", `value="unstable"`}
	r := Result{Setups: []evidence.Setup{{}}, Cases: []Case{{ID: "a", Status: Ran, Verdict: verdict.Pass}}}
	plain := written(t, r, htmlFile)
	r.Setups[0].Templates.Changed = []string{"own"}
	r.Cases = []Case{{ID: "b", Status: NotRun},
		{ID: "a", Variant: "tcp", Repeat: 1, Status: Ran, Verdict: verdict.Pass}, {ID: "a", Variant: "tcp", Repeat: 2, Status: Ran, Verdict: verdict.Fail},
		{ID: "a", Variant: "udp", Repeat: 1, Status: Ran, Verdict: verdict.Pass}}
	r.Summarise()
	marked := written(t, r, htmlFile)
	for _, mark := range marks {
		if strings.Contains(plain, mark) || !strings.Contains(marked, mark) {
			t.Errorf("%s is not in the marked page alone", mark)
		}
	}
	if junit := written(t, r, junitFile); !strings.Contains(junit, `name="a [tcp] #2"`) || !strings.Contains(junit, "verdicts: a [tcp]&#xA;") {
		t.Error(junit)
	}
}

func TestAFloodIsCutButNotItsFindings(t *testing.T) {
	f := at(0, 1, verdict.Failure)
	f.Message = 3000
	page := written(t, Result{Cases: []Case{{Messages: slices.Repeat([]Message{{Text: "x"}}, 5000), Findings: []Finding{f}}}}, htmlFile)
	if strings.Count(page, `<details class="message`) != maxRungs+1 || !strings.Contains(page, `id="c1-m3000"`) || !strings.Contains(page, "2000 messages not shown") {
		t.Errorf("%d messages are shown", strings.Count(page, `<details class="message`))
	}
}

func TestCaptureNamesAreSafeAndDistinct(t *testing.T) {
	var got []string
	cases := []Case{{ID: "../../a"}, {ID: "a.b", Variant: "tcp", Repeat: 2}, {ID: "x"}, {ID: "X"}, {ID: ".."}}
	for _, name := range captureNames(cases) {
		got = append(got, strings.TrimSuffix(strings.TrimPrefix(name, "captures/"), ".pcapng"))
	}
	if want := []string{"_.._a", "a.b_tcp_2", "x", "X_2", "_2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// BenchmarkWrite writes 150 cases, each of 20 messages with 200 rows judged.
func BenchmarkWrite(b *testing.B) {
	r := Result{Tables: evidence.Tables{"t": {Rows: slices.Repeat([]templates.RowInfo{{Path: "Contact/expires", Expected: "a number"}}, 100)}}}
	match := evidence.Match{Table: "t", Rows: slices.Repeat(evidence.Rows{{Result: templates.RowPassed, Span: field.Span{Start: 5, End: 30}}}, 100)}
	message := Message{Time: time.Now(), Text: strings.Repeat("Contact: <sip:ue@192.0.2.1:5060>;expires=600\r\n", 20)}
	for i := range 150 {
		r.Cases = append(r.Cases, Case{ID: fmt.Sprint(i), Messages: slices.Repeat([]Message{message}, 20),
			Checks: []Check{{Phase: Body, Message: 1, Match: match}, {Phase: Body, Message: 2, Match: match}}})
	}
	dir := b.TempDir()
	for b.Loop() {
		if err := Write(dir, r); err != nil {
			b.Fatal(err)
		}
	}
}
