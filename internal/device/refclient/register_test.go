package refclient

import (
	"encoding/base64"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	ut "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func autsOf(a arrival) []byte {
	_, text, _ := strings.Cut(a.get("Authorization"), `auts="`)
	auts, _ := base64.StdEncoding.DecodeString(strings.TrimSuffix(text, `"`))
	return auts
}

func TestPowerCycleUnderSecAgree(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		for _, transport := range []string{"udp", "tcp"} {
			t.Run(host+"/"+transport, func(t *testing.T) {
				n := newNetwork(t, host, "ref_transport="+transport, "ref_authorise=register")
				p, algorithm := n.pixit, aka.Milenage(n.pixit.K, n.pixit.OPc)
				n.do(ut.PowerOn, ut.Params{})
				n.challenge(n.expect("REGISTER"), akaV1, aka.StaleChallenge(algorithm, [16]byte{1}, p.AMF).Nonce())

				resync := n.expect("REGISTER")
				sqn, genuine := aka.Resynchronise(algorithm, [16]byte{1}, autsOf(resync))
				n.equal("auts", []any{sqn, genuine, n.verifies(resync, "")}, []any{p.SQN - 1, true, true})
				n.equal("port of the resynchronisation", resync.from.port.addr, n.open.addr)
				n.equal("unprotected body", len(resync.body), 0)
				vector := aka.Challenge(algorithm, [16]byte{2}, p.SQN, p.AMF)
				n.challenge(resync, akaV1, vector.Nonce())

				register := n.expect("REGISTER")
				offer := first(register.list("Security-Client"))
				portS := net.JoinHostPort(host, param(offer, "port-s"))
				n.equal("digest", n.verifies(register, string(vector.RES)), true)
				n.equal("transport", register.from.tcp, transport == "tcp")
				n.equal("source", register.from.remote.Port(), param(offer, "port-c"))
				n.equal("destination", register.from.port.addr, n.protected.addr)
				n.equal("Via", first(split(register.get("Via"), ';')), "SIP/2.0/"+strings.ToUpper(transport)+" "+portS)
				n.equal("Security-Verify", register.get("Security-Verify"), n.securityServer())
				n.equal("token in REGISTER", strings.Contains(string(register.body), accessToken), true)
				n.answer(register, 200, header{"Service-Route", "<sip:scscf;lr>"})

				publish := n.expect("PUBLISH")
				n.equal("Route", publish.list("Route"), []string{fmt.Sprintf("<sip:%s;lr>", n.protected.addr), "<sip:scscf;lr>"})
				n.equal("token in PUBLISH", strings.Contains(string(publish.body), accessToken), false)
				n.answer(publish, 200)

				var user sync.WaitGroup
				defer user.Wait()
				user.Go(func() { n.do(ut.PowerOff, ut.Params{}) })
				vector = aka.Challenge(algorithm, [16]byte{3}, p.SQN+32, p.AMF)
				n.challenge(n.expect("REGISTER"), akaV1, vector.Nonce())
				last := n.expect("REGISTER")
				n.equal("de-registration", []any{last.get("Expires"), n.verifies(last, string(vector.RES))}, []any{0, true})
				n.answer(last, 200)
			})
		}
	}
}

func TestAKAFaults(t *testing.T) {
	for _, tc := range []struct {
		fault                  faultName
		stale                  bool
		res, auts, genuineAUTS bool
	}{
		{fault: noBYE, res: true},
		{fault: truncateRES},
		{fault: wrongPassword},
		{fault: zeroAUTS, res: true, auts: true},
		{fault: zeroAUTS, stale: true, auts: true, genuineAUTS: true},
		{fault: badAUTS, stale: true, auts: true},
		{fault: ignoreStaleSQN, stale: true, res: true},
	} {
		t.Run(string(tc.fault), func(t *testing.T) {
			n := newNetwork(t, "127.0.0.1", "ref_faults="+string(tc.fault))
			p, algorithm := n.pixit, aka.Milenage(n.pixit.K, n.pixit.OPc)
			var vector aka.Vector
			for i := 0; !slices.Contains(vector.RES, 0); i++ {
				vector = aka.Challenge(algorithm, [16]byte{byte(i), byte(i >> 8)}, p.SQN, p.AMF)
			}
			if tc.stale {
				vector = aka.StaleChallenge(algorithm, vector.RAND, p.AMF)
			}
			n.do(ut.PowerOn, ut.Params{})
			n.challenge(n.expect("REGISTER"), akaV1, vector.Nonce())
			a := n.expect("REGISTER")
			_, genuine := aka.Resynchronise(algorithm, vector.RAND, autsOf(a))
			n.equal("RES, auts, genuine auts", []bool{n.verifies(a, string(vector.RES)), len(autsOf(a)) > 0, genuine},
				[]bool{tc.res, tc.auts, tc.genuineAUTS})
		})
	}
}

func TestRetransmissionAndRefresh(t *testing.T) {
	n := newNetwork(t, "127.0.0.1", "ss_auth=digest", "ue_password=secret", "ss_security=none")
	n.do(ut.PowerOn, ut.Params{})
	lost := n.expect("REGISTER")
	n.equal("retransmission", string(n.next().bytes()), string(lost.bytes()))
	n.challenge(lost, "MD5", "abc")
	n.challenge(lost, "MD5", "a duplicate's nonce is not used")
	register := n.expect("REGISTER")
	n.answer(register, 200, header{"Contact", register.get("Contact") + ";expires=2"}, header{"Expires", "3600"})
	n.answer(n.expect("PUBLISH"), 200)
	refresh := n.expect("REGISTER")
	n.equal("refresh", []any{refresh.get("CSeq"), n.verifies(refresh, "secret")}, []any{"3 REGISTER", true})
	n.equal("second use of the nonce", strings.Contains(refresh.get("Authorization"), "nc=00000002"), true)
}

func TestCloseFreesPortsAndRefusesActions(t *testing.T) {
	n := newNetwork(t, "127.0.0.1")
	n.do(ut.PowerOn, ut.Params{})
	source := n.expect("REGISTER").from.remote
	n.must(n.client.Close())
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(source))
	n.must(err)
	conn.Close()
	n.equal("result", n.client.Do(t.Context(), ut.Request{Action: ut.PowerOn}).Result, ut.Error)
	if _, err := New(n.pixit, netip.AddrPort{}); err == nil {
		t.Error("New accepted no address for the P-CSCF")
	}
}

func TestCheckNames(t *testing.T) {
	var p settings.PIXIT
	for _, fault := range Faults() {
		p.RefFaults = append(p.RefFaults, fault.Name)
	}
	for _, h := range Habits() {
		p.RefHabits = append(p.RefHabits, h.Name)
		if h.Does == "" || h.Source == "" || slices.Contains(p.RefFaults, h.Name) {
			t.Errorf("the habit %s lacks its text or its source, or is a fault too", h.Name)
		}
	}
	if err := CheckNames(&p); err != nil || len(slices.Compact(slices.Clone(p.RefFaults))) != len(p.RefFaults) {
		t.Errorf("%v in %q", err, p.RefFaults)
	}
	err := CheckNames(&settings.PIXIT{RefFaults: []string{"omit-locaton"}, RefHabits: []string{"all", "double-flor-ack"}})
	if err == nil || !strings.Contains(err.Error(), `"omit-location"`) || !strings.Contains(err.Error(), `"double-floor-ack"`) {
		t.Errorf("got %v", err)
	}
}
