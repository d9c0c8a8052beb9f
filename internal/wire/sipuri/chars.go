package sipuri

import (
	"fmt"
	"strconv"
	"strings"
)

type class uint8

// The character sets of RFC 3261 25.1. Those from userChar on admit %HH too.
const (
	alpha class = 1 << iota
	schemeChar
	labelChar
	userChar
	passwordChar
	paramChar
	headerChar
	uriChar
)

const (
	letters       = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	alphanumerics = letters + "0123456789"
	unreserved    = alphanumerics + "-_.!~*'()"
	reserved      = ";/?:@&=+$,"
)

var classes = func() (table [256]class) {
	for c, members := range map[class]string{
		alpha:        letters,
		schemeChar:   alphanumerics + "+-.",
		labelChar:    alphanumerics + "-",
		userChar:     unreserved + "&=+$,;?/",
		passwordChar: unreserved + "&=+$,",
		paramChar:    unreserved + "[]/:&+$",
		headerChar:   unreserved + "[]/?:+$",
		uriChar:      unreserved + reserved + "[]#", // # for the digits of a tel URI (RFC 3966 3)
	} {
		for i := range len(members) {
			table[members[i]] |= c
		}
	}
	return table
}()

func check(text string, c class, part string) error {
	for i := 0; i < len(text); i++ {
		if classes[text[i]]&c != 0 {
			continue
		}
		if text[i] != '%' || c < userChar {
			return fmt.Errorf("the %s may not hold %q", part, text[i:i+1])
		}
		if _, ok := escapeAt(text, i); !ok {
			return fmt.Errorf("a %% in the %s is not followed by two hex digits", part)
		}
	}
	return nil
}

func escapeAt(text string, i int) (byte, bool) {
	if text[i] != '%' || i+3 > len(text) {
		return 0, false
	}
	n, err := strconv.ParseUint(text[i+1:i+3], 16, 8)
	return byte(n), err == nil
}

func unescape(text string) string { return unescapeExcept(text, "") }

// normalize leaves reserved characters escaped: only the others equal their
// escapes (RFC 3261 19.1.4).
func normalize(text string) string { return unescapeExcept(text, reserved+"%") }

func unescapeExcept(text, kept string) string {
	if strings.IndexByte(text, '%') < 0 {
		return text
	}
	var out strings.Builder
	out.Grow(len(text))
	for i := 0; i < len(text); i++ {
		b, ok := escapeAt(text, i)
		switch {
		case !ok:
			out.WriteByte(text[i])
			continue
		case strings.IndexByte(kept, b) >= 0:
			out.WriteString(strings.ToUpper(text[i : i+3]))
		default:
			out.WriteByte(b)
		}
		i += 2
	}
	return out.String()
}
