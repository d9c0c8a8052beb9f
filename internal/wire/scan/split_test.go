package scan

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func tokens(r io.Reader) (all []string, err error) {
	s := bufio.NewScanner(r)
	s.Buffer(nil, MaxMessage)
	s.Split(Split)
	for s.Scan() {
		all = append(all, s.Text())
	}
	return all, s.Err()
}

func TestSplitDoesNotDependOnReads(t *testing.T) {
	want := []string{
		"\r\n\r\n", string(wire(head+mixed, twoParts)), "\r\n",
		crlf(head + "L \t:\n 4\nX: y\n 9\n\n\n\n"),
		crlf(head + "X-Content-Length: 3\n\n"),
		crlf(head + "Content-Length: -3\n\n"), "\r\n\r\n", "\r\n\r\n",
		head + "l: 2\n\nhi",
		crlf(head + "l: 9\n\nhalf"),
	}
	stream := strings.Join(want, "")
	for cut := range len(stream) {
		got, err := tokens(io.MultiReader(strings.NewReader(stream[:cut]), strings.NewReader(stream[cut:])))
		if err != nil || !slices.Equal(got, want) {
			t.Fatalf("cut at %d: %q, %v", cut, got, err)
		}
	}
	for _, token := range want {
		if KeepAlive([]byte(token)) != (len(token) <= 4) {
			t.Errorf("KeepAlive(%q) is wrong", token)
		}
	}
}

func TestSplitGivesAMessageWithoutWaitingForTheNext(t *testing.T) {
	one := invite()
	if n, token, err := Split(append(slices.Clone(one), one[:len(one)/2]...), false); n != len(one) || !slices.Equal(token, one) || err != nil {
		t.Errorf("one and a half messages gave %d bytes, %v", n, err)
	}
}

func TestSplitRefusesWhatIsTooLarge(t *testing.T) {
	for _, stream := range []string{crlf(head + "l: 4294967295\n\n"), strings.Repeat("x", MaxMessage+1)} {
		if _, err := tokens(strings.NewReader(stream)); !errors.Is(err, errTooLarge) {
			t.Errorf("got %v, want %v", err, errTooLarge)
		}
	}
}

func FuzzSplit(f *testing.F) {
	f.Add("\r\n\r\nA\r\nl: 1\r\n\r\nx\r\n\rB\n\n")
	f.Fuzz(func(t *testing.T, stream string) {
		whole, err := tokens(strings.NewReader(stream))
		if err == nil && strings.Join(whole, "") != stream {
			t.Fatalf("bytes were lost: %q", whole)
		}
		if byByte, _ := tokens(iotest.OneByteReader(strings.NewReader(stream))); !slices.Equal(whole, byByte) {
			t.Fatalf("%q in one read, %q byte by byte", whole, byByte)
		}
	})
}
