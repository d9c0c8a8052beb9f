//go:build interop

package interop

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	saved "github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

// needs skips a test whose network cannot be made, except in CI.
func needs(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err == nil {
		return
	}
	stop := t.Skipf
	if os.Getenv("CI") == "true" {
		stop = t.Fatalf
	}
	stop("this test needs iproute2, nftables and the right to make network namespaces, as root has: %s: %v\n%s", cmd, err, out)
}

func (n namespace) filter(t *testing.T, rules string) {
	t.Helper()
	cmd := n.command(t, "nft", "-f", "-")
	cmd.Stdin = strings.NewReader(rules)
	needs(t, cmd)
}

// behindNAT puts a new host behind router, which masquerades it with random ports
// and lets in only the upper tester.
func behindNAT(t *testing.T, router namespace) namespace {
	t.Helper()
	inside := newHost(t, router.name+"-in", "10.0.0.2")
	for _, line := range []string{
		"-n " + router.name + " link add lan type veth peer name wire netns " + inside.name,
		"-n " + router.name + " address add 10.0.0.1/24 dev lan",
		"-n " + router.name + " link set lan up",
		"-n " + inside.name + " address add 10.0.0.2/24 dev wire",
		"-n " + inside.name + " link set wire up",
		"-n " + inside.name + " route add default via 10.0.0.1",
	} {
		needs(t, exec.CommandContext(t.Context(), "ip", strings.Fields(line)...))
	}
	needs(t, router.command(t, "sh", "-c", "echo 1 >/proc/sys/net/ipv4/ip_forward"))
	router.filter(t, `table ip nat {
		chain in { type nat hook prerouting priority -100; iifname "wire" tcp dport 8090 dnat to 10.0.0.2; }
		chain out { type nat hook postrouting priority 100; oifname "wire" masquerade random; }
	}`)
	return inside
}

const dropFragments = `table ip link {
	chain in { type filter hook prerouting priority -450; ip frag-off & 0x3fff != 0 drop; }
}`

// bench is the simulator's host, and the reference client on another.
type bench struct {
	ss    namespace
	flags []string
}

// startBench starts the client on ue, which the simulator sees at that address.
func startBench(t *testing.T, ss, ue namespace, seenAt string) bench {
	t.Helper()
	reference, err := settings.Load(settings.Sources{Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	// What the reference profile sets, but for its time-outs, which suit only an idle computer.
	quick := []string{"ss_silence", "ss_media_in_flight", "ss_talk_burst", "ss_short_session", "ue_settle_time", "ss_timer_delay", "ss_response_delay", "ss_user_delay"}
	items := []string{"ue_t100=300ms", "ue_t101=300ms", "ue_t104=300ms"}
	for _, name := range settings.Names() {
		if slices.Contains(quick, name) || strings.HasPrefix(name, "pc_MCPTT_") || name == "pc_implicit_floor_request" {
			value, _, _ := reference.Lookup(name)
			items = append(items, name+"="+value)
		}
	}
	flags := clitest.Set(append(items, "ss_listen="+ss.address+":5060", "ss_lossy_link=false", "ut_driver=http")...)
	ue.start(t, "taking user actions", append([]string{clitest.Binary(t), "client", "--set", "ut_url=http://" + ue.address + ":8090"}, flags...)...)
	return bench{ss, append(flags, "--set", "ut_url=http://"+seenAt+":8090")}
}

func (b bench) run(t *testing.T, args ...string) (cases []reports.Case, dir, output string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "out")
	said, _ := b.ss.command(t, append(append([]string{clitest.Binary(t), "run", "--out", dir}, b.flags...), args...)...).CombinedOutput() // the result says more
	result, err := saved.Read(dir)
	if err != nil || len(result.Cases) == 0 {
		t.Fatalf("%v\n%s", err, said)
	}
	return result.Cases, dir, string(said)
}

// passFloorAndCalls also has check judge the same exchanges from their captures.
func (b bench) passFloorAndCalls(t *testing.T) {
	t.Helper()
	cases, dir, output := b.run(t, "floor", "invite", "incoming", "6.1", "6.2")
	check := []string{"check"}
	for _, c := range cases {
		if check = append(check, filepath.Join(dir, c.Capture)); c.Verdict != verdict.Pass {
			t.Errorf("%s: %s: %s", c.ID, c.Verdict, c.Reason)
		}
	}
	if t.Logf("%d cases", len(cases)); t.Failed() {
		t.Fatal(output)
	}
	said, err := exec.CommandContext(t.Context(), clitest.Binary(t), check...).CombinedOutput()
	if err != nil || strings.Contains(string(said), "neither from nor to") || !strings.Contains(string(said), "Floor Release") {
		t.Errorf("check: %v\n%s", err, said)
	}
}

func (b bench) wantInconclusive(t *testing.T, cause string, args ...string) {
	t.Helper()
	cases, _, output := b.run(t, args...)
	for _, c := range cases {
		if c.Verdict != verdict.Inconc || !strings.Contains(c.Reason, cause) {
			t.Errorf("%s: want inconc for %q:\n%s", c.ID, cause, output)
		}
	}
}

func TestAClientBehindANAT(t *testing.T) {
	t.Parallel()
	ss, router := joinedHosts(t, "IPv4")
	b := startBench(t, ss, behindNAT(t, router), router.address)
	b.passFloorAndCalls(t)

	// With its empty datagrams lost, the client opens no path before the network has to speak.
	router.filter(t, `table ip quiet { chain through { type filter hook forward priority 0; udp length 8 drop; }; }`)
	b.wantInconclusive(t, "NAT", "6.1.1.2", "--set", "ss_step_timeout=3s")
}

func TestALinkThatDropsFragments(t *testing.T) {
	t.Parallel()
	ss, ue := joinedHosts(t, "IPv4")
	ss.filter(t, dropFragments)
	ue.filter(t, dropFragments)
	b := startBench(t, ss, ue, ue.address)
	b.passFloorAndCalls(t)
	b.wantInconclusive(t, "fragments", "incoming.group", "--set", "ss_large_over_tcp=false", "--set", "ss_step_timeout=3s")
}
