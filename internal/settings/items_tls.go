package settings

import (
	"crypto/tls"
	"fmt"
	"math"
	"net"

	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// HTTPS holds the items about the ports of the HTTP services.
type HTTPS struct {
	Port      uint16 // ss_https_port; 0 is any free port
	ProxyPort uint16 // ss_http_proxy_port; 0 is any free port
	Host      string // ss_https_host, without brackets
	Proxy     bool   // pc_http_proxy
}

// Origin returns the start of every URL of the HTTP services.
func (h HTTPS) Origin() string { return h.at(h.Port) }

// ProxyURL returns the URL of the HTTP proxy.
func (h HTTPS) ProxyURL() string { return h.at(h.ProxyPort) }

func (h HTTPS) at(port uint16) string {
	if port == 443 {
		return "https://" + uriHost(h.Host)
	}
	return "https://" + net.JoinHostPort(h.Host, strconv.Itoa(int(port)))
}

// TLS holds the items about certificates and cipher suites.
type TLS struct {
	Folder      string   // ss_ca_folder
	Certificate string   // ss_tls_certificate
	Key         string   // ss_tls_key
	Names       []string // ss_tls_names
	Suites      []string // px_MCX_TLS_CipherSuite
	// Anchor is what a client must trust, in PEM. Like a port that was left to
	// the system, it is known once the simulator listens.
	Anchor []byte `json:"-"`
}

// The values of ss_ca_folder that are not folders.
const (
	UserFolder = "user"
	NoFolder   = "none"
)

// CipherSuites returns the suites of px_MCX_TLS_CipherSuite.
func (t TLS) CipherSuites() []*tls.CipherSuite {
	return slices.DeleteFunc(knownSuites(), func(suite *tls.CipherSuite) bool {
		return !slices.ContainsFunc(t.Suites, func(name string) bool { return strings.EqualFold(name, suite.Name) })
	})
}

func knownSuites() []*tls.CipherSuite {
	return append(tls.CipherSuites(), tls.InsecureCipherSuites()...)
}

// Hosts returns every name and address under which the simulator answers.
func (p *PIXIT) Hosts() []string {
	_, pcscf := userAndHost(p.PCSCFURI)
	hosts := []string{p.HTTPS.Host, p.Advertise, pcscf, p.PCSCF().Addr().WithZone("").String()}
	for _, name := range p.TLS.Names {
		host, _ := parseHost(name)
		hosts = append(hosts, host)
	}
	for i := range hosts {
		hosts[i] = strings.ToLower(hosts[i])
	}
	slices.Sort(hosts)
	return slices.Compact(hosts)
}

var tlsItems = topic{"HTTPS and certificates", []item{
	{
		name: "ss_https_port", preset: "8443", reference: "0",
		help:    "The port of the HTTP services, at the address of ss_listen. 0 is any free port.",
		value:   number(func(p *PIXIT) *uint16 { return &p.HTTPS.Port }, 0, math.MaxUint16),
		unbound: func(p *PIXIT) bool { return p.HTTPS.Port == 0 },
	}, {
		name: "ss_http_proxy_port", preset: "8444", reference: "0",
		help:    "The port of the HTTP proxy, which leads only to the simulator's own services. 0 is any free port.",
		value:   number(func(p *PIXIT) *uint16 { return &p.HTTPS.ProxyPort }, 0, math.MaxUint16),
		unbound: func(p *PIXIT) bool { return p.HTTPS.ProxyPort == 0 },
	}, {
		name: "ss_https_host", preset: "ss_advertise", example: "mcx.example.test",
		help:  "The host in the URLs of the HTTP services. If it is a name, the device must resolve it.",
		value: text(func(p *PIXIT) *string { return &p.HTTPS.Host }, parseHost),
		derive: func(p *PIXIT) string {
			p.HTTPS.Host = p.Advertise
			return "ss_advertise"
		},
	}, {
		name: "ss_tls_names", example: "[idms.example.test, cms.example.test]",
		help:  "Further hosts that the device uses for the simulator. The generated certificate has them, and the proxy accepts them.",
		value: list(func(p *PIXIT) *[]string { return &p.TLS.Names }),
	}, {
		name: "ss_ca_folder", preset: UserFolder, reference: NoFolder,
		help: "The folder that keeps the test CA and the token key between runs. " +
			"user is mcptt-ss in your configuration folder; none makes new ones for each run.",
		value: text(func(p *PIXIT) *string { return &p.TLS.Folder }, verbatim),
	}, {
		name: "ss_tls_certificate", example: "lab-chain.pem",
		help:  "A PEM file of the lab's own server certificate and then its issuers, in place of one from the test CA.",
		value: text(func(p *PIXIT) *string { return &p.TLS.Certificate }, verbatim),
	}, {
		name: "ss_tls_key", example: "lab-key.pem",
		help:  "A PEM file of the private key of ss_tls_certificate, unless that file has it.",
		value: text(func(p *PIXIT) *string { return &p.TLS.Key }, verbatim),
	}, {
		name: "px_MCX_TLS_CipherSuite", example: "[TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256]",
		help: "The cipher suites to accept, by their IANA names; without it, Go's secure ones of TLS 1.2 and 1.3. " +
			"One suite of TLS 1.3 admits all three. NULL and PSK suites are not available.",
		value: list(func(p *PIXIT) *[]string { return &p.TLS.Suites }),
	},
}}

// checkTLS checks the lists among tlsItems, and the rules that span them.
func (l *loader) checkTLS() {
	p := l.pixit
	for _, name := range p.TLS.Suites {
		if why := refuseSuite(name); why != "" {
			l.conflict(fmt.Sprintf(`"%s" %s`, textfile.Clip(name, 100), why), "px_MCX_TLS_CipherSuite")
		}
	}
	for _, name := range p.TLS.Names {
		if _, err := parseHost(name); err != nil {
			l.conflict(fmt.Sprintf(`%v; got "%s"`, err, textfile.Clip(name, 100)), "ss_tls_names")
		}
	}
	if p.UsesHTTP() && p.HTTPS.Port != 0 && p.HTTPS.Port == p.HTTPS.ProxyPort {
		l.conflict("ss_http_proxy_port must differ from ss_https_port", "ss_http_proxy_port", "ss_https_port")
	}
}

// refuseSuite says why a cipher suite cannot be offered, or returns "".
func refuseSuite(name string) string {
	const instead = "; name one such as TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256, or leave the item out"
	switch upper := strings.ToUpper(name); {
	case slices.ContainsFunc(knownSuites(), func(suite *tls.CipherSuite) bool { return suite.Name == upper }):
		return ""
	case strings.Contains(upper, "PSK"):
		return "needs a pre-shared key, and the simulator's TLS, Go's crypto/tls, has no PSK suites" + instead
	case strings.Contains(upper, "NULL"):
		return "does not encrypt, and the simulator's TLS, Go's crypto/tls, has no NULL suites " +
			"(to read the traffic, give Wireshark the run's tls-keys.log)" + instead
	}
	return "is not a cipher suite that Go's crypto/tls has" + instead
}
