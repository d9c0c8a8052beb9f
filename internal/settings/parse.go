package settings

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// rValue is the r-value of RFC 4412 3.1.
var rValue = regexp.MustCompile("^[-A-Za-z0-9!%*_+`'~]+\\.[-A-Za-z0-9!%*_+`'~]+$")

func verbatim(s string) (string, error) { return s, nil }

func parseURI(s string) (string, error) {
	const want = "want a SIP URI such as sip:name@example.test"
	scheme, _, _ := strings.Cut(strings.ToLower(s), ":")
	if scheme != "sip" && scheme != "sips" || strings.ContainsAny(s, ` <>"`) {
		return "", errors.New(want)
	}
	if _, err := sipuri.Parse(s); err != nil {
		return "", fmt.Errorf("%s: %w", want, err)
	}
	return s, nil
}

// parseHost returns an IPv6 address without its brackets.
func parseHost(s string) (string, error) {
	if addr, err := netip.ParseAddr(s); err == nil && addr.Zone() == "" {
		return addr.Unmap().String(), nil
	}
	host, err := sipuri.Host(s)
	if err != nil {
		return "", errors.New("want an IP address or a host name, without a port")
	}
	return host, nil
}

func parseDomain(s string) (string, error) {
	host, err := parseHost(s)
	return uriHost(host), err
}

func parseIMPI(s string) (string, error) {
	if strings.ContainsAny(s, ` "\<>`) || textfile.Safe(s) != s {
		return "", errors.New("want a private identity such as name@example.test")
	}
	return s, nil
}

func parseRValue(s string) (string, error) {
	if !rValue.MatchString(s) {
		return "", errors.New("want a namespace and a priority, such as mcpttp.8")
	}
	return s, nil
}

func parseAddrPort(s string) (netip.AddrPort, error) {
	if port, ok := strings.CutPrefix(s, "localhost:"); ok {
		s = "127.0.0.1:" + port
	}
	addr, err := netip.ParseAddrPort(s)
	if err != nil {
		return addr, errors.New(`want an IP address and a port, such as 192.0.2.1:5060 or "[2001:db8::1]:5060"`)
	}
	return netip.AddrPortFrom(addr.Addr().Unmap(), addr.Port()), nil
}

func parsePortRange(s string) (PortRange, error) {
	if strings.EqualFold(s, "any") || s == "0" {
		return PortRange{}, nil
	}
	from, to, _ := strings.Cut(s, "-")
	first, errFirst := strconv.ParseUint(strings.TrimSpace(from), 10, 16)
	last, errLast := strconv.ParseUint(strings.TrimSpace(to), 10, 16)
	if errFirst != nil || errLast != nil || first == 0 || last < first {
		return PortRange{}, errors.New("want a rising range of ports such as 40000-40100, or any")
	}
	return PortRange{uint16(first), uint16(last)}, nil
}

func formatPortRange(r PortRange) string {
	if r == (PortRange{}) {
		return "any"
	}
	return fmt.Sprintf("%d-%d", r.First, r.Last)
}

// longestDuration keeps sums of time-outs far from overflow.
const longestDuration = 1000 * time.Hour

func parseDuration(s string) (time.Duration, error) {
	d, err := time.ParseDuration(strings.ReplaceAll(s, " ", ""))
	switch {
	case err != nil:
		return 0, errors.New("want a duration with its unit, such as 500ms, 10s or 2m")
	case d <= 0 || d > longestDuration:
		return 0, fmt.Errorf("want a duration above zero and at most %.0fh", longestDuration.Hours())
	}
	return d, nil
}

// parseLimit is parseDuration with zero for no limit.
func parseLimit(s string) (time.Duration, error) {
	if d, err := time.ParseDuration(s); err == nil && d == 0 {
		return 0, nil
	}
	return parseDuration(s)
}

func parseHTTPURL(s string) (string, error) {
	u, err := url.Parse(s)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" {
		return "", errors.New("want a URL such as http://127.0.0.1:8080/")
	}
	return s, nil
}

// redactURL hides the parts of a URL where people put credentials.
func redactURL(s string) string {
	u, err := url.Parse(s)
	if err != nil {
		return masked
	}
	if u.User != nil {
		u.User = url.User("secret")
	}
	if u.RawQuery != "" {
		u.RawQuery = "secret"
	}
	return u.String()
}
