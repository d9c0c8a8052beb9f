// Package respell writes a message in other ways that mean the same. It follows
// the RFCs with readers of its own, and knows nothing of the scanners.
package respell

import (
	"math/rand/v2"
	"slices"
	"strings"
)

// Way is one freedom of spelling.
type Way string

const (
	nameCase      Way = "case of names"
	valueCase     Way = "case of tokens"
	compact       Way = "compact names"
	folding       Way = "folding"
	whiteSpace    Way = "white space"
	lists         Way = "lists split or joined"
	headerOrder   Way = "order of headers"
	valueOrder    Way = "order of values and parameters"
	quoting       Way = "quoting"
	escapes       Way = "escapes"
	zeros         Way = "leading zeros"
	addresses     Way = "display names and brackets"
	uris          Way = "equivalent URIs"
	unknownHeader Way = "unknown headers"
	unknownParam  Way = "unknown parameters"
	reason        Way = "reason phrase"
	boundaries    Way = "boundary and padding"
	preamble      Way = "preamble and epilogue"
	partOrder     Way = "order of parts"
	sdpLineEnds   Way = "SDP line ends"
	sdpOrder      Way = "order of SDP attributes"
	sdpUnknown    Way = "unknown SDP attributes"
	sdpFormats    Way = "SDP formats"
	sdpConnection Way = "SDP connection for each medium"
	prefixes      Way = "XML prefixes"
	comments      Way = "XML comments and instructions"
	cdata         Way = "CDATA and character references"
	xmlTags       Way = "XML tags and indentation"
	booleans      Way = "XML booleans"
	encodings     Way = "XML encodings"
)

// Ways lists every Way.
func Ways() []Way {
	return []Way{
		nameCase, valueCase, compact, folding, whiteSpace, lists, headerOrder, valueOrder, quoting, escapes, zeros, addresses,
		uris, unknownHeader, unknownParam, reason, boundaries, preamble, partOrder, sdpLineEnds, sdpOrder, sdpUnknown,
		sdpFormats, sdpConnection, prefixes, comments, cdata, xmlTags, booleans, encodings,
	}
}

// Speller uses each of its ways at about half of the places where it could.
type Speller struct {
	ways   []Way
	random *rand.Rand
}

// New returns a Speller whose choices follow from the seed.
func New(seed uint64, ways []Way) Speller {
	return Speller{ways, rand.New(rand.NewPCG(seed, 0))} //nolint:gosec // it must be repeatable
}

const (
	crlf      = "\r\n"
	emptyLine = crlf + crlf
)

func (s Speller) uses(w Way) bool { return slices.Contains(s.ways, w) && s.random.IntN(2) == 0 }

// either returns the usual text, or one of the others.
func (s Speller) either(w Way, usual string, others ...string) string {
	if s.uses(w) {
		return others[s.random.IntN(len(others))]
	}
	return usual
}

func (s Speller) recase(w Way, text string) string {
	if !s.uses(w) {
		return text
	}
	half := len(text) / 2
	return []string{strings.ToUpper(text), strings.ToLower(text), strings.ToLower(text[:half]) + strings.ToUpper(text[half:])}[s.random.IntN(3)]
}

func shuffle[T any](s Speller, w Way, items []T) {
	if s.uses(w) {
		s.random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	}
}

// interleave shuffles items, but keeps the order of those that have one key.
func interleave[T any](s Speller, w Way, items []T, key func(T) string) {
	queues := map[string][]T{}
	for _, item := range items {
		queues[key(item)] = append(queues[key(item)], item)
	}
	shuffle(s, w, items)
	for i, item := range items {
		k := key(item)
		items[i], queues[k] = queues[k][0], queues[k][1:]
	}
}

func insert[T any](s Speller, items []T, item T) []T {
	return slices.Insert(items, s.random.IntN(len(items)+1), item)
}

// among reports whether a list of words has one, in any case.
func among(word, words string) bool {
	return slices.ContainsFunc(strings.Fields(words), func(w string) bool { return strings.EqualFold(w, word) })
}

// split cuts at each separator that is outside quotes and angle brackets, and trims the pieces.
func split(text string, separator byte) (pieces []string) {
	start, quoted, bracketed := 0, false, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"' && !bracketed:
			quoted = !quoted
		case quoted:
		case c == '<' || c == '>':
			bracketed = c == '<'
		case c == separator && !bracketed:
			pieces, start = append(pieces, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(pieces, strings.TrimSpace(text[start:]))
}
