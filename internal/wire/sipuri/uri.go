// Package sipuri reads and compares the URIs that SIP messages carry: sip and
// sips by the grammar of RFC 3261 25.1, and any other scheme as an absoluteURI.
package sipuri

import (
	"errors"
	"fmt"
	"net/netip"
	"strconv"
	"strings"
)

// maxParams bounds the parameters, and the headers, of one URI, so that
// looking for a repeated name stays cheap.
const maxParams = 64

// URI is a parsed URI. Its values are unescaped.
type URI struct {
	Scheme   string // in lower case
	User     string
	Password string
	Host     string // an IPv6 address has no brackets
	Port     int    // 0 when there is none
	Params   []Param
	Headers  []Param
	Opaque   string // what follows the colon, for a scheme other than sip and sips
}

// Param is a URI parameter or header.
type Param struct{ Name, Value string }

// Param returns the value of a URI parameter, and whether it is present.
func (u URI) Param(name string) (string, bool) { return find(u.Params, name) }

func find(params []Param, name string) (string, bool) {
	for _, p := range params {
		if strings.EqualFold(p.Name, name) {
			return p.Value, true
		}
	}
	return "", false
}

// Parse reads a URI. Its error says what is wrong, without repeating the URI.
func Parse(text string) (URI, error) { return parse(text, unescape) }

func parse(text string, decode func(string) string) (URI, error) {
	scheme, rest, found := strings.Cut(text, ":")
	if !found || scheme == "" || classes[scheme[0]]&alpha == 0 || check(scheme, schemeChar, "") != nil {
		return URI{}, errors.New("it does not start with a scheme, such as sip")
	}
	u := URI{Scheme: strings.ToLower(scheme)}
	var err error
	switch {
	case u.Scheme == "sip" || u.Scheme == "sips":
		err = u.parseSIP(rest, decode)
	case rest == "":
		err = errors.New("nothing follows the scheme")
	default:
		u.Opaque = decode(rest)
		err = check(rest, uriChar, "URI")
	}
	if err != nil {
		return URI{}, err
	}
	return u, nil
}

func (u *URI) parseSIP(rest string, decode func(string) string) (err error) {
	if userinfo, after, found := strings.Cut(rest, "@"); found {
		user, password, _ := strings.Cut(userinfo, ":")
		if user == "" {
			return errors.New("the user before @ is empty")
		}
		if err = check(user, userChar, "user"); err != nil {
			return err
		}
		if err = check(password, passwordChar, "password"); err != nil {
			return err
		}
		u.User, u.Password, rest = decode(user), decode(password), after
	}
	rest, headers, hasHeaders := strings.Cut(rest, "?")
	hostport, params, hasParams := strings.Cut(rest, ";")
	if u.Host, u.Port, err = hostPort(hostport); err != nil {
		return err
	}
	if hasParams {
		if u.Params, err = parseParams(params, decode); err != nil {
			return err
		}
	}
	if hasHeaders {
		u.Headers, err = parseHeaders(headers, decode)
	}
	return err
}

func parseParams(text string, decode func(string) string) ([]Param, error) {
	count := strings.Count(text, ";") + 1
	if count > maxParams {
		return nil, fmt.Errorf("it has more than the limit of %d parameters", maxParams)
	}
	params := make([]Param, 0, count)
	for range count {
		var param string
		param, text, _ = strings.Cut(text, ";")
		name, value, hasValue := strings.Cut(param, "=")
		if name == "" || hasValue && value == "" {
			return nil, errors.New("a parameter has an empty name or value")
		}
		if err := check(name, paramChar, "parameter name"); err != nil {
			return nil, err
		}
		if err := check(value, paramChar, "parameter value"); err != nil && !tokenParam(name, value) {
			return nil, err
		}
		name = decode(name)
		if _, repeated := find(params, name); repeated { // RFC 3261 19.1.1
			return nil, fmt.Errorf("the parameter %q is repeated", name)
		}
		params = append(params, Param{name, decode(value)})
	}
	return params, nil
}

// tokenParam admits the three parameters whose value is a token, which may
// hold % and ` as they are.
func tokenParam(name, value string) bool {
	switch strings.ToLower(name) {
	case "transport", "user", "method":
		return strings.Trim(value, alphanumerics+"-.!%*_+`'~") == ""
	}
	return false
}

func parseHeaders(text string, decode func(string) string) ([]Param, error) {
	if strings.Count(text, "&") >= maxParams {
		return nil, fmt.Errorf("it has more than the limit of %d headers", maxParams)
	}
	var headers []Param
	for _, header := range strings.Split(text, "&") {
		name, value, found := strings.Cut(header, "=")
		if !found || name == "" {
			return nil, errors.New("a header after ? is not name=value")
		}
		if err := check(name, headerChar, "header name"); err != nil {
			return nil, err
		}
		if err := check(value, headerChar, "header value"); err != nil {
			return nil, err
		}
		headers = append(headers, Param{decode(name), decode(value)})
	}
	return headers, nil
}

func hostPort(text string) (host string, port int, err error) {
	host = text
	if i := strings.LastIndexByte(text, ':'); i > strings.LastIndexByte(text, ']') {
		host = text[:i]
		if !strings.HasPrefix(host, "[") && strings.Contains(host, ":") {
			return "", 0, errors.New("an IPv6 host needs square brackets, and a host has one port")
		}
		n, err := strconv.ParseUint(text[i+1:], 10, 16)
		if err != nil {
			return "", 0, errors.New("the port is not a number up to 65535")
		}
		port = int(n)
	}
	host, err = Host(host)
	return host, port, err
}

// Host checks a host name, IPv4 address or bracketed IPv6 address (RFC 3261
// 25.1, RFC 5954 4.1), and returns it without brackets.
func Host(text string) (string, error) {
	if text == "" {
		return "", errors.New("the host is empty")
	}
	if inner, bracketed := strings.CutPrefix(text, "["); bracketed {
		inner, closed := strings.CutSuffix(inner, "]")
		if addr, err := netip.ParseAddr(inner); !closed || err != nil || !addr.Is6() || addr.Zone() != "" {
			return "", errors.New("the host is not an IPv6 address in square brackets")
		}
		return inner, nil
	}
	var label string
	for rest, more := strings.TrimSuffix(text, "."), true; more; {
		label, rest, more = strings.Cut(rest, ".")
		if err := check(label, labelChar, "host"); err != nil {
			return "", err
		}
		if label == "" || label[0] == '-' || label[len(label)-1] == '-' {
			return "", errors.New("a label of the host is empty, or starts or ends with a hyphen")
		}
	}
	if classes[label[0]]&alpha == 0 {
		if _, err := netip.ParseAddr(text); err != nil {
			return "", errors.New("the host is neither a name nor an IPv4 address")
		}
	}
	return text, nil
}

// Bracketed returns a host as a URI writes it: an IPv6 address is in brackets.
func Bracketed(host string) string {
	if strings.Contains(host, ":") {
		return "[" + host + "]"
	}
	return host
}

// HostOf returns the Bracketed host of a URI that is known to be well formed.
func HostOf(uri string) string {
	parsed, _ := Parse(uri)
	return Bracketed(parsed.Host)
}
