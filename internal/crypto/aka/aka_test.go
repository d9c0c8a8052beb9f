package aka

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"
)

func block(text string) [16]byte {
	b, err := hex.DecodeString(text)
	if err != nil {
		panic(err)
	}
	return [16]byte(b)
}

var (
	testK    = block("000102030405060708090a0b0c0d0e0f")
	testRAND = block("202122232425262728292a2b2c2d2e2f")
	testAMF  = [2]byte{0x80, 0}
	testKeys = Milenage(testK, OPc(testK, block("101112131415161718191a1b1c1d1e1f")))
)

func TestKnownAnswers(t *testing.T) {
	k, rand := block("465b5ce8b199b49faa5f0a2ee238a6bc"), block("23553cbe9637a89d218ae64dae47bf35")
	opc := OPc(k, block("cdc202d5123e20f62b6d676ac72cb318"))
	set1 := Milenage(k, opc)
	macA, macS := set1.f1(rand, 0xff9bb4d0b607, [2]byte{0xb9, 0xb9})
	res, ck, ik, ak := set1.f2345(rand)
	// The XOR values are those that github.com/flipk/pfk-milenage publishes.
	test := Challenge(XOR(testK, 16), block(strings.Repeat("34", 16)), 1, testAMF)
	for _, c := range []struct {
		name string
		got  any
		want string
	}{
		{"TS 35.208 set 1 OPc", opc, "cd63cb71954a9f4e48a5994e37a02baf"},
		{"f1", macA, "4a9ffac354dfafb3"},
		{"f1*", macS, "01cfaf9ec4e871e9"},
		{"f2", res, "a54211d5e3ba50bf"},
		{"f3", ck, "b40ba9a3c58b2a05bbf0d987b21bf8cb"},
		{"f4", ik, "f769bcd751044604127672711c6d3441"},
		{"f5", ak, "aa689c648370"},
		{"f5*", set1.f5star(rand), "451e8beca43b"},
		{"RES with a zero byte", Challenge(testKeys, block("202122232425262728292a2b2c2d2e1c"), 0x21, testAMF).RES, "0013cbc780963884"},
		{"XOR RES", test.RES, "34353637303132333c3d3e3f38393a3b"},
		{"XOR CK", test.CK, "353637303132333c3d3e3f38393a3b34"},
		{"XOR IK", test.IK, "3637303132333c3d3e3f38393a3b3435"},
		{"XOR AUTN", test.AUTN, "37303132333d8000343536373030b233"},
		{"XOR short RES", Challenge(XOR(testK, 4), test.RAND, 1, testAMF).RES, "34353637"},
	} {
		if got := fmt.Sprintf("%x", c.got); got != c.want {
			t.Errorf("%s = %s, want %s", c.name, got, c.want)
		}
	}
}

func TestKnownResynchronisation(t *testing.T) {
	const nonce = "ICEiIyQlJicoKSorLC0uL87u1+zvX4AAYnujwERCd1g="
	if got := Challenge(testKeys, testRAND, 0x21, testAMF).Nonce(); got != nonce {
		t.Errorf("nonce = %s", got)
	}
	answer, err := (&USIM{testKeys, 0x3e0}).Answer(nonce)
	if got := base64.StdEncoding.EncodeToString(answer.AUTS); err != nil || got != "C/5WHvSvSrjGVYsEkNg=" {
		t.Fatalf("AUTS = %s, %v", got, err)
	}
	if sqn, ok := Resynchronise(testKeys, testRAND, answer.AUTS); !ok || sqn != 0x3e0 {
		t.Errorf("SQN = %x, %v", sqn, ok)
	}
	forged := bytes.Clone(answer.AUTS)
	forged[13] ^= 1
	for _, auts := range [][]byte{nil, make([]byte, 14), answer.AUTS[:13], forged} {
		if _, ok := Resynchronise(testKeys, testRAND, auts); ok {
			t.Errorf("AUTS %x verifies", auts)
		}
	}
}

func TestStaleThenFresh(t *testing.T) {
	for name, a := range map[string]Algorithm{"milenage": testKeys, "xor": XOR(testK, 8)} {
		usim := USIM{Algorithm: a}
		answer, err := usim.Answer(StaleChallenge(a, testRAND, testAMF).Nonce())
		sqn, ok := Resynchronise(a, testRAND, answer.AUTS)
		if err != nil || !ok || answer.RES != nil {
			t.Fatalf("%s: stale challenge gave %+v, %v", name, answer, err)
		}
		v := Challenge(a, testRAND, sqn+32, testAMF)
		answer, err = usim.Answer(v.Nonce())
		if err != nil || !bytes.Equal(answer.RES, v.RES) || answer.CK != v.CK || answer.IK != v.IK || answer.AUTS != nil {
			t.Errorf("%s: fresh challenge gave %+v, %v", name, answer, err)
		}
		if replay, _ := usim.Answer(v.Nonce()); (replay.AUTS != nil) != (name == "milenage") {
			t.Errorf("%s: replay gave %+v", name, replay)
		}
	}
}

func TestBadChallenges(t *testing.T) {
	for nonce, want := range map[string]string{
		"not base64!": "base64",
		"AAAA":        "3 bytes",
		Challenge(XOR(testK, 8), testRAND, 9, testAMF).Nonce(): "MAC",
	} {
		usim := USIM{Algorithm: testKeys}
		if _, err := usim.Answer(nonce); err == nil || !strings.Contains(err.Error(), want) || usim.SQN != 0 {
			t.Errorf("%q: error %v, SQN %d", nonce, err, usim.SQN)
		}
	}
}
