//go:build interop

package interop

import (
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/icholy/digest"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// awaitTLS starts a case that waits for a REGISTER over TLS, and returns the
// port and the exported CA too.
func awaitTLS(t *testing.T, items ...string) (run *clitest.Running, port int, ca string) {
	t.Helper()
	port, exported := clitest.FreePort(t), filepath.Join(t.TempDir(), "exported")
	settings := clitest.Set(append(items, "ut_driver=none", "ss_listen=127.0.0.1:0", "ss_ca_folder="+t.TempDir(),
		"ss_security=tls", "ss_auth=digest", "ue_password=secret", "ue_reset=none", fmt.Sprint("ss_tls_port=", port))...)
	if out, err := exec.CommandContext(t.Context(), clitest.Binary(t), append([]string{"provision", exported}, settings...)...).CombinedOutput(); err != nil {
		t.Fatalf("provision: %v\n%s", err, out)
	}
	run = clitest.Start(t, append(settings, "register.initial")...)
	run.Output.Await(t, "Switch the device on")
	return run, port, filepath.Join(exported, "ca.pem")
}

func sClient(t *testing.T, port int, options ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "openssl", append([]string{
		"s_client", "-quiet", "-verify_return_error", "-verify_ip", "127.0.0.1", "-connect", fmt.Sprint("127.0.0.1:", port),
	}, options...)...)
}

func registerOverTLS(number int, headers, body string) string {
	return strings.ReplaceAll(fmt.Sprintf(`REGISTER sip:ims.example.test SIP/2.0
Via: SIP/2.0/TLS 127.0.0.1:5061;branch=z9hG4bKopenssl%d
Max-Forwards: 70
From: <sip:ue-a@ims.example.test>;tag=1
To: <sip:ue-a@ims.example.test>
Call-ID: openssl
CSeq: %[1]d REGISTER
Contact: <sips:ue@127.0.0.1:5061>;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%%3Aurn-7%%3A3gpp-service.ims.icsi.mcptt";audio
Expires: 600000
Supported: path
%sContent-Length: %d

`, number, headers, len(body)), "\n", "\r\n") + body
}

func TestOpenSSLRegistersOverTLS(t *testing.T) {
	const info = `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>` +
		`<mcptt-access-token type="Normal"><mcpttString>token</mcpttString></mcptt-access-token>` +
		`<mcptt-client-id type="Normal"><mcpttString>urn:uuid:6f1c2a3e-7b4d-4e5f-8a9b-0c1d2e3f4a5b</mcpttString></mcptt-client-id>` +
		`</mcptt-Params></mcpttinfo>`
	for version, suites := range map[string]string{"-tls1_3": "[]", "-tls1_2": "[TLS_RSA_WITH_AES_128_CBC_SHA]"} {
		t.Run(version, func(t *testing.T) {
			run, port, ca := awaitTLS(t, "px_MCX_TLS_CipherSuite="+suites)
			client, heard := sClient(t, port, version, "-CAfile", ca), clitest.NewTranscript()
			client.Stdout, client.Stderr = heard, heard
			say, err := client.StdinPipe()
			if err == nil {
				err = client.Start()
			}
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = client.Wait() })
			_, _ = io.WriteString(say, registerOverTLS(1, "", "")) // a failure shows as no answer
			challenge, err := digest.ParseChallenge(heard.Await(t, `WWW-Authenticate: (.*)\r\n`)[1])
			if err != nil {
				t.Fatal(err)
			}
			answer, err := digest.Digest(challenge, digest.Options{
				Method: "REGISTER", URI: "sip:ims.example.test", Username: "ue-a@ims.example.test", Password: "secret",
			})
			if err != nil {
				t.Fatal(err)
			}
			_, _ = io.WriteString(say, registerOverTLS(2, "Authorization: "+answer.String()+"\nContent-Type: application/vnd.3gpp.mcptt-info+xml\n", info))
			heard.Await(t, `SIP/2.0 200 `)
			outcome := run.Wait()
			if outcome.Status != 0 || len(outcome.Cases[0].Findings) > 0 {
				t.Fatalf("exit status %d:\n%s", outcome.Status, outcome.Output)
			}

			read, err := exec.CommandContext(t.Context(), "tshark", "-n", "-r", filepath.Join(outcome.Dir, outcome.Cases[0].Capture),
				"-o", "tls.keylog_file:"+filepath.Join(outcome.Dir, "captures", "tls-keys.log"), "-o", fmt.Sprint("sip.tls.port:", port),
				"-Y", "sip", "-T", "fields", "-e", "sip.Method", "-e", "sip.Status-Code").Output()
			if got := strings.Join(strings.Fields(string(read)), " "); err != nil || got != "REGISTER 401 REGISTER 200" {
				t.Errorf("with the key log, tshark finds %q (%v)", got, err)
			}
		})
	}
}

func TestAFailedHandshakeSaysWhatToFix(t *testing.T) {
	for remedy, options := range map[string][]string{
		"must trust the ca.pem":  {"-tls1_3"},
		"px_MCX_TLS_CipherSuite": {"-tls1_2", "-cipher", "AES128-SHA"},
		"must offer TLS 1.2":     {"-tls1", "-cipher", "DEFAULT@SECLEVEL=0"},
	} {
		t.Run(remedy, func(t *testing.T) {
			t.Parallel()
			run, port, _ := awaitTLS(t, "ue_boot_timeout=5s")
			if out, err := sClient(t, port, options...).CombinedOutput(); err == nil {
				t.Errorf("the handshake succeeded:\n%s", out)
			}
			if c := run.Wait().Cases[0]; c.Verdict != verdict.Inconc || !strings.Contains(c.Reason, remedy) {
				t.Errorf("%s: %s", c.Verdict, c.Reason)
			}
		})
	}
}
