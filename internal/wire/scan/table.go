package scan

import (
	"math"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// header is the grammar of one header.
type header struct {
	name      string
	compact   string
	form      form
	read      func(*value) bool
	shape     string // what a fault says was expected
	reference string
	params    []paramRule
}

type form uint8

const (
	single     form = 0
	list       form = 1 << iota // values with commas between them, on any number of lines
	repeats                     // any number of lines, each with one value
	semicolons                  // a list with semicolons for commas
	mayBeEmpty
	features // its parameters may be feature tags
	inParts  // a body part may have it too
)

const (
	aToken       = "a token"
	tokenParams  = "a token, then any ;parameters"
	anAddress    = "a URI or name <URI>, then any ;parameters"
	anIdentity   = "a URI or name <URI>, and nothing after it"
	aRoute       = "<URI>, then any ;parameters"
	aNumber      = "a number, and nothing after it"
	seconds      = "a number of seconds, then any ;parameters"
	aCallID      = "word or word@word, without white space"
	aDialog      = "a Call-ID, then any ;parameters"
	aMediaType   = "type/subtype, then any ;parameters"
	aPredicate   = "*, then ;feature tags"
	aScheme      = "a scheme, white space, then name=value with commas between"
	anRValue     = "namespace.priority, such as mcpttp.8"
	aService     = "a service URN such as urn:urn-7:3gpp-service.ims.icsi.mcptt, neither quoted nor escaped"
	someProducts = "tokens, token/version or (comments)"
	someText     = "UTF-8 text without control characters"
)

var (
	qParam    = paramRule{name: "q", kind: field.Text, expected: "0 to 1, with at most three decimals", read: readQ}
	qParams   = []paramRule{qParam}
	tagParams = []paramRule{tokenParam("tag", field.Token)}
	viaParams = []paramRule{
		tokenParam("branch", field.Text),
		numberParam("ttl", math.MaxUint8),
		{name: "rport", kind: field.Number, expected: "no value, or a port", read: readRport},
		{name: "received", kind: field.Token, expected: "an IP address", read: readReceived},
		{name: "maddr", kind: field.Token, expected: "a host", read: readHost},
	}
	typeParams = []paramRule{
		{name: "boundary", kind: field.Text, quotable: true, read: readBoundary,
			expected: "1 to 70 letters, digits, inner spaces or any of '()+_,-./:=? (RFC 2046 5.1.1)"},
		quotableParam("charset"),
	}
	securityParams = []paramRule{
		qParam, numberParam("spi-c", math.MaxUint32), numberParam("spi-s", math.MaxUint32),
		numberParam("port-c", math.MaxUint16), numberParam("port-s", math.MaxUint16),
	}
	refresherParams = []paramRule{{name: "refresher", kind: field.Token, expected: "uac or uas", read: readRefresher}}
	requireParams   = []paramRule{flagParam("require"), flagParam("explicit")}
)

var unknownHeader = &header{form: repeats, read: (*value).extension, shape: "text without control characters", reference: "RFC 3261 25.1"}

const maxHeaders = len(knownHeaders) + 1

var knownHeaders = [...]header{
	{"Accept", "", list | mayBeEmpty, (*value).mediaType, aMediaType, "RFC 3261 20.1", qParams},
	{"Accept-Contact", "a", list | features, (*value).predicate, aPredicate, "RFC 3841 10", requireParams},
	{"Accept-Encoding", "", list | mayBeEmpty, (*value).tokenParams, tokenParams, "RFC 3261 20.2", qParams},
	{"Accept-Language", "", list | mayBeEmpty, (*value).languageRange, "a language tag or *", "RFC 3261 20.3", qParams},
	{"Accept-Resource-Priority", "", list | mayBeEmpty, (*value).rValue, anRValue, "RFC 4412 3.2", nil},
	{"Alert-Info", "", list, (*value).info, aRoute, "RFC 3261 20.4", nil},
	{"Allow", "", list | mayBeEmpty, (*value).exactToken, "a method", "RFC 3261 20.5", nil},
	{"Allow-Events", "u", list, (*value).exactToken, "an event package", "RFC 6665 8.4", nil},
	{"Answer-Mode", "", single, (*value).tokenParams, tokenParams, "RFC 5373 2", requireParams[:1]},
	{"Authentication-Info", "", repeats, (*value).authParams, "name=value with commas between", "RFC 3261 20.6", nil},
	{"Authorization", "", repeats, (*value).auth, aScheme, "RFC 3261 20.7", nil},
	{"Call-ID", "i", single, (*value).callID, aCallID, "RFC 3261 20.8", nil},
	{"Call-Info", "", list, (*value).info, aRoute, "RFC 3261 20.9", nil},
	{"Contact", "m", list | features, (*value).contact, anAddress, "RFC 3261 20.10", []paramRule{qParam, secondsParam("expires")}},
	{"Content-Disposition", "", inParts, (*value).tokenParams, tokenParams, "RFC 3261 20.11", []paramRule{quotableParam("handling")}},
	{"Content-Encoding", "e", list | inParts, (*value).token, aToken, "RFC 3261 20.12", nil},
	{"Content-ID", "", inParts, (*value).contentID, "an ID between < and >", "RFC 2045 7; RFC 8262 3.2", nil},
	{"Content-Language", "", list | inParts, (*value).language, "a language tag", "RFC 3261 20.13", nil},
	{"Content-Length", "l", inParts, (*value).uint32, aNumber, "RFC 3261 20.14", nil},
	{"Content-Transfer-Encoding", "", inParts, (*value).token, aToken, "RFC 2045 6.1", nil},
	{"Content-Type", "c", inParts, (*value).mediaType, aMediaType, "RFC 3261 20.15", typeParams},
	{"CSeq", "", single, (*value).cseq, "a number, white space and a method", "RFC 3261 8.1.1.5", nil},
	{"Date", "", single, (*value).date, "a date in GMT, such as Sat, 03 Jan 2026 09:30:00 GMT", "RFC 3261 20.17", nil},
	{"Error-Info", "", list, (*value).info, aRoute, "RFC 3261 20.18", nil},
	{"Event", "o", single, (*value).event, "an event package, then any ;parameters", "RFC 6665 8.4", []paramRule{tokenParam("id", field.Text)}},
	{"Expires", "", single, (*value).uint32, aNumber, "RFC 3261 20.19", nil},
	{"Feature-Caps", "", list | features, (*value).predicate, aPredicate, "RFC 6809 6.2", nil},
	{"From", "f", single, (*value).address, anAddress, "RFC 3261 20.20", tagParams},
	{"Geolocation", "", list, (*value).info, aRoute, "RFC 6442 4.1", nil},
	{"Identity", "y", repeats, (*value).text, someText, "RFC 8224 4", nil},
	{"In-Reply-To", "", list, (*value).callID, aCallID, "RFC 3261 20.21", nil},
	{"Info-Package", "", single, (*value).tokenParams, tokenParams, "RFC 6086 7.2", nil},
	{"Max-Forwards", "", single, (*value).hops, aNumber, "RFC 3261 20.22", nil},
	{"MIME-Version", "", inParts, (*value).mimeVersion, "a version such as 1.0", "RFC 3261 20.24", nil},
	{"Min-Expires", "", single, (*value).uint32, aNumber, "RFC 3261 20.23", nil},
	{"Min-SE", "", single, (*value).interval, seconds, "RFC 4028 5", nil},
	{"Organization", "", mayBeEmpty, (*value).text, someText, "RFC 3261 20.25", nil},
	{"P-Access-Network-Info", "", list, (*value).tokenParams, "an access type, then any ;parameters", "RFC 7315 5.4", []paramRule{
		quotableParam("utran-cell-id-3gpp"), quotableParam("cgi-3gpp")}},
	{"P-Answer-State", "", single, (*value).tokenParams, tokenParams, "RFC 4964 7.1", nil},
	{"P-Asserted-Identity", "", list, (*value).soleIdentity, anIdentity, "RFC 3325 9.1", nil},
	{"P-Asserted-Service", "", list, (*value).service, aService, "RFC 6050 4.1", nil},
	{"P-Associated-URI", "", list | mayBeEmpty, (*value).route, aRoute, "RFC 7315 5.1", nil},
	{"P-Called-Party-ID", "", single, (*value).route, aRoute, "RFC 7315 5.2", nil},
	{"P-Early-Media", "", list | mayBeEmpty, (*value).token, aToken, "RFC 5009 9", nil},
	{"P-Preferred-Identity", "", list, (*value).soleIdentity, anIdentity, "RFC 3325 9.2", nil},
	{"P-Preferred-Service", "", list, (*value).service, aService, "RFC 6050 4.2", nil},
	{"Path", "", list, (*value).route, aRoute, "RFC 3327 4", nil},
	{"Priority", "", single, (*value).token, aToken, "RFC 3261 20.26", nil},
	{"Priv-Answer-Mode", "", single, (*value).tokenParams, tokenParams, "RFC 5373 2", requireParams[:1]},
	{"Privacy", "", list | semicolons, (*value).token, "tokens with semicolons between", "RFC 3323 4.2", nil},
	{"Proxy-Authenticate", "", repeats, (*value).auth, aScheme, "RFC 3261 20.27", nil},
	{"Proxy-Authorization", "", repeats, (*value).auth, aScheme, "RFC 3261 20.28", nil},
	{"Proxy-Require", "", list, (*value).token, "an option tag", "RFC 3261 20.29", nil},
	{"RAck", "", single, (*value).rack, "an RSeq number, a CSeq number and a method", "RFC 3262 7.2", nil},
	{"Reason", "", list, (*value).tokenParams, tokenParams, "RFC 3326 2", []paramRule{numberParam("cause", math.MaxUint32)}},
	{"Record-Route", "", list, (*value).route, aRoute, "RFC 3261 20.30", nil},
	{"Recv-Info", "", list | mayBeEmpty, (*value).tokenParams, tokenParams, "RFC 6086 7.3", nil},
	{"Refer-Sub", "", single, (*value).referSub, "true or false", "RFC 4488 4", nil},
	{"Refer-To", "r", features, (*value).address, anAddress, "RFC 3515 2.1", nil},
	{"Referred-By", "b", single, (*value).address, anAddress, "RFC 3892 3", nil},
	{"Reject-Contact", "j", list | features, (*value).predicate, aPredicate, "RFC 3841 10", nil},
	{"Replaces", "", single, (*value).dialog, aDialog, "RFC 3891 6.1", nil},
	{"Reply-To", "", single, (*value).address, anAddress, "RFC 3261 20.31", nil},
	{"Request-Disposition", "d", list, (*value).token, aToken, "RFC 3841 10", nil},
	{"Require", "", list, (*value).token, "an option tag", "RFC 3261 20.32", nil},
	{"Resource-Priority", "", list, (*value).rValue, anRValue, "RFC 4412 3.1", nil},
	{"Retry-After", "", single, (*value).retryAfter, seconds, "RFC 3261 20.33", []paramRule{secondsParam("duration")}},
	{"Route", "", list, (*value).route, aRoute, "RFC 3261 20.34", nil},
	{"RSeq", "", single, (*value).rseq, "a number from 1", "RFC 3262 7.1", nil},
	{"Security-Client", "", list, (*value).tokenParams, tokenParams, "RFC 3329 2.2", securityParams},
	{"Security-Server", "", list, (*value).tokenParams, tokenParams, "RFC 3329 2.2", securityParams},
	{"Security-Verify", "", list, (*value).tokenParams, tokenParams, "RFC 3329 2.2", securityParams},
	{"Server", "", single, (*value).products, someProducts, "RFC 3261 20.35", nil},
	{"Service-Route", "", list, (*value).route, aRoute, "RFC 3608 5", nil},
	{"Session-Expires", "x", single, (*value).interval, seconds, "RFC 4028 4", refresherParams},
	{"SIP-ETag", "", single, (*value).exactToken, aToken, "RFC 3903 11.3.1", nil},
	{"SIP-If-Match", "", single, (*value).exactToken, aToken, "RFC 3903 11.3.2", nil},
	{"Subject", "s", mayBeEmpty, (*value).text, someText, "RFC 3261 20.36", nil},
	{"Subscription-State", "", single, (*value).tokenParams, tokenParams, "RFC 6665 8.4", []paramRule{
		secondsParam("expires"), secondsParam("retry-after"), tokenParam("reason", field.Token)}},
	{"Supported", "k", list | mayBeEmpty, (*value).token, "an option tag", "RFC 3261 20.37", nil},
	{"Target-Dialog", "", single, (*value).dialog, aDialog, "RFC 4538 7", []paramRule{
		tokenParam("local-tag", field.Token), tokenParam("remote-tag", field.Token)}},
	{"Timestamp", "", single, (*value).timestamp, "a time and an optional delay, as decimal numbers", "RFC 3261 20.38", nil},
	{"To", "t", single, (*value).address, anAddress, "RFC 3261 20.39", tagParams},
	{"Unsupported", "", list, (*value).token, "an option tag", "RFC 3261 20.40", nil},
	{"User-Agent", "", single, (*value).products, someProducts, "RFC 3261 20.41", nil},
	{"Via", "v", list, (*value).via, "SIP/2.0/transport, white space, host[:port], then any ;parameters", "RFC 3261 20.42", viaParams},
	{"Warning", "", list, (*value).warning, "a three-digit code, an agent and a quoted text", "RFC 3261 20.43", nil},
	{"WWW-Authenticate", "", repeats, (*value).auth, aScheme, "RFC 3261 20.44", nil},
}

// headerIndex finds a header by its long or compact name in lower case.
var headerIndex = func() map[string]int {
	index := make(map[string]int)
	for i, h := range knownHeaders {
		index[strings.ToLower(h.name)] = i
		if h.compact != "" {
			index[h.compact] = i
		}
	}
	return index
}()

// lookup returns a header's grammar, and a number below maxHeaders for it.
func lookup(name string, mime bool) (*header, int) {
	var lower [32]byte
	if len(name) <= len(lower) {
		for i := range len(name) {
			if lower[i] = name[i]; letter.has(name[i]) {
				lower[i] |= 0x20
			}
		}
		i, known := headerIndex[string(lower[:len(name)])]
		if known && (!mime || len(name) > 1 && knownHeaders[i].form&inParts != 0) {
			return &knownHeaders[i], i
		}
	}
	return unknownHeader, len(knownHeaders)
}
