package pki

import (
	"bytes"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func load(t *testing.T, sets ...string) *settings.PIXIT {
	t.Helper()
	p, err := settings.Load(settings.Sources{Sets: append([]string{"ss_ca_folder=none"}, sets...)})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func open(t *testing.T, sets ...string) *Identity {
	t.Helper()
	id, err := Open(load(t, sets...))
	if err != nil {
		t.Fatal(err)
	}
	return id
}

// handshake connects a client that trusts the anchor, and offers only the suites, if any.
func handshake(id *Identity, name string, suites ...uint16) (tls.ConnectionState, error) {
	near, far := net.Pipe()
	defer near.Close()
	go func() {
		defer far.Close()
		_ = tls.Server(far, id.ServerConfig()).Handshake() // the client reports it
	}()
	config := &tls.Config{RootCAs: x509.NewCertPool(), ServerName: name, CipherSuites: suites}
	if len(suites) > 0 {
		config.MaxVersion = tls.VersionTLS12
	}
	config.RootCAs.AppendCertsFromPEM(id.Anchor)
	client := tls.Client(near, config)
	err := client.Handshake()
	return client.ConnectionState(), err
}

func TestCertificateHasEveryHost(t *testing.T) {
	id := open(t, "ss_https_host=mcx.example.test", "ss_tls_names=IdMS.example.test,192.0.2.7")
	for _, name := range []string{"mcx.example.test", "idms.example.test", "192.0.2.7", "127.0.0.1"} {
		if _, err := handshake(id, name); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	if log := id.TakeKeyLog(); !bytes.Contains(log, []byte("CLIENT_TRAFFIC_SECRET_0 ")) {
		t.Errorf("the key log is %q", log)
	}
}

func TestCipherSuitesFollowThePIXIT(t *testing.T) {
	id := open(t, "px_MCX_TLS_CipherSuite=tls_rsa_with_aes_128_cbc_sha")
	const static, ephemeral = tls.TLS_RSA_WITH_AES_128_CBC_SHA, tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256
	if state, err := handshake(id, "127.0.0.1", ephemeral, static); err != nil || state.CipherSuite != static {
		t.Errorf("got %s, %v", tls.CipherSuiteName(state.CipherSuite), err)
	}
	if _, err := handshake(id, "127.0.0.1"); err == nil {
		t.Error("a suite that was not named was accepted")
	}
	if _, err := handshake(open(t, "px_MCX_TLS_CipherSuite=TLS_AES_128_GCM_SHA256"), "127.0.0.1", ephemeral); err == nil {
		t.Error("TLS 1.2 was accepted although only a suite of TLS 1.3 was named")
	}
}

func TestRunsThatStartTogetherKeepOneCA(t *testing.T) {
	p := load(t, "ss_ca_folder="+filepath.Join(t.TempDir(), "new"))
	var contents [8]string
	var runs sync.WaitGroup
	for i := range contents {
		runs.Go(func() {
			content, _, _ := keep(p, "ca", func() ([]byte, error) { return newCA(false) })
			contents[i] = string(content)
		})
	}
	runs.Wait()
	for _, content := range contents {
		if content == "" || content != contents[0] {
			t.Fatal("the runs have different CAs")
		}
	}
}

func TestLabCertificate(t *testing.T) {
	leaf, err := open(t, "ss_https_host=lab.example.test").certificates[0]()
	if err != nil {
		t.Fatal(err)
	}
	key, err := encodeKey(leaf.PrivateKey.(crypto.Signer))
	if err != nil {
		t.Fatal(err)
	}
	write := func(content string) string { // as Notepad saves it
		path := filepath.Join(t.TempDir(), "lab.pem")
		if err := os.WriteFile(path, []byte("\ufeff"+strings.ReplaceAll(content, "\n", "\r\n")), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	certificate := "ss_tls_certificate=" + write(string(encodeCertificate(leaf.Certificate[0])))
	state, err := handshake(open(t, certificate, "ss_tls_key="+write(string(key))), "lab.example.test")
	if err != nil || !bytes.Equal(state.PeerCertificates[0].Raw, leaf.Certificate[0]) {
		t.Errorf("the lab's certificate was not served: %v", err)
	}
	other, _ := newCA(false)
	if _, err := Open(load(t, certificate, "ss_tls_key="+write(string(other)))); err == nil || !strings.Contains(err.Error(), "does not match") {
		t.Errorf("another certificate's key: %v", err)
	}
}

func TestTheCommonNameIsThePCSCF(t *testing.T) {
	for item, want := range map[string]string{
		"ss_listen=192.0.2.7:5060":                         "192.0.2.7",
		"ss_listen=[2001:db8::7]:5060":                     "2001:db8::7",
		"px_MCPTT_PCSCF_A_URI=sip:pcscf.example.test:5060": "pcscf.example.test",
	} {
		state, err := handshake(open(t, item), want)
		if err != nil {
			t.Fatalf("%s: %v", item, err)
		}
		if got := state.PeerCertificates[0].Subject.CommonName; got != want {
			t.Errorf("%s: the common name is %s", item, got)
		}
	}
}
