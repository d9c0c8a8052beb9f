package sipuri

import (
	"reflect"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]URI{
		"SIP:a%20b:pw@Example.com.:5061;lr;x=%41?h=%3C&e=": {
			Scheme: "sip", User: "a b", Password: "pw", Host: "Example.com.", Port: 5061,
			Params: []Param{{"lr", ""}, {"x", "A"}}, Headers: []Param{{"h", "<"}, {"e", ""}},
		},
		"sips:[2001:db8::1]:5":  {Scheme: "sips", Host: "2001:db8::1", Port: 5},
		"sip:a;b=c?d@192.0.2.1": {Scheme: "sip", User: "a;b=c?d", Host: "192.0.2.1"},
		"tel:+1-555":            {Scheme: "tel", Opaque: "+1-555"},
	} {
		if got, err := Parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("Parse(%q) = %+v, %v; want %+v", text, got, err, want)
		}
	}
}

func TestParseNamesTheDefect(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "scheme",
		"alice@example.com":                  "scheme",
		"<sip:a@b>":                          "scheme",
		"tel:":                               "nothing follows",
		"urn:a b":                            `" "`,
		"sip:":                               "host is empty",
		"sip:@b":                             "user",
		"sip:a b@c":                          "user",
		"sip:a%4@c":                          "hex",
		"sip:a@b@c":                          "host",
		"sip:a@b_c":                          "host",
		"sip:a@b..c":                         "label",
		"sip:a@1.2.3.999":                    "IPv4",
		"sip:a@2001:db8::1":                  "brackets",
		"sip:a@[192.0.2.1]":                  "IPv6",
		"sip:a@b:65536":                      "port",
		"sip:a@b:":                           "port",
		"sip:a@b;":                           "empty",
		"sip:a@b;x=":                         "empty",
		"sip:a@b;lr;LR":                      "repeated",
		"sip:a@b;x=\"y\"":                    "parameter value",
		"sip:a@b?subject":                    "name=value",
		"sip:a@b?subject=<>":                 "header value",
		"sip:a@b" + strings.Repeat(";x", 65): "limit",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Parse(%q) gave %v; want an error with %q", text, err, want)
		}
	}
}

func TestEqual(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		// The examples of RFC 3261 19.1.4.
		{"sip:%61lice@atlanta.com;transport=TCP", "sip:alice@AtLanTa.CoM;Transport=tcp", true},
		{"sip:carol@chicago.com", "sip:carol@chicago.com;newparam=5", true},
		{"sip:carol@chicago.com;security=on", "sip:carol@chicago.com;newparam=5", true},
		{"sip:biloxi.com;transport=tcp;method=REGISTER?to=sip:bob%40biloxi.com", "sip:biloxi.com;method=REGISTER;transport=tcp?to=sip:bob%40biloxi.com", true},
		{"sip:alice@atlanta.com?subject=project%20x&priority=urgent", "sip:alice@atlanta.com?priority=urgent&subject=project%20x", true},
		{"SIP:ALICE@AtLanTa.CoM;Transport=udp", "sip:alice@AtLanTa.CoM;Transport=UDP", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com:5060", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com;transport=udp", false},
		{"sip:bob@biloxi.com", "sip:bob@biloxi.com:6000;transport=tcp", false},
		{"sip:carol@chicago.com", "sip:carol@chicago.com?Subject=next%20meeting", false},
		{"sip:bob@phone21.boxesbybob.com", "sip:bob@192.0.2.4", false},
		{"sip:carol@chicago.com;security=on", "sip:carol@chicago.com;security=off", false},

		{"sip:a@b", "sips:a@b", false},
		{"sip:a%3bb@c", "sip:a;b@c", false},
		{"sip:a%3bb@c", "sip:a%3Bb@c", true},
		{"sip:a@[2001:db8::1]", "sip:a@[2001:DB8:0:0:0:0:0:1]", true},
		{"sip:a@[2001:db8::1]", "sip:a@[2001:db8::2]", false},
		{"tel:+1-555-0100;a=1;B=2", "TEL:+1(555)0100;b=2;a=1", true},
		{"tel:+15550100", "tel:+15550100;ext=1", false},
		{"URN:UUID:AB-CD", "urn:uuid:ab-cd", true},
		{"urn:Example:a", "urn:example:a", true},
		{"urn:example:A", "urn:example:a", false},
		{"http://Example.com", "http://example.com/", true},
		{"http://example.com/A", "http://example.com/a", false},
		{"not a URI", "NOT A URI", false},
	} {
		if Equal(c.a, c.b) != c.want || Equal(c.b, c.a) != c.want {
			t.Errorf("Equal(%q, %q) is not %v both ways", c.a, c.b, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("sip:a%20b:pw@[::1]:5061;lr?h=v")
	f.Add("tel:+1;ext=2")
	f.Fuzz(func(t *testing.T, text string) {
		u, err := Parse(text)
		if err == nil && !Equal(text, strings.ToUpper(u.Scheme)+text[len(u.Scheme):]) {
			t.Errorf("%q changes with the case of its scheme", text)
		}
	})
}
