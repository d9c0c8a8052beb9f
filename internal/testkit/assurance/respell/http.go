package respell

import (
	"strconv"
	"strings"
)

// HTTP respells a request as RFC 9110 and RFC 9112 allow, and its query and form.
func (s Speller) HTTP(text string) string {
	head, body, _ := strings.Cut(text, emptyLine)
	first, rest, _ := strings.Cut(head, crlf)
	headers, words := readHeaders(rest), strings.Fields(first)
	path, query, hasQuery := strings.Cut(words[1], "?")
	if words[1] = s.escape(escapes, path); !strings.HasPrefix(path, "/") {
		words[1] = path
	}
	if hasQuery {
		words[1] += "?" + s.form(query)
	}
	if h := find(headers, "Content-Type"); h.value == "application/x-www-form-urlencoded" && body != "" {
		h.value = s.recase(valueCase, h.value) + s.either(unknownParam, "", "; charset=UTF-8", " ;charset=\"utf-8\"")
		body = s.form(body)
	}
	find(headers, "Content-Length").value = s.either(zeros, "", "0") + strconv.Itoa(len(body))
	if h := find(headers, "Authorization"); strings.Contains(h.value, " ") {
		scheme, token, _ := strings.Cut(h.value, " ")
		h.value = s.recase(valueCase, scheme) + s.either(whiteSpace, " ", "  ") + token
	}
	if s.uses(unknownHeader) {
		headers = insert(s, headers, header{"Method", "x"})
	}
	interleave(s, headerOrder, headers, func(h header) string { return h.name })
	lines := []string{strings.Join(words, " ")}
	for _, h := range headers {
		lines = append(lines, s.recase(nameCase, h.name)+":"+s.either(whiteSpace, " ", "", "\t ")+h.value+s.either(whiteSpace, "", " "))
	}
	return strings.Join(lines, crlf) + emptyLine + body
}

func (s Speller) form(text string) string {
	pairs := strings.Split(s.either(escapes, text, strings.ReplaceAll(text, "+", "%20")), "&")
	if s.uses(unknownParam) {
		pairs = insert(s, pairs, "x-note=a%26b")
	}
	shuffle(s, valueOrder, pairs)
	for i, pair := range pairs {
		pairs[i] = s.escape(escapes, pair)
	}
	return strings.Join(pairs, "&")
}
