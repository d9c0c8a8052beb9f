package pki

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

const (
	day = 24 * time.Hour
	// backdating allows for a device whose clock is behind.
	backdating = 30 * day
	// leafLife keeps a certificate within the 398 days that some systems allow.
	leafLife      = 360 * day
	caLife        = 20 * 365 * day
	maxCommonName = 64 // RFC 5280 appendix A
)

// Identity is how the simulator proves itself over TLS. It is safe for
// concurrent use.
type Identity struct {
	// Anchor is the certificate that a client must trust, in PEM: the test CA,
	// or the last of the lab's chain.
	Anchor []byte

	suites []*tls.CipherSuite
	// certificates are in order of preference. Each is made when first needed,
	// because an RSA key takes longer to make than a case takes to run.
	certificates []func() (*tls.Certificate, error)
	keyLog       keyLog
}

// Open loads the lab's certificate, or else the test CA, making that if need be.
func Open(p *settings.PIXIT) (*Identity, error) {
	id := &Identity{suites: p.TLS.CipherSuites()}
	if p.TLS.Certificate != "" || p.TLS.Key != "" {
		own, err := loadOwn(p.TLS)
		if err != nil {
			return nil, err
		}
		id.Anchor = encodeCertificate(own.Certificate[len(own.Certificate)-1])
		id.certificates = append(id.certificates, func() (*tls.Certificate, error) { return &own, nil })
		return id, nil
	}
	// Every device can verify RSA, which a CA for one run has no time to make.
	content, path, err := keep(p, "ca-with-key.pem", func() ([]byte, error) { return newCA(p.TLS.Folder != settings.NoFolder) })
	if err != nil {
		return nil, err
	}
	ca, err := tls.X509KeyPair(content, content)
	if err != nil {
		return nil, fmt.Errorf("%s is not a CA's certificate and key (%w): restore it, or remove it to get a new CA", path, err)
	}
	id.Anchor = encodeCertificate(ca.Certificate[0])
	// Some clients compare only the common name with the P-CSCF that they were given.
	hosts, name := p.Hosts(), strings.Trim(sipuri.HostOf(p.PCSCFURI), "[]")
	if len(name) > maxCommonName {
		name = "mcptt-ss"
	}
	for _, useRSA := range []bool{false, true} {
		id.certificates = append(id.certificates, sync.OnceValues(func() (*tls.Certificate, error) { return issue(ca, name, hosts, useRSA) }))
	}
	return id, nil
}

func loadOwn(t settings.TLS) (tls.Certificate, error) {
	if t.Certificate == "" {
		return tls.Certificate{}, errors.New("ss_tls_key: give ss_tls_certificate too")
	}
	t.Key = cmp.Or(t.Key, t.Certificate)
	chain, err := textfile.Read(t.Certificate)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("ss_tls_certificate: %w", err)
	}
	key, err := textfile.Read(t.Key)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("ss_tls_key: %w", err)
	}
	if bytes.Contains(key, []byte("ENCRYPTED")) {
		return tls.Certificate{}, fmt.Errorf("ss_tls_key: %s has a passphrase: remove it with openssl pkey", t.Key)
	}
	own, err := tls.X509KeyPair(chain, key)
	if err != nil {
		return own, fmt.Errorf("ss_tls_certificate %s with ss_tls_key %s: %w", t.Certificate, t.Key, err)
	}
	return own, nil
}

func newCA(useRSA bool) ([]byte, error) {
	key, err := newKey(useRSA)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: "mcptt-ss test CA " + rand.Text()[:8]},
		NotBefore: time.Now().Add(-backdating), NotAfter: time.Now().Add(caLife),
		IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign | x509.KeyUsageCRLSign,
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	private, err := encodeKey(key)
	return append(encodeCertificate(der), private...), err
}

func issue(ca tls.Certificate, name string, hosts []string, useRSA bool) (*tls.Certificate, error) {
	key, err := newKey(useRSA)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: name},
		NotBefore: time.Now().Add(-backdating), NotAfter: time.Now().Add(leafLife),
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	if useRSA {
		template.KeyUsage |= x509.KeyUsageKeyEncipherment
	}
	for _, host := range hosts {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, ca.Leaf, key.Public(), ca.PrivateKey)
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}, err
}

// ServerConfig returns a configuration for a server's port, with the PIXIT's
// cipher suites. The secrets of its connections go to TakeKeyLog.
func (id *Identity) ServerConfig() *tls.Config {
	// Without tickets, every connection has its own line in the key log.
	config := &tls.Config{
		MinVersion: tls.VersionTLS12, GetCertificate: id.certificate, KeyLogWriter: &id.keyLog, SessionTicketsDisabled: true,
	}
	if len(id.suites) == 0 {
		return config
	}
	config.MinVersion, config.MaxVersion = tls.VersionTLS13, tls.VersionTLS12
	for _, suite := range id.suites {
		if slices.Contains(suite.SupportedVersions, tls.VersionTLS13) {
			config.MaxVersion = tls.VersionTLS13
		} else {
			config.MinVersion, config.CipherSuites = tls.VersionTLS12, append(config.CipherSuites, suite.ID)
		}
	}
	return config
}

// certificate returns the first that suits the client, or else the last, so
// that the handshake itself says what is wrong.
func (id *Identity) certificate(hello *tls.ClientHelloInfo) (certificate *tls.Certificate, err error) {
	anyName := *hello
	anyName.ServerName = ""
	for _, get := range id.certificates {
		if certificate, err = get(); err != nil || anyName.SupportsCertificate(certificate) == nil {
			break
		}
	}
	return certificate, err
}

// TakeKeyLog returns the secrets of the connections since it was last called, in
// the NSS key log format that Wireshark reads.
func (id *Identity) TakeKeyLog() []byte {
	id.keyLog.mu.Lock()
	defer id.keyLog.mu.Unlock()
	lines := id.keyLog.lines
	id.keyLog.lines = nil
	return lines
}

// maxKeyLog bounds the log of a client that never stops connecting.
const maxKeyLog = 16 << 20

type keyLog struct {
	mu    sync.Mutex
	lines []byte
}

func (l *keyLog) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.lines) < maxKeyLog {
		l.lines = append(l.lines, line...)
	}
	return len(line), nil
}
