package templates

import (
	"cmp"
	"net"
	"net/netip"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// route matches a preloaded route (TS 24.229 5.1.2A.1.1): the first hop by host
// and port, then the other URIs in order, all loose. Each half is judged if it is known.
func (j *judge) route(t *test, nodes []*field.Node) trial {
	hops, _, hopDoubt := j.resolve(&t.operands[0])
	rest, restDoubt := j.resolveAll(t.operands[1:])
	switch {
	case hopDoubt.kind != noDoubt && restDoubt.kind != noDoubt:
		return doubtful(hopDoubt)
	case len(nodes) == 0:
		return mismatch(nil)
	}
	for _, n := range nodes {
		if !n.Has("uri/lr") {
			return mismatch(n)
		}
	}
	if hopDoubt.kind == noDoubt && !slices.ContainsFunc(hops, func(uri string) bool { return sameHop(nodes[0], uri) }) {
		return mismatch(nodes[0])
	}
	if restDoubt.kind == noDoubt && !inOrder(nodes[1:], rest) {
		return mismatch(nodes[len(nodes)-1])
	}
	if why := cmp.Or(hopDoubt, restDoubt); why.kind != noDoubt {
		return doubtful(why)
	}
	return matched()
}

func sameHop(n *field.Node, uri string) bool {
	host, port := hostPort(uri)
	if got := n.Text("uri/host"); !strings.EqualFold(got, host) {
		a, errA := netip.ParseAddr(got)
		b, errB := netip.ParseAddr(host)
		if errA != nil || errB != nil || a != b {
			return false
		}
	}
	const sipPort = "5060"
	return port == anyPort || field.Number.Equal(cmp.Or(n.Text("uri/port"), sipPort), cmp.Or(port, sipPort))
}

// hostPort splits a URI that the simulator or the PIXIT gave, which is well formed.
func hostPort(uri string) (host, port string) {
	rest := strings.TrimPrefix(strings.TrimPrefix(bareURI(uri), "sip:"), "sips:")
	rest, _, _ = strings.Cut(rest[strings.IndexByte(rest, '@')+1:], ";")
	if host, port, err := net.SplitHostPort(rest); err == nil {
		return host, port
	}
	return strings.Trim(rest, "[]"), ""
}

// bareURI lets the simulator give a route as it writes it in a header.
func bareURI(uri string) string {
	if inner, ok := strings.CutPrefix(uri, "<"); ok {
		uri, _, _ = strings.Cut(inner, ">")
	}
	return uri
}

func inOrder(nodes []*field.Node, values []string) bool {
	return slices.EqualFunc(nodes, values, func(n *field.Node, value string) bool {
		if n.Kind == field.URI {
			value = bareURI(value)
		}
		return n.Is(value)
	})
}
