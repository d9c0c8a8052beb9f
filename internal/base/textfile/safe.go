package textfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Safe returns text as one line that cannot steer a terminal or hide anything:
// control characters (line ends too), bidi overrides, other invisible
// characters and invalid UTF-8 become escapes such as \n, \x1b and \u202e.
// A backslash stays as it is, so a second Safe changes nothing.
func Safe(text string) string {
	var safe strings.Builder
	safe.Grow(len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == utf8.RuneError && size == 1:
			fmt.Fprintf(&safe, `\x%02x`, text[0])
		case strconv.IsPrint(r):
			safe.WriteRune(r)
		default:
			quoted := strconv.QuoteRune(r)
			safe.WriteString(quoted[1 : len(quoted)-1])
		}
		text = text[size:]
	}
	return safe.String()
}

// Clip is Safe for at most limit bytes of text. It says how much it left out.
func Clip(text string, limit int) string {
	if len(text) <= limit {
		return Safe(text)
	}
	end := limit
	for end > max(0, limit-utf8.UTFMax) && !utf8.RuneStart(text[end]) {
		end--
	}
	return fmt.Sprintf("%s... (%d more bytes)", Safe(text[:end]), len(text)-end)
}
