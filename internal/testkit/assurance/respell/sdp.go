package respell

import (
	"slices"
	"strings"
)

// sdp follows RFC 4566 5 and 6, and RFC 4855 3 for formats.
func (s Speller) sdp(text string) string {
	sections := [][]string{nil}
	for line := range strings.SplitSeq(strings.TrimSuffix(text, crlf), crlf) {
		if strings.HasPrefix(line, "m=") {
			sections = append(sections, nil)
		}
		sections[len(sections)-1] = append(sections[len(sections)-1], s.sdpLine(line))
	}
	of := func(types string) func(string) bool {
		return func(line string) bool { return line != "" && strings.Contains(types, line[:1]) }
	}
	if c := slices.IndexFunc(sections[0], of("c")); c >= 0 && len(sections) > 1 && s.uses(sdpConnection) {
		for i, medium := range sections {
			if !slices.ContainsFunc(medium, of("c")) {
				sections[i] = slices.Insert(medium, slices.IndexFunc(append(slices.Clip(medium), "a"), of("bka")), sections[0][c])
			}
		}
		sections[0] = slices.Delete(sections[0], c, c+1)
	}
	var lines []string
	for _, section := range sections {
		for _, extra := range []string{"a=x-flag", "a=x-note:a b;c=d", "a=audio:1"} {
			if s.uses(sdpUnknown) {
				section = append(section, extra)
			}
		}
		if first := slices.IndexFunc(section, of("a")); first >= 0 {
			shuffle(s, sdpOrder, section[first:])
		}
		lines = append(lines, section...)
	}
	end := s.either(sdpLineEnds, crlf, "\n")
	return strings.Join(lines, end) + end
}

func (s Speller) sdpLine(line string) string {
	switch before, after, ok := strings.Cut(line, " "); {
	case !ok:
		return line
	case strings.HasPrefix(line, "a=rtpmap:"):
		if strings.Count(after, "/") == 1 {
			after += s.either(sdpFormats, "", "/1")
		} else {
			after = s.either(sdpFormats, after, strings.TrimSuffix(after, "/1"))
		}
		return before + " " + s.recase(sdpFormats, after)
	case strings.HasPrefix(line, "a=fmtp:"):
		params := split(after, ';')
		shuffle(s, sdpFormats, params)
		if before == "a=fmtp:MCPTT" { // whose grammar is TS 24.380's
			return before + " " + strings.Join(params, ";")
		}
		return before + " " + s.recase(sdpFormats, strings.Join(params, s.either(sdpFormats, ";", "; ")))
	}
	return line
}
