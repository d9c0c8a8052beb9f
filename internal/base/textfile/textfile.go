// Package textfile reads text as people really save it, and makes text from
// outside safe to show.
package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf16"
	"unicode/utf8"
)

// maxSize is far above any settings file, template or saved message.
const maxSize = 16 << 20

// Read returns the decoded content of a file. Its errors name the file.
func Read(path string) ([]byte, error) { return ReadUpTo(path, maxSize) }

// ReadUpTo is Read for a kind of file that may be larger than most.
func ReadUpTo(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > int64(limit) {
		return nil, fmt.Errorf("%s: %w", path, tooLarge(limit))
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err != nil {
		return nil, err
	}
	if data, err = decode(data, limit); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

func tooLarge(limit int) error { return fmt.Errorf("larger than the limit of %d MiB", limit>>20) }

// Decode drops a byte order mark and turns UTF-16 into UTF-8. All else, line
// ends and invalid UTF-8 included, is left as it is: a saved message may have
// a binary body, and its bytes are what is judged.
func Decode(data []byte) ([]byte, error) { return decode(data, maxSize) }

func decode(data []byte, limit int) ([]byte, error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) > limit:
		return nil, tooLarge(limit)
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return nil, errors.New("the text is UTF-32: save it as UTF-8")
	case starts("\xef\xbb\xbf"):
		return bytes.TrimLeft(data, "\ufeff"), nil
	case starts("\xff\xfe"), looksUTF16(data, binary.LittleEndian):
		return fromUTF16(data, binary.LittleEndian)
	case starts("\xfe\xff"), looksUTF16(data, binary.BigEndian):
		return fromUTF16(data, binary.BigEndian)
	}
	return data, nil
}

// looksUTF16 reports whether data begins with UTF-16 that is mostly ASCII, as
// all of our inputs are. UTF-8 text has no zero bytes, so it never does.
func looksUTF16(data []byte, order binary.ByteOrder) bool {
	units, ascii := min(len(data)/2, 1024), 0
	for i := range units {
		switch unit := order.Uint16(data[2*i:]); {
		case unit == 0:
			return false
		case unit >= ' ' && unit <= '~', unit == '\t', unit == '\r', unit == '\n':
			ascii++
		}
	}
	return ascii*2 > units
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	if len(data)%2 != 0 {
		return nil, errors.New("the UTF-16 text ends in half a character: the file is cut off")
	}
	text := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) {
			var low rune
			if i += 2; i < len(data) {
				low = rune(order.Uint16(data[i:]))
			}
			if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
				return nil, fmt.Errorf("line %d is not valid UTF-16: save it as UTF-8", bytes.Count(text, []byte("\n"))+1)
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return bytes.TrimLeft(text, "\ufeff"), nil
}
