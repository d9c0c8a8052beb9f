//go:build interop

package interop

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	saved "github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// namespace is a host of a test's own, with one interface, wire.
type namespace struct{ name, address string }

func newHost(t *testing.T, name, address string) namespace {
	t.Helper()
	needs(t, exec.CommandContext(t.Context(), "ip", "netns", "add", name))
	t.Cleanup(func() { _ = exec.Command("ip", "netns", "delete", name).Run() })
	needs(t, exec.CommandContext(t.Context(), "ip", "-n", name, "link", "set", "lo", "up"))
	return namespace{name, address}
}

// joinedHosts makes two network namespaces with a cable between them.
func joinedHosts(t *testing.T, family string) (ss, ue namespace) {
	t.Helper()
	stem, prefix, length := "mcptt-"+rand.Text()[:8], "192.0.2.", []string{"/24"}
	if family == "IPv6" {
		prefix, length = "2001:db8::", []string{"/64", "nodad"}
	}
	ss, ue = newHost(t, stem+"-ss", prefix+"1"), newHost(t, stem+"-ue", prefix+"2")
	ip := func(args ...string) {
		t.Helper()
		needs(t, exec.CommandContext(t.Context(), "ip", args...))
	}
	ip("-n", ss.name, "link", "add", "wire", "type", "veth", "peer", "name", "wire", "netns", ue.name)
	for _, n := range []namespace{ss, ue} {
		ip(append([]string{"-n", n.name, "address", "add", n.address + length[0], "dev", "wire"}, length[1:]...)...)
		ip("-n", n.name, "link", "set", "wire", "up")
	}
	return ss, ue
}

func (n namespace) command(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "ip", append([]string{"netns", "exec", n.name}, args...)...)
}

// start runs a program until the test ends, and waits for output that shows it ready.
func (n namespace) start(t *testing.T, ready string, args ...string) *clitest.Transcript {
	t.Helper()
	cmd, output := n.command(t, args...), clitest.NewTranscript()
	cmd.Stdout, cmd.Stderr = output, output
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that tshark stops its dumpcap
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	output.Await(t, ready)
	return output
}

// wiresharkSAs returns the options that give tshark the SAs of every challenge in a run.
func wiresharkSAs(t *testing.T, cases []reports.Case, family, offer, cipher string) (options []string) {
	t.Helper()
	p, err := settings.Load(settings.Sources{})
	if err != nil {
		t.Fatal(err)
	}
	nonces, spis := regexp.MustCompile(`nonce="(.+?)"`), regexp.MustCompile(`(?m)^Security-(?:Client|Server):.*?spi-c=(\d+);spi-s=(\d+)`)
	for _, c := range cases {
		var register string
		for _, m := range c.Messages {
			if m.Summary == "REGISTER" {
				register = m.Text
			}
			if !strings.HasPrefix(m.Summary, "401") {
				continue
			}
			nonce, _ := base64.StdEncoding.DecodeString(nonces.FindStringSubmatch(m.Text)[1])
			keys := aka.Challenge(aka.Milenage(p.K, p.OPc), [16]byte(nonce), 0, p.AMF)
			encryption := fmt.Sprintf(`"AES-CBC [RFC3602]","0x%x"`, keys.CK)
			integrity := fmt.Sprintf(`"HMAC-SHA-1-96 [RFC2404]","0x%x00000000"`, keys.IK)
			if offer == "hmac-md5-96" {
				integrity = fmt.Sprintf(`"HMAC-MD5-96 [RFC2403]","0x%x"`, keys.IK)
			}
			switch cipher {
			case "null":
				encryption = `"NULL",""`
			case "aes-gcm":
				salt := hmac.New(sha256.New, slices.Concat(keys.CK[:], keys.IK[:]))
				salt.Write([]byte("\x59AES_GCM_SALT\x00\x0c"))
				encryption, integrity = fmt.Sprintf(`"AES-GCM with 16 octet ICV [RFC4106]","0x%x%x"`, keys.CK, salt.Sum(nil)[28:]), `"NULL",""`
			}
			for _, spi := range slices.Concat(spis.FindStringSubmatch(register)[1:], spis.FindStringSubmatch(m.Text)[1:]) {
				number, _ := strconv.Atoi(spi)
				options = append(options, "-o", fmt.Sprintf(`uat:esp_sa:"%s","*","*","0x%08x",%s,%s`, family, number, encryption, integrity))
			}
		}
	}
	return options
}

