package scan

import (
	"math"
	"net/netip"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// The order of lines (RFC 4566 5).
const (
	sessionOrder = "vosiuepcbtrzka"
	mediaOrder   = "micbka"
	sdpPath      = "body/sdp"
	sdpGrammar   = "RFC 4566 9"
)

// description is the state of reading one session description.
type description struct {
	*scanner
	session *field.Node
	section *field.Node // the session, or the media being read
	media   []*field.Node
	order   string
	last    int        // the place in order of the line before
	seen    uint32     // the line types of this section, a bit for each place
	line    field.Span // the whole line being read
	buffer  [12]field.Span
}

func (s *scanner) sdp(part *field.Node, inMultipart bool) {
	text := s.text[:part.Span.End]
	used := part.Span.Start + len(strings.TrimRight(s.at(part.Span), "\r\n"))
	if !strings.Contains(s.at(part.Span), "=") {
		part.Broken = true
		s.fault(sdpPath, "a session description, starting with v=0", text[part.Span.Start:used], "RFC 4566 5", part.Span)
		return
	}
	if strings.Count(s.at(part.Span), "\n") > maxSDPLines {
		part.Broken = true
		s.overLimit(sdpPath, maxSDPLines, "lines of SDP", part.Span)
		return
	}
	d := description{scanner: s, session: part, section: part, order: sessionOrder}
	for pos := part.Span.Start; pos < used; {
		end, next := line(text[:used], pos)
		d.line = span(pos, end)
		d.read()
		pos = next
	}
	d.complete()
	// In a multipart body, senders commonly let the delimiter's CRLF end the last line.
	switch ends := strings.Count(text[used:], "\n"); {
	case s.restored || s.truncated:
	case ends == 0 && !inMultipart && !s.Pasted:
		s.report(field.Tolerated, sdpPath, "CRLF after the last line", "none", sdpGrammar, span(used, used))
	case ends > 1:
		s.report(field.Tolerated, sdpPath, "no empty line after the last line", "an empty line", sdpGrammar, span(used, len(text)))
	}
}

func (d *description) path(n *field.Node) string {
	if n == d.section || d.section == d.session {
		return sdpPath + "/" + n.Name
	}
	return sdpPath + "/" + d.section.Name + "/" + n.Name
}

// blame reports the line of a field that can be read all the same.
func (d *description) blame(gravity field.Gravity, n *field.Node, expected, reference string) {
	d.report(gravity, d.path(n), expected, d.at(d.line), reference, d.line)
}

// spoil reports the line of a field that cannot be read.
func (d *description) spoil(n *field.Node, expected, reference string) {
	if !n.Broken {
		n.Broken = true
		d.blame(field.Breach, n, expected, reference)
	}
}

// fields splits at spaces, and reports untidy spacing if there are enough.
func (d *description) fields(n *field.Node, where field.Span, least int) []field.Span {
	words, tidy := d.words(d.buffer[:0], where)
	if !tidy && len(words) >= least {
		d.fault(d.path(n), "one space between fields, and none at the ends", strconv.Quote(d.at(d.line)), sdpGrammar, d.line)
	}
	return words
}

func (d *description) child(n *field.Node, name string, kind field.Kind, where field.Span) *field.Node {
	return d.add(n, name, d.at(where), kind, where)
}

// number adds a numeric child, and reports whether it is within the limit.
func (d *description) number(n *field.Node, name string, limit uint64, where field.Span) bool {
	text, ok := decimal(d.at(where), limit)
	d.add(n, name, text, field.Number, where)
	return ok
}

func (d *description) read() {
	text := d.at(d.line)
	if len(text) < 2 || text[1] != '=' || text[0] != 'm' && strings.IndexByte(sessionOrder, text[0]) < 0 {
		got := text
		if text == "" {
			got = "an empty line"
		}
		d.fault(sdpPath, "a line of the form x=value, where x is one of "+sessionOrder+"m", got, "RFC 4566 5", d.line)
		return
	}
	content := span(d.line.Start+2, d.line.End)
	if text[0] == 'm' {
		d.mediaLine(content)
		return
	}
	n := d.node(text[:1], text[2:], field.Text, d.line)
	place := strings.IndexByte(d.order, text[0])
	if place < 0 {
		d.link(d.session, n)
		d.fault(sdpPath+"/"+n.Name, "this line before the first m= line", text, "RFC 4566 5", d.line)
		return
	}
	d.link(d.section, n)
	d.content(n, content)
	if strings.ContainsAny(text, "\x00\r") {
		d.spoil(n, "no NUL or CR within a line", sdpGrammar)
	}
	d.checkPlace(n, place)
}

func (d *description) content(n *field.Node, where field.Span) {
	switch n.Name[0] {
	case 'v':
		if n.Value != "0" {
			d.spoil(n, "v=0", "RFC 4566 5.1")
		}
	case 'o':
		d.origin(n, where)
	case 'c':
		if words := d.fields(n, where, 3); len(words) != 3 {
			d.spoil(n, "c=IN IP4 address or c=IN IP6 address", "RFC 4566 5.7")
		} else {
			n.Value, n.Kind = d.address(n, words, "RFC 4566 5.7"), field.Token
		}
	case 'b':
		kind, _, found := strings.Cut(n.Value, ":")
		n.Value, n.Kind = kind, field.Token
		if !found || !mimeToken.spans(kind) || !d.number(n, "value", math.MaxInt64, span(where.Start+len(kind)+1, where.End)) {
			d.spoil(n, "b=type:number", "RFC 4566 5.8")
		}
	case 't':
		if words := d.fields(n, where, 2); len(words) != 2 || !isTime(d.at(words[0])) || !isTime(d.at(words[1])) {
			d.spoil(n, "a start and a stop time, each 0 or NTP seconds", "RFC 4566 5.9")
		} else if where.End-where.Start != words[0].End-words[0].Start+1+words[1].End-words[1].Start {
			n.Value = d.at(words[0]) + " " + d.at(words[1])
		}
	case 'a':
		d.attribute(n, where)
	default:
		if n.Value == "" {
			d.spoil(n, "at least one character after =", sdpGrammar)
		}
	}
}

func isTime(text string) bool { return text == "0" || len(text) >= 10 && digit.spans(text) }

func (d *description) checkPlace(n *field.Node, place int) {
	kind, before := d.order[place], d.order[d.last]
	once := strings.IndexByte("vosiuck", kind) >= 0
	if kind == 'c' && d.section != d.session { // layered multicast may have several
		addr, err := netip.ParseAddr(n.Value)
		once = err != nil || !addr.IsMulticast()
	}
	switch {
	case once && d.seen&(1<<place) != 0:
		d.spoil(n, "only one "+n.Name+"= line here", "RFC 4566 5")
		return
	case place >= d.last, n.Broken, kind == 't' && (before == 'r' || before == 'z'):
	default:
		gravity := field.Breach
		if kind == 'i' && d.section != d.session { // as copies of the examples in TS 24.379 annex A have it
			gravity = field.Tolerated
		}
		d.blame(gravity, n, string(kind)+"= lines before "+string(before)+"= lines", "RFC 4566 5")
	}
	d.last = place
	d.seen |= 1 << place
}

func (d *description) origin(n *field.Node, where field.Span) {
	const reference = "RFC 4566 5.2"
	words := d.fields(n, where, 6)
	if len(words) != 6 {
		d.spoil(n, "six fields: username, session ID, version, IN, IP4 or IP6, address", reference)
		return
	}
	d.child(n, "username", field.Text, words[0])
	if !d.number(n, "id", math.MaxInt64, words[1]) || !d.number(n, "version", math.MaxInt64, words[2]) {
		d.spoil(n, "a session ID and a version that are numbers, and fit a signed 64-bit integer", reference+"; RFC 3264 5")
	}
	d.child(n, "nettype", field.Token, words[3])
	address := d.address(n, words[3:], reference)
	d.add(n, "address", address, field.Token, words[5])
}

// address checks nettype, addrtype and address. It adds the second below n and
// returns the third.
func (d *description) address(n *field.Node, words []field.Span, reference string) string {
	family := d.child(n, "addrtype", field.Token, words[1]).Value
	host, suffix, multicast := strings.Cut(d.at(words[2]), "/")
	if d.at(words[0]) != "IN" || family != "IP4" && family != "IP6" {
		d.spoil(n, "IN IP4 or IN IP6 before the address", reference)
		return host
	}
	var ok bool
	if addr, err := netip.ParseAddr(host); err == nil {
		ok = addr.Is4() == (family == "IP4") && addr.Zone() == "" &&
			(!multicast || addr.IsMulticast() && digit.spans(strings.Replace(suffix, "/", "", 1)))
	} else {
		_, err = sipuri.Host(host)
		ok = err == nil && !multicast && host[0] != '['
	}
	if !ok {
		d.spoil(n, "an IPv"+family[2:]+" address without brackets, or a domain name", reference)
	}
	return canonicalHost(host)
}

func (d *description) mediaLine(where field.Span) {
	const reference = "RFC 4566 5.14"
	name := mimeToken.prefix(strings.TrimLeft(d.at(where), " \t"))
	if len(name) < 2 {
		name = "m"
	}
	n := d.add(d.session, name, "", field.Number, d.line)
	d.media = append(d.media, n)
	d.section, d.order, d.last, d.seen = n, mediaOrder, 0, 0
	words := d.fields(n, where, 4)
	if len(words) < 4 || d.at(words[0]) != name {
		d.spoil(n, "m=media port proto, and at least one format", reference)
		return
	}
	port, count, counted := strings.Cut(d.at(words[1]), "/")
	var ok bool
	if n.Value, ok = decimal(port, math.MaxUint16); !ok || counted && !digit.spans(count) {
		d.spoil(n, "a port up to 65535", reference)
	}
	spoilChild := func(child *field.Node, expected string) {
		child.Broken = true
		d.fault(d.path(child), expected, child.Value, reference, child.Span)
	}
	proto := d.child(n, "proto", field.Token, words[2])
	rtp, ok := readProto(proto.Value)
	if !ok {
		spoilChild(proto, "a transport protocol, such as RTP/AVP or udp")
	}
	formats := words[3:]
	if len(formats) > maxFormats {
		formats, n.Broken = formats[:maxFormats], true
		d.overLimit(d.path(n), maxFormats, "formats in an m= line", where)
	}
	for _, word := range formats {
		format := d.child(n, "format", field.Token, word)
		if rtp {
			format.Kind = field.Number
			if format.Value, ok = decimal(format.Value, 127); !ok {
				spoilChild(format, "an RTP payload type, from 0 to 127")
			}
		} else if !mimeToken.spans(format.Value) {
			spoilChild(format, "a token")
		}
	}
}

// readProto reports whether the protocol is RTP with a profile, and whether it
// is well formed: RTP and its profile come together and in that order.
func readProto(text string) (rtp, ok bool) {
	afterRTP := false
	for name := range strings.SplitSeq(strings.ToUpper(text), "/") {
		profile := name == "AVP" || name == "SAVP" || name == "AVPF" || name == "SAVPF"
		if !mimeToken.spans(name) || profile && !afterRTP {
			return false, false
		}
		rtp, afterRTP = rtp || afterRTP, name == "RTP"
	}
	return rtp, !afterRTP
}

// complete reports missing lines, and gives the session's c to the media.
func (d *description) complete() {
	top := span(d.session.Span.Start, d.session.Span.Start)
	missing := func(parent *field.Node, path, name, expected string) *field.Node {
		d.fault(path+"/"+name, expected, "no such line", "RFC 4566 5", top)
		return d.addBroken(parent, name, top)
	}
	for _, name := range [...]string{"v", "o", "s", "t"} {
		if !d.session.Has(name) {
			missing(d.session, sdpPath, name, "a line "+name+"= in every session description")
		}
	}
	const expected = "a line c= for the session, or one for each media"
	shared, anyOwn := d.session.First("c"), false
	for _, media := range d.media {
		anyOwn = anyOwn || media.Has("c")
	}
	if shared == nil && !anyOwn && len(d.media) > 0 {
		shared = missing(d.session, sdpPath, "c", expected)
	}
	for _, media := range d.media {
		d.nameEncodings(media)
		switch {
		case media.Has("c"):
		case shared != nil:
			d.link(media, shared)
		default:
			missing(media, sdpPath+"/"+media.Name, "c", expected)
		}
	}
}
