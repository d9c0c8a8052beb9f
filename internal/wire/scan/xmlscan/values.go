package xmlscan

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// value is a simple type.
type value struct {
	kind     field.Kind
	expected string
	// collapse ignores white space around the value, as every type of XML
	// Schema does except strings.
	collapse bool
	valid    func(string) bool // nil admits anything
	drafts   map[string]string // from a draft's value to the published one
}

// read returns the value that text spells, and whether it is of the type.
func (v *value) read(text string) (string, bool) {
	if v.collapse {
		text = trim(text)
	}
	return text, v.valid == nil || v.valid(text)
}

const (
	digits    = "0123456789"
	hexDigits = digits + "abcdefABCDEF"
)

var (
	anyText = &value{expected: "text"}
	// uriText is a string in the schema that the procedures fill with a URI.
	uriText  = &value{kind: field.URI, expected: "a URI", collapse: true}
	anyURI   = &value{kind: field.URI, expected: "a URI", collapse: true, valid: isURI}
	dateTime = &value{expected: "a date and time such as 2024-05-17T09:30:00Z", collapse: true, valid: isDateTime}
	boolean  = &value{kind: field.Boolean, expected: "true, false, 1 or 0", collapse: true, valid: func(s string) bool {
		return s == "true" || s == "false" || s == "1" || s == "0"
	}}
	hexBinary = &value{kind: field.Token, expected: "pairs of hexadecimal digits", collapse: true, valid: func(s string) bool {
		return len(s)%2 == 0 && only(s, hexDigits)
	}}
	integer     = integers("an integer", func(int64) bool { return true })
	nonNegative = integers("an integer from 0", func(n int64) bool { return n >= 0 })
	positive    = integers("an integer from 1", func(n int64) bool { return n > 0 })
)

// only reports whether text has some characters, all of them from set.
func only(text, set string) bool { return text != "" && strings.Trim(text, set) == "" }

func integers(expected string, admits func(int64) bool) *value {
	return &value{kind: field.Number, expected: expected, collapse: true, valid: func(s string) bool {
		// On overflow ParseInt gives the nearest int64, which compares rightly.
		n, _ := strconv.ParseInt(s, 10, 64)
		if s != "" && (s[0] == '+' || s[0] == '-') {
			s = s[1:]
		}
		return only(s, digits) && admits(n)
	}}
}

func between(low, high int64) *value {
	return integers("an integer from "+strconv.FormatInt(low, 10)+" to "+strconv.FormatInt(high, 10),
		func(n int64) bool { return n >= low && n <= high })
}

func oneOf(values ...string) *value {
	return &value{expected: "one of: " + strings.Join(values, ", "), valid: func(s string) bool { return slices.Contains(values, s) }}
}

// keyword is oneOf for a schema whose rule for white space is not known.
func keyword(values ...string) *value {
	v := oneOf(values...)
	v.collapse = true
	return v
}

// plmnAnd is an MCC and MNC followed by an identity written in binary.
func plmnAnd(bits int) *value {
	expected := "6 digits (MCC and MNC)"
	if bits > 0 {
		expected += ", then " + strconv.Itoa(bits) + " binary digits"
	}
	return &value{expected: expected, valid: func(s string) bool {
		return len(s) == 6+bits && only(s[:6], digits) && strings.Trim(s[6:], "01") == ""
	}}
}

// isURI refuses only what no escaping could turn into a URI reference, as
// xs:anyURI does.
func isURI(s string) bool {
	for i := range len(s) {
		if s[i] == '%' && (i+2 >= len(s) || !only(s[i+1:i+3], hexDigits)) {
			return false
		}
	}
	if end := strings.IndexAny(s, ":/?#"); end >= 0 && s[end] == ':' && !schemePattern.MatchString(s[:end]) {
		return false
	}
	return strings.Count(s, "#") <= 1
}

var (
	schemePattern   = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]*$`)
	dateTimePattern = regexp.MustCompile(`^-?(?:[1-9]\d*)?(\d{4}-\d\d-\d\d)T` +
		`(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)` +
		`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$`)
)

func isDateTime(s string) bool {
	match := dateTimePattern.FindStringSubmatch(s)
	if match == nil || strings.HasPrefix(strings.TrimPrefix(s, "-"), "0000") {
		return false
	}
	_, err := time.Parse(time.DateOnly, match[1])
	return err == nil
}
