package sipuri

import (
	"net/netip"
	"slices"
	"strings"
)

// Equal reports whether two URIs are equivalent: by RFC 3261 19.1.4 and
// RFC 5954 4.2 for sip and sips, RFC 3966 4 for tel, and RFC 8141 3 for urn.
// Text that is not a URI equals only itself.
func Equal(a, b string) bool {
	if a == b {
		return true
	}
	x, errX := parse(a, normalize)
	y, errY := parse(b, normalize)
	if errX != nil || errY != nil || x.Scheme != y.Scheme {
		return false
	}
	switch x.Scheme {
	case "sip", "sips":
		return x.User == y.User && x.Password == y.Password && x.Port == y.Port && sameHost(x.Host, y.Host) &&
			paramsAgree(x.Params, y.Params) && paramsAgree(y.Params, x.Params) &&
			headersWithin(x.Headers, y.Headers) && headersWithin(y.Headers, x.Headers)
	case "tel":
		return slices.Equal(telParts(x.Opaque), telParts(y.Opaque))
	case "urn":
		return canonicalURN(x.Opaque) == canonicalURN(y.Opaque)
	case "http", "https":
		return canonicalHTTP(x.Opaque) == canonicalHTTP(y.Opaque)
	default:
		return x.Opaque == y.Opaque
	}
}

func sameHost(a, b string) bool {
	if strings.EqualFold(a, b) {
		return true
	}
	x, errX := netip.ParseAddr(a)
	y, errY := netip.ParseAddr(b)
	return errX == nil && errY == nil && x == y
}

func paramsAgree(these, those []Param) bool {
	for _, p := range these {
		if value, found := find(those, p.Name); found {
			if !strings.EqualFold(value, p.Value) {
				return false
			}
			continue
		}
		switch strings.ToLower(p.Name) {
		case "user", "ttl", "method", "maddr", "transport":
			return false
		}
	}
	return true
}

func headersWithin(these, those []Param) bool {
	for _, h := range these {
		if !slices.ContainsFunc(those, func(o Param) bool {
			return strings.EqualFold(h.Name, o.Name) && strings.EqualFold(unescape(h.Value), unescape(o.Value))
		}) {
			return false
		}
	}
	return true
}

// telParts returns the number and then the sorted parameters, without visual
// separators.
func telParts(opaque string) []string {
	parts := strings.Split(strings.ToLower(opaque), ";")
	for i, part := range parts {
		name, value, _ := strings.Cut(part, "=")
		switch {
		case i == 0:
			parts[i] = withoutSeparators(part)
		case name == "ext", name == "phone-context" && strings.HasPrefix(value, "+"):
			parts[i] = name + "=" + withoutSeparators(value)
		}
	}
	slices.Sort(parts[1:])
	return parts
}

func withoutSeparators(digits string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("-.()", r) {
			return -1
		}
		return r
	}, digits)
}

// canonicalURN folds the namespace's case, and the rest too in the namespaces
// that say so: uuid (RFC 4122 3), service (RFC 5031) and urn-7 (RFC 6050).
func canonicalURN(opaque string) string {
	namespace, rest, _ := strings.Cut(opaque, ":")
	switch namespace = strings.ToLower(namespace); namespace {
	case "uuid", "service", "urn-7":
		rest = strings.ToLower(rest)
	}
	return namespace + ":" + rest
}

func canonicalHTTP(opaque string) string {
	authority, path, _ := strings.Cut(strings.TrimPrefix(opaque, "//"), "/")
	return strings.ToLower(authority) + "/" + path
}
