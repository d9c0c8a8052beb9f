package respell

import (
	"mime"
	"strings"
)

// body respells content, and may change the value of its Content-Type.
func (s Speller) body(contentType *header, content string) string {
	mediaType, params, err := mime.ParseMediaType(contentType.value)
	switch {
	case err != nil:
	case mediaType == "application/sdp":
		return s.sdp(content)
	case strings.HasSuffix(mediaType, "+xml"):
		text, charset := s.xml(content)
		if charset != "" {
			contentType.value = mediaType + s.either(encodings, "", ";charset="+charset)
		}
		return text
	case strings.HasPrefix(mediaType, "multipart/"):
		boundary := s.either(boundaries, params["boundary"], "b", "----=_Part (1), a:b/c?'+", strings.Repeat("Zz", 35))
		contentType.value = strings.Replace(mime.FormatMediaType(mediaType, map[string]string{"boundary": boundary}), "; ", ";", 1)
		return s.multipart(content, params["boundary"], boundary)
	}
	return content
}

// multipart follows RFC 2046 5.1.1. The first part stays first, as TS 24.379 cares which it is.
func (s Speller) multipart(content, was, boundary string) string {
	pieces := strings.Split(crlf+content, crlf+"--"+was)
	parts := pieces[1 : len(pieces)-1]
	shuffle(s, partOrder, parts[1:])
	var out strings.Builder
	out.WriteString(s.either(preamble, "", crlf, "This is a preamble."+crlf, "Content-Type: text/plain"+emptyLine+"-- x"+crlf))
	for _, part := range parts {
		head, content, _ := strings.Cut(part, emptyLine)
		headers := readHeaders(head)
		content = s.body(find(headers, "Content-Type"), content)
		if s.uses(unknownHeader) {
			headers = insert(s, headers, header{"X-Note", "a"})
			headers = insert(s, headers, header{"Content-Transfer-Encoding", "binary"})
		}
		shuffle(s, headerOrder, headers)
		out.WriteString("--" + boundary + s.either(boundaries, "", " ", "\t ") + crlf)
		for _, h := range headers {
			out.WriteString(s.recase(nameCase, h.name) + ":" + s.gap(" ") + s.value(h.name, h.value) + crlf)
		}
		out.WriteString(crlf + content + crlf)
	}
	return out.String() + "--" + boundary + "--" + s.either(boundaries, "", " ") + s.either(preamble, crlf, "", emptyLine, crlf+"An epilogue.")
}
