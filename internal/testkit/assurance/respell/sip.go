package respell

import (
	"slices"
	"strconv"
	"strings"
)

type header struct{ name, value string }

func readHeaders(text string) (headers []header) {
	for line := range strings.SplitSeq(strings.NewReplacer(crlf+" ", " ", crlf+"\t", " ").Replace(text), crlf) {
		if name, value, ok := strings.Cut(line, ":"); ok {
			headers = append(headers, header{strings.TrimSpace(name), strings.TrimSpace(value)})
		}
	}
	return headers
}

func find(headers []header, name string) *header {
	if i := slices.IndexFunc(headers, func(h header) bool { return strings.EqualFold(h.name, name) }); i >= 0 {
		return &headers[i]
	}
	return &header{}
}

var compactNames = map[string]string{
	"Accept-Contact": "a", "Allow-Events": "u", "Call-ID": "i", "Contact": "m", "Content-Length": "l", "Content-Type": "c",
	"Event": "o", "From": "f", "Refer-To": "r", "Referred-By": "b", "Session-Expires": "x", "Subject": "s",
	"Supported": "k", "To": "t", "Via": "v",
}

// Header names, by what their grammars allow.
const (
	unorderedLists = "Accept Accept-Contact Allow Allow-Events Supported Require Proxy-Require Resource-Priority P-Early-Media"
	orderedLists   = "Via Route Record-Route Contact Security-Client Security-Verify P-Preferred-Identity P-Preferred-Service Warning"
)

// SIP respells a message whose headers obey RFC 3261 25.1, and its body.
func (s Speller) SIP(text string) string {
	head, body, _ := strings.Cut(text, emptyLine)
	first, rest, _ := strings.Cut(head, crlf)
	headers := readHeaders(rest)
	if body != "" {
		body = s.body(find(headers, "Content-Type"), body)
	}
	find(headers, "Content-Length").value = strconv.Itoa(len(body))
	if words := strings.SplitN(first, " ", 3); strings.HasPrefix(first, "SIP/") {
		first = words[0] + " " + words[1] + " " + s.either(reason, words[2], "", "Très bien", "100%25 fine; or so")
	} else {
		first = words[0] + " " + s.uri(words[1], true) + " " + words[2]
	}
	for _, extra := range []header{{"X-Note", `a, "b; <c`}, {"X-Empty", ""}, {"Tox", "é"}, {"Body", "1"}, {"Method", "x"}} {
		if s.uses(unknownHeader) {
			headers = insert(s, headers, extra)
		}
	}
	headers = s.regroup(headers)
	interleave(s, headerOrder, headers, func(h header) string { return strings.ToLower(h.name) })
	var out strings.Builder
	out.WriteString(first + crlf)
	for _, h := range headers {
		name := h.name
		if short := compactNames[name]; short != "" {
			name = s.either(compact, name, short)
		}
		out.WriteString(s.recase(nameCase, name) + s.either(whiteSpace, "", " ", "\t ") + ":" + s.gap(" ") + h.value + crlf)
	}
	return out.String() + crlf + body
}

// regroup respells each value, and shares those of a list out among lines (RFC 3261 7.3.1).
func (s Speller) regroup(headers []header) (out []header) {
	done := map[string]bool{}
	for _, h := range headers {
		if !among(h.name, unorderedLists+" "+orderedLists) {
			out = append(out, header{h.name, s.value(h.name, h.value)})
			continue
		}
		if done[h.name] {
			continue
		}
		done[h.name] = true
		var values []string
		for _, other := range headers {
			if other.name == h.name {
				values = append(values, split(other.value, ',')...)
			}
		}
		if among(h.name, unorderedLists) {
			shuffle(s, valueOrder, values)
		}
		for i, v := range values {
			if v = s.value(h.name, v); i == 0 || v == "" || out[len(out)-1].value == "" || s.uses(lists) {
				out = append(out, header{h.name, v})
			} else {
				out[len(out)-1].value += s.around(",") + v
			}
		}
	}
	return out
}

// gap is SWS, which may be empty.
func (s Speller) gap(usual string) string {
	return s.either(folding, s.either(whiteSpace, usual, "", " ", "\t", "  \t"), crlf+" ", " "+crlf+"\t ")
}

// space is LWS, which may not.
func (s Speller) space() string {
	return s.either(folding, s.either(whiteSpace, " ", "\t", "   "), crlf+" ", " "+crlf+"\t")
}

func (s Speller) around(separator string) string { return s.gap("") + separator + s.gap("") }
