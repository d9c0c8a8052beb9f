package settings

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
)

// load reads files named 1.yaml, 2.yaml... in a fresh working directory.
func load(t *testing.T, sources Sources) (*PIXIT, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	contents := sources.Files
	sources.Files = nil
	for i, content := range contents {
		name := fmt.Sprintf("%d.yaml", i+1)
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		sources.Files = append(sources.Files, name)
	}
	return Load(sources)
}

func mustLoad(t *testing.T, sources Sources) *PIXIT {
	t.Helper()
	p, err := load(t, sources)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func files(contents ...string) Sources { return Sources{Files: contents} }
func sets(pairs ...string) Sources     { return Sources{Sets: pairs} }

func TestLookup(t *testing.T) {
	reference := func(pairs ...string) Sources { return Sources{Sets: pairs, Reference: true} }
	for _, tt := range []struct {
		sources    Sources
		name, want string
		set        bool
	}{
		{files(), "ss_listen", "127.0.0.1:5060", false},
		{files("# nothing\n"), "px_MCPTT_PCSCF_A_URI", "sip:127.0.0.1", false},
		{files(`ss_listen: "[::1]:5070"`), "px_MCPTT_PCSCF_A_URI", "sip:[::1]", true},
		{sets("ss_listen=[::]:5060", "px_MCPTT_PCSCF_A_URI=sip:[::1]:5060;lr"), "ss_advertise", "::1", true},
		{sets("px_MCPTT_User_A_ID=sip:0010@a.test;user=phone"), "ue_impi", "0010@a.test", true},
		{sets("px_MCPTT_User_A_ID=sip:b@a.test"), "ss_home_domain", "a.test", true},
		{files("ue_impi: 001010000000001"), "ue_impi", "001010000000001", true},
		{files("ue_release: 15", "ue_release: 016"), "ue_release", "16", true},
		{files("\ufeff---\r\nss_auth: Digest\t\r\n\t\r\n\t# note\r\n---\r\n"), "ss_auth", "digest", true},
		{files("\xff\xfes\x00s\x00_\x00a\x00u\x00t\x00h\x00:\x00 \x00a\x00k\x00a\x00"), "ss_auth", "aka", true},
		{files("pc_MCPTT_FloorRequestQueueing: Yes"), "pc_MCPTT_FloorRequestQueueing", "true", true},
		{files("px_MCPTT_User_A_ID: &id sip:b@a.test\npx_MCPTT_Client_A_ID: *id"), "px_MCPTT_Client_A_ID", "sip:b@a.test", true},
		{files("ref_faults: [a]", "ref_faults:"), "ref_faults", "[]", true},
		{sets("ref_faults=a, b"), "ref_faults", `["a", "b"]`, true},
		{sets(`ut_command=[sh, "a, b", 007]`), "ut_command", `["sh", "a, b", "007"]`, true},
		{sets("ss_media_ports=4000 - 4010"), "ss_media_ports", "4000-4010", true},
		{sets("ue_aka_algorithm=xor"), "ue_res_bytes", "16", true},
		{files(), "ut_timeout", "30s", false},
		{sets("ut_driver=prompt"), "ut_timeout", "0s", true},
		{sets("ut_driver=prompt", "ut_timeout=1m"), "ut_timeout", "1m0s", true},
		{sets("ue_boot_timeout=1h"), "ss_guard_timeout", "2h6m40s", false},
		{reference(), "px_MCPTT_Group_A_ID", "sip:group-a@mcptt.example.test", true},
		{reference(), "px_MCPTT_PCSCF_A_URI", "sip:127.0.0.1", true},
		{reference(), "ss_security", "sec-agree", true},
		{reference(), "ss_protected_port", "0", false},
		{reference("ut_driver=none"), "ss_listen", "127.0.0.1:5060", false},
		{reference("ut_driver=none"), "ue_boot_timeout", "2m0s", false},
	} {
		got, set, known := mustLoad(t, tt.sources).Lookup(tt.name)
		if got != tt.want || set != tt.set || !known {
			t.Errorf("%+v: %s = %q, set %t, known %t; want %q, set %t", tt.sources, tt.name, got, set, known, tt.want, tt.set)
		}
	}
}

func TestLookupFollowsTheField(t *testing.T) {
	p := mustLoad(t, Sources{Reference: true})
	p.ProtectedPort = 4321
	if got, set, _ := p.Lookup("ss_protected_port"); got != "4321" || !set {
		t.Errorf("got %q, set %t", got, set)
	}
	if _, _, known := p.Lookup("nonesuch"); known || Known("nonesuch") || p.PICS("nonesuch") {
		t.Error("an unknown name is known")
	}
}

func TestPICSAreTrueOnlyForTheReferenceClient(t *testing.T) {
	device, reference := mustLoad(t, Sources{}), mustLoad(t, Sources{Reference: true})
	for it := range allItems {
		if !it.isPICS() || it.onDemand {
			continue
		}
		// Its cases apply to a PIXIT that was written before the item existed.
		if device.PICS(it.name) != (it.name == "pc_emergency_alert") || !reference.PICS(it.name) {
			t.Errorf("%s: device %t, reference %t", it.name, device.PICS(it.name), reference.PICS(it.name))
		}
	}
}

func TestKeys(t *testing.T) {
	// TS 35.208 test set 1.
	const (
		k     = "ue_k: 0x465B5CE8 B199B49F AA5F0A2E E238A6BC\n"
		op    = "ue_op: cdc202d5123e20f62b6d676ac72cb318\n"
		opc   = "cd63cb71954a9f4e48a5994e37a02baf"
		other = "00000000000000000000000000001e10"
	)
	for _, tt := range []struct {
		sources Sources
		want    string
	}{
		{files(k + op), opc},
		{files("ue_opc: "+other, k+op), opc},
		{files(k+op, "ue_opc: "+other), other},
	} {
		if got := mustLoad(t, tt.sources).OPc; hex.EncodeToString(got[:]) != tt.want {
			t.Errorf("%q: OPc %x, want %s", tt.sources.Files, got, tt.want)
		}
	}
	if p := mustLoad(t, files("ue_sqn: 000000000100\nue_amf: 0010")); p.SQN != 0x100 || p.AMF != [2]byte{0, 0x10} {
		t.Errorf("SQN %x, AMF %x", p.SQN, p.AMF)
	}
}

func TestProblems(t *testing.T) {
	const key = "5ec7e75ec7e75ec7e75ec7e75ec7e75e"
	bomb := "ref_faults: &a0 [x, x]\nut_command: [&a1 [*a0, *a0]"
	for i := 2; i < 60; i++ {
		bomb += fmt.Sprintf(", &a%d [*a%d, *a%[2]d]", i, i-1)
	}
	for _, tt := range []struct {
		sources Sources
		want    string
	}{
		{files("\npx_mcptt_group_a_id: sip:a@b"), `1.yaml:2: unknown item "px_mcptt_group_a_id"; the nearest is px_MCPTT_Group_A_ID`},
		{sets("listen=x"), "the nearest is ss_listen"},
		{files("ss_auth: aka\nss_auth: none"), "1.yaml:2: ss_auth: is given twice, first on line 1"},
		{files("ss_auth: aka\n---\nss_auth: none"), "1.yaml:2: a second YAML document"},
		{files("ut_command:\n\t- a"), "1.yaml:2: is indented with a tab"},
		{files("ss_auth: aka\nss_listen: [::1]:5060"), "1.yaml:2: put an IPv6 address and port in quotes"},
		{files("ss_auth: aka\n  ue_release: 15"), "1.yaml:2: is indented"},
		{files(bomb + "]"), "1.yaml:2: ut_command: in the list: want a single value"},
		{files("- a"), `1.yaml:1: want lines of the form "name: value"`},
		{files("# caf\xe9\nue_password: caf\xe9"), "1.yaml:2: the text is not UTF-8"},
		{files("ss_auth:\u00a0aka\nue_release: 15"), "1.yaml:1: has a no-break space"},
		{files("```yaml\nss_auth: aka\n```"), "1.yaml:1: is a Markdown fence"},
		{files("ue_k:"), "ue_k: has no value"},
		{files("ut_command: adb shell"), "spaces do not separate"},
		{files(`px_MCPTT_Group_A_ID: "sip:a@b\r\nX: y"`), "has a line break"},
		{sets("px_MCPTT_User_A_ID=sip:a%0d%0aX@b"), "cannot be a private identity"},
		{sets("px_MCPTT_Group_A_ID=group-a"), "want a SIP URI"},
		{sets("px_MCPTT_Group_A_ID=sip:a@b:99999"), "want a SIP URI"},
		{sets("ss_security=dtls"), `want one of none, sec-agree, ipsec, tls; got "dtls"`},
		{sets("ss_security=ipsec", "ss_auth=digest"), "takes its keys from AKA"},
		{sets("ss_security=tls", "ss_listen=127.0.0.1:5061"), "ss_tls_port must differ"},
		{sets("ss_protected_port=65536"), "from 0 to 65535"},
		{sets("ss_media_ports=9-1"), "rising range"},
		{sets("ss_step_timeout=0s"), "above zero"},
		{sets("ss_priority_normal=1"), "such as mcpttp.8"},
		{sets("ss_advertise=a.test:5060"), "without a port"},
		{sets("ss_listen=0.0.0.0:5060"), "--set: ss_listen: a device cannot send to a wildcard address: set ss_advertise"},
		{sets("ss_security=sec-agree", "ss_listen=127.0.0.1:4060"), "must differ"},
		{sets("ue_res_bytes=9"), "at most 8 bytes"},
		{sets("ut_driver=http"), "http needs ut_url"},
		{sets("ut_driver=exec", "ut_comand=a"), "the nearest is ut_command"},
		{sets("ut_driver=http", "ut_url=ftp://a:"+key+"@b"), "want a URL"},
		{files("ue_op: " + key + "\nue_opc: " + key), "1.yaml:2: ue_opc: give ue_op or ue_opc, not both"},
		{sets("ue_k=" + key + "0"), "want 32 hex digits, but it has 33"},
		{sets("ue_k=" + key + "g"), "another character"},
		{sets("ue_k:" + key), "has no ="},
		{files("{ue_k:" + key + "}"), "the nearest is ue_k"},
		{files("ss_auth: aka\nue_k=" + key + "\nue_release: 15"), `1.yaml:2: want "name: value"`},
		{files("ss_auth: aka\n  ue_k:" + key), "ss_auth: want one of"},
		{files("ue_password: *" + key), "in quotes"},
		{files("ue_password: &" + key + " b"), "in quotes"},
		{files("ue_password: !" + key + " b"), "in quotes"},
	} {
		_, err := load(t, tt.sources)
		got := fmt.Sprint(err)
		if !strings.Contains(got, tt.want) || strings.Contains(got, "\n") || strings.Contains(got, key[:6]) {
			t.Errorf("%+v:\ngot  %s\nwant one problem, no secret, and %s", tt.sources, got, tt.want)
		}
	}
}

func TestSecretsAreNeverPrinted(t *testing.T) {
	p := mustLoad(t, sets("ue_k="+strings.Repeat("c7", 16), "ue_opc="+strings.Repeat("c7", 16),
		"ue_password=c7c7", "ut_url=http://a:c7c7@127.0.0.1/?t=c7c7"))
	encoded, err := json.Marshal(p)
	if err != nil {
		t.Fatal(err)
	}
	password, _, _ := p.Lookup("ue_password")
	all := fmt.Sprintf("%v %+v %#v %x %s %s", p, *p, p, []PIXIT{*p}, encoded, password)
	if strings.Contains(all, "c7c7") || strings.Contains(all, "0xc7") || strings.Count(all, "199") > 0 {
		t.Error(all)
	}
}

func TestExamples(t *testing.T) {
	paths, _ := filepath.Glob("../../pixit/examples/*.yaml")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		if _, err := Load(Sources{Files: []string{path}}); err != nil {
			t.Error(err)
		}
	}
}

// FuzzLoad checks that errors are safe to print, and that what Show prints of
// an accepted PIXIT loads again.
func FuzzLoad(f *testing.F) {
	f.Add(Starter(), "ref_faults=[a, b]")
	f.Add("a: &a [*a]\n\tb", "ss_listen=[::1]:0")
	f.Add("ue_impi: 'a#:'", "ut_command=a,'")
	f.Fuzz(func(t *testing.T, file, pair string) {
		l := newLoader()
		l.readFile("f", 1, []byte(file))
		l.readSet(pair, origin{place: "--set", source: 2})
		p, err := l.finish(false)
		if err != nil {
			if strings.ContainsFunc(err.Error(), func(r rune) bool { return unicode.IsControl(r) && r != '\n' }) {
				t.Fatalf("unsafe error %q", err)
			}
			return
		}
		l = newLoader()
		l.readFile("shown", 1, []byte(p.Show()))
		if _, err := l.finish(false); err != nil {
			t.Fatalf("%v in\n%s", err, p.Show())
		}
	})
}
