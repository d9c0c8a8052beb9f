package scan

import (
	"net/netip"
	"strconv"
	"strings"
	"unicode/utf8"
)

// class is a set of characters.
type class uint8

const (
	digit     class = 1 << iota
	letter          // ASCII
	space           // within a header value, line ends occur only in folds
	token           // RFC 3261 25.1
	word            // RFC 3261 25.1
	mimeToken       // RFC 2045 5.1; RFC 4566 9 has the same set
	boundary        // RFC 2046 5.1.1
	hostChar
)

var classes = func() (table [256]class) {
	const (
		digits  = "0123456789"
		letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
		tokens  = digits + letters + "-.!%*_+`'~"
	)
	for c, members := range map[class]string{
		digit:     digits,
		letter:    letters,
		space:     " \t\r\n",
		token:     tokens,
		word:      tokens + `()<>:\"/[]?{}`,
		mimeToken: tokens + "#$&^{|}",
		boundary:  digits + letters + "'()+_,-./:=? ",
		hostChar:  digits + letters + "-.",
	} {
		for i := range len(members) {
			table[members[i]] |= c
		}
	}
	return table
}()

func (c class) has(b byte) bool { return classes[b]&c != 0 }

// prefix returns the longest start of text that is in the class.
func (c class) prefix(text string) string {
	i := 0
	for i < len(text) && c.has(text[i]) {
		i++
	}
	return text[:i]
}

// spans reports whether text is one or more characters of the class.
func (c class) spans(text string) bool { return text != "" && len(c.prefix(text)) == len(text) }

func isControl(b byte) bool { return b < ' ' && !space.has(b) || b == 0x7f }

func hasControl(text string) bool {
	for i := range len(text) {
		if isControl(text[i]) {
			return true
		}
	}
	return false
}

func isText(text string) bool { return !hasControl(text) && utf8.ValidString(text) }

// unfold replaces each fold, with the white space around it, by one space.
func unfold(text string) string {
	if strings.IndexByte(text, '\n') < 0 {
		return text
	}
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); {
		blank := space.prefix(text[i:])
		switch {
		case blank == "":
			out = append(out, text[i])
			i++
		case strings.IndexByte(blank, '\n') >= 0:
			out = append(out, ' ')
		default:
			out = append(out, blank...)
		}
		i += len(blank)
	}
	return string(out)
}

// decimal returns digits without leading zeros, and whether they are a number
// no greater than limit.
func decimal(digits string, limit uint64) (string, bool) {
	n, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || n > limit {
		return digits, false
	}
	for len(digits) > 1 && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits, true
}

// isReal reports whether text is digits with an optional fraction.
func isReal(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	return digit.spans(whole) && (fraction == "" || digit.spans(fraction))
}

// canonicalHost gives every spelling of an IPv6 address the form of RFC 5952.
func canonicalHost(host string) string {
	if strings.IndexByte(host, ':') >= 0 {
		if addr, err := netip.ParseAddr(host); err == nil {
			return addr.String()
		}
	}
	return host
}