func TestWiresharkVerifiesAndDecryptsESPBetweenTwoHosts(t *testing.T) {
	for _, c := range []struct{ offer, cipher, transport, family, wildcard string }{
		{"hmac-sha-1-96", "aes-cbc", "udp", "IPv4", "0.0.0.0"}, {"hmac-sha-1-96", "aes-cbc", "tcp", "IPv6", "::"},
		{"hmac-sha-1-96", "null", "udp", "IPv6", ""}, {"hmac-sha-1-96", "null", "tcp", "IPv4", ""},
		{"hmac-md5-96", "aes-cbc", "udp", "IPv4", ""}, {"aes-gcm", "aes-gcm", "udp", "IPv4", ""},
	} {
		t.Run(c.offer+"-"+c.cipher+"-"+c.transport+"-"+c.family, func(t *testing.T) {
			ss, ue := joinedHosts(t, c.family)
			capture, out := filepath.Join(t.TempDir(), "wire.pcapng"), filepath.Join(t.TempDir(), "out")
			listen := ss.address
			if c.wildcard != "" {
				listen = c.wildcard
			}
			settings := clitest.Set("ss_security=ipsec", "ref_ipsec="+c.offer, "ss_ipsec_encrypt="+strconv.FormatBool(c.cipher != "null"), "ref_transport="+c.transport,
				"ss_listen="+net.JoinHostPort(listen, "5060"), "ss_advertise="+ss.address, "ss_protected_port=4060", "ss_short_expires=2s", "ss_lossy_link=false",
				"ss_large_over_tcp=false", // so that every packet has the one transport
				"ut_driver=http", "ut_url=http://"+net.JoinHostPort(ue.address, "8090"))
			wire := ss.start(t, "Capture started", "tshark", "-n", "-l", "-i", "wire", "-w", capture, "-P", "-T", "fields", "-e", "udp.dstport")
			ue.start(t, "taking user actions", append([]string{clitest.Binary(t), "client"}, settings...)...)
			run := append([]string{clitest.Binary(t), "run", "--out", out, "register.reauthenticate", "invite.emergency-alert", "incoming.group"}, settings...)
			if output, err := ss.command(t, run...).CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, output)
			}
			// When this datagram is in the capture, so is all before it.
			if err := ss.command(t, "bash", "-c", "echo >/dev/udp/"+ue.address+"/9").Run(); err != nil {
				t.Fatal(err)
			}
			wire.Await(t, `(?m)^9$`)

			result, err := saved.Read(out)
			if err != nil {
				t.Fatal(err)
			}
			args := append(wiresharkSAs(t, result.Cases, c.family, c.offer, c.cipher), "-n", "-r", capture, "-Y", "esp && !icmp && !icmpv6",
				"-o", "esp.enable_encryption_decode:TRUE", "-o", "esp.enable_authentication_check:TRUE",
				"-o", c.transport+".check_checksum:TRUE", "-o", c.transport+".try_heuristic_first:TRUE",
				"-T", "fields", "-e", "esp.icv_good", "-e", c.transport+".checksum.status", "-e", "sip.CSeq.method")
			dissection, err := exec.CommandContext(t.Context(), "tshark", args...).Output()
			if err != nil {
				t.Fatal(err)
			}
			var packets, decrypted, logged int
			for line := range strings.Lines(string(dissection)) {
				packets++
				fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
				if fields[0] != "1" && fields[0] != "True" || fields[1] != "1" {
					t.Errorf("ESP packet %d: the ICV and the checksum are %q", packets, fields[:2])
				}
				decrypted += len(strings.FieldsFunc(fields[2], func(r rune) bool { return r == ',' }))
			}
			for _, record := range result.Cases {
				for _, m := range record.Messages {
					if m.Transport == strings.ToUpper(c.transport)+" in ESP" {
						logged++
					}
				}
			}
			if logged < 20 || decrypted < logged {
				t.Errorf("the run has %d SIP messages in ESP, and tshark finds %d", logged, decrypted)
			}
			t.Logf("%d ESP packets, %d SIP messages", packets, decrypted)
		})
	}
}

func TestIPsecWithoutThePrivilegeIsAUsageError(t *testing.T) {
	args := []string{clitest.Binary(t), "run", "--set", "ss_security=ipsec", "--out", filepath.Join(t.TempDir(), "out"), "register.initial"}
	if os.Geteuid() == 0 {
		args = append([]string{"setpriv", "--bounding-set", "-net_raw", "--inh-caps", "-net_raw"}, args...)
	}
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != 2 || !strings.Contains(string(out), "ESP needs") || strings.Contains(string(out), "register.initial") {
		t.Errorf("%s:\n%s", cmd.ProcessState, out)
	}
}
