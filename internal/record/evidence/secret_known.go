package evidence

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Secrets are the values that a PIXIT keeps from the record, in each form that a
// program might print them in.
type Secrets []string

// driverSpellings add how a command line gives a credential.
var driverSpellings = func() []spelling {
	all := slices.Clone(secretSpellings)
	for _, word := range []string{"-token", "-password", "-secret", "-key"} {
		all = append(all, after(word, `(?:=|["',]*\s+)["']?([^\s"']+)`))
	}
	return append(all, after("bearer", `\s+([^\s"']+)`), after("token=", `([^\s"'&]+)`), after("password'", `\s*:\s*'([^']+)`))
}()

var secretFlag = regexp.MustCompile(`(?i)token|pass|secret|key|auth|cred|pin`)

// SecretsOf returns a PIXIT's passwords and keys, and the credentials that its driver may have.
func SecretsOf(p *settings.PIXIT) (s Secrets) {
	values := []string{p.Password, p.SignIn.Password, p.Keys.Secret}
	for _, key := range [][]byte{p.K[:], p.OPc[:], p.Keys.TrK[:]} {
		values = append(values, fmt.Sprintf("%x", key), fmt.Sprintf("%X", key))
	}
	for i := 1; i < len(p.Command); i++ {
		values = append(values, credentialsIn(p.Command[i-1], p.Command[i])...)
	}
	if address, err := url.Parse(p.URL); err == nil {
		password, _ := address.User.Password()
		values = append(values, password, address.RawQuery)
		for name, given := range address.Query() {
			values = append(values, credentialsIn("-"+name, given[0])...)
		}
	}
	for _, value := range values {
		if strings.TrimSpace(value) == "" {
			continue
		}
		inJSON, _ := json.Marshal(value) // a string always has an encoding
		for _, form := range []string{value, unquoted(string(inJSON)), unquoted(strconv.Quote(value)), asciiJSON(value), url.QueryEscape(value), url.PathEscape(value)} {
			s = append(s, form, textfile.Safe(strings.Join(strings.Fields(form), " ")))
		}
	}
	slices.Sort(s)
	return slices.Compact(s)
}

func unquoted(quoted string) string { return quoted[1 : len(quoted)-1] }

// asciiJSON spells a string as Python's JSON does.
func asciiJSON(value string) string {
	var out strings.Builder
	for _, unit := range utf16.Encode([]rune(unquoted(strconv.Quote(value)))) {
		if unit > unicode.MaxASCII {
			fmt.Fprintf(&out, `\u%04x`, unit)
		} else {
			out.WriteRune(rune(unit))
		}
	}
	return out.String()
}

// credentialsIn returns what may be a credential in an argument. The names of files
// and plain words are left, since a driver's errors are of little use without them.
func credentialsIn(before, argument string) (values []string) {
	for _, span := range spelt([]byte(argument), driverSpellings) {
		values = append(values, argument[span.Start:span.End])
	}
	if name, value, found := strings.Cut(argument, "="); found && strings.Trim(value, "=") != "" && !strings.Contains(name, " ") {
		before, argument = "-"+name, value
	} else if strings.HasPrefix(argument, "-") && !secretFlag.MatchString(before) {
		return values
	}
	_, notFile := os.Stat(argument)
	flagged := strings.HasPrefix(before, "-") && !strings.Contains(before, "=")
	if flagged && secretFlag.MatchString(before) || notFile != nil && !strings.Contains(argument, " ") &&
		(flagged && len(argument) >= 4 || len(argument) >= 6 && strings.ContainsAny(argument, "0123456789") || len(argument) >= 12) {
		values = append(values, argument)
	}
	return values
}

// Mask returns a driver's words without these secrets, or any that can be told by its look.
func (s Secrets) Mask(text string) string {
	const short, piece = 6, 16
	masked := []byte(text)
	for _, span := range spelt(masked, driverSpellings) {
		blank(masked[span.Start:span.End])
	}
	inWord := func(at int) bool {
		return at >= 0 && at < len(text) && (unicode.IsLetter(rune(text[at])) || unicode.IsDigit(rune(text[at])))
	}
	clipped := strings.LastIndex(text, "... (") // where textfile.Clip has cut it
	for _, secret := range s {
		size := min(piece, len(secret))
		for at := 0; at+size <= len(text); at++ {
			if strings.Contains(secret, text[at:at+size]) && (size >= short || !inWord(at-1) && !inWord(at+size)) {
				blank(masked[at : at+size])
			}
		}
		for at := max(0, clipped-size); at < clipped; at++ {
			if strings.HasPrefix(secret, text[at:clipped]) {
				blank(masked[at:clipped])
			}
		}
	}
	return string(masked)
}
