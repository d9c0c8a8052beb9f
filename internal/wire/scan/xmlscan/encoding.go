package xmlscan

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// source is a document's text in UTF-8, and the way back to its bytes.
type source struct {
	text string
	// offsets has the byte offset of each byte of text, and of its end. It is
	// nil when the bytes are the text itself, after bom bytes.
	offsets []int
	bom     int
	utf16   bool
}

func (s *source) offset(at int) int {
	if s.offsets == nil {
		return s.bom + at
	}
	return s.offsets[at]
}

// detect tells UTF-16 from the encodings that agree with ASCII (XML 1.0
// appendix F). The declaration then chooses among those.
func (p *parser) detect(raw []byte) bool {
	starts := func(prefix string) bool { return bytes.HasPrefix(raw, []byte(prefix)) }
	switch {
	case starts("\xff\xfe"):
		return p.decodeUTF16(raw, 2, binary.LittleEndian)
	case starts("\xfe\xff"):
		return p.decodeUTF16(raw, 2, binary.BigEndian)
	case starts("<\x00?\x00"):
		return p.decodeUTF16(raw, 0, binary.LittleEndian)
	case starts("\x00<\x00?"):
		return p.decodeUTF16(raw, 0, binary.BigEndian)
	case starts("\xef\xbb\xbf"):
		p.bom = 3
	}
	p.text = string(raw[p.bom:])
	return true
}

func (p *parser) decodeUTF16(raw []byte, at int, order binary.ByteOrder) bool {
	p.utf16 = true
	text := make([]byte, 0, len(raw)/2)
	p.offsets = make([]int, 0, len(raw)/2+1)
	for at+1 < len(raw) {
		r, size := rune(order.Uint16(raw[at:])), 2
		if utf16.IsSurrogate(r) {
			if at+3 >= len(raw) {
				break
			}
			if r, size = utf16.DecodeRune(r, rune(order.Uint16(raw[at+2:]))), 4; r == utf8.RuneError {
				break
			}
		}
		text = p.appendRune(text, r, at)
		at += size
	}
	p.text, p.offsets = string(text), append(p.offsets, at)
	return at == len(raw) || p.fail(len(text), "bytes that are not UTF-16")
}

func (s *source) appendRune(text []byte, r rune, from int) []byte {
	text = utf8.AppendRune(text, r)
	for len(s.offsets) < len(text) {
		s.offsets = append(s.offsets, from)
	}
	return text
}

// declare applies the encoding that the declaration names.
func (p *parser) declare(name string, at int) bool {
	upper := strings.ToUpper(name)
	wide := upper == "UTF-16" || upper == "UTF-16LE" || upper == "UTF-16BE"
	switch {
	case p.utf16 && wide, !p.utf16 && upper == "UTF-8":
		return true
	case p.utf16:
		return p.fail(at, "UTF-16 bytes that are declared as "+quote(name))
	case wide:
		return p.fail(at, "8-bit text that is declared as "+quote(name))
	case p.bom > 0:
		return p.fail(at, "a UTF-8 byte order mark on text that is declared as "+quote(name))
	case upper == "ISO-8859-1" || upper == "ISO_8859-1" || upper == "LATIN1":
		p.decodeLatin1()
		return true
	}
	ascii := upper == "US-ASCII" || upper == "ASCII"
	beyond := strings.IndexFunc(p.text, func(r rune) bool { return r >= utf8.RuneSelf })
	switch {
	case beyond >= 0 && ascii:
		return p.fail(beyond, "a byte that is not US-ASCII, the declared encoding")
	case beyond >= 0:
		return p.refuse(at, knownEncodings, "the encoding "+quote(name))
	case !ascii:
		p.oddEncoding = name
	}
	return true
}

const knownEncodings = "XML in UTF-8, UTF-16, ISO-8859-1 or US-ASCII"

func (s *source) decodeLatin1() {
	text := make([]byte, 0, len(s.text))
	for i := range len(s.text) {
		text = s.appendRune(text, rune(s.text[i]), i)
	}
	s.text, s.offsets = string(text), append(s.offsets, len(s.text))
}

// characters checks the whole text against the Char production, so that
// nothing after it needs to.
func (p *parser) characters() bool {
	for i := 0; i < len(p.text); i++ {
		if b := p.text[i]; b >= ' ' && b < utf8.RuneSelf || b == '\n' {
			continue
		}
		r, size := utf8.DecodeRuneInString(p.text[i:])
		if r == utf8.RuneError && size == 1 {
			return p.fail(i, fmt.Sprintf("the byte 0x%02x, which is not UTF-8", p.text[i]))
		}
		if !isChar(r) {
			return p.fail(i, fmt.Sprintf("the character %U, which XML forbids", r))
		}
		i += size - 1
	}
	return true
}

func isChar(r rune) bool {
	return r >= ' ' && r <= 0xd7ff || r == '\t' || r == '\n' || r == '\r' ||
		r >= 0xe000 && r <= 0xfffd || r >= 0x10000 && r <= utf8.MaxRune
}
