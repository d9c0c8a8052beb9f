package sakke

import (
	"bytes"
	"encoding/hex"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func octets(text string) []byte {
	b, err := hex.DecodeString(strings.Join(strings.Fields(text), ""))
	if err != nil {
		panic(err)
	}
	return b
}

// RFC 6508 appendix A, as the tests of the OpenMCX client quote it.
var (
	rfcID     = []byte("2011-02\x00tel:+447700900123\x00")
	rfcMaster = octets("AFF429D35F84B110D094803B3595A6E2998BC99F")
	rfcSecret = Secret(octets("123456789ABCDEF0123456789ABCDEF0"))
	rfcPublic = octets(`04
		5958EF1B1679BF099B3A030DF255AA6A23C1D8F143D4D23F753E69BD27A832F38CB4AD53DDEF4260B0FE8BB45C4C1FF510EFFE300367A37B61F701D914AEF097
		24825FA0707D61A6DFF4FBD7273566CDDE352A0B04B7C16A78309BE640697DE747613A5FC195E8B9F328852A579DB8F99B1D0034479EA9C5595F47C4B2F54FF2
		1508D37514DCF7A8E143A6058C09A6BF2C9858CA37C258065AE6BF7532BC8B5B63383866E0753C5AC0E72709F8445F2E6178E065857E0EDA10F68206B63505ED
		87E534FB2831FF957FB7DC619DAE61301EEACC2FDA3680EA4999258A833CEA8FC67C6D19487FB449059F26CC8AAB655AB58B7CC796E24E9A394095754F5F8BAE`)
	rfcRSK = octets(`04
		93AF67E5007BA6E6A80DA793DA300FA4B52D0A74E25E6E7B2B3D6EE9D18A9B5C5023597BD82D8062D34019563BA1D25C0DC56B7B979D74AA50F29FBF11CC2C93
		F5DFCA615E609279F6175CEADB00B58C6BEE1E7A2A47C4F0C456F05259A6FA94A634A40DAE1DF593D4FECF688D5FC678BE7EFC6DF3D6835325B83B2C6E69036B
		155F0A27241094B04BFB0BDFAC6C670A65C325D39A069F03659D44CA27D3BE8DF311172B554160181CBE94A2A783320CED590BC42644702CF371271E496BF20F
		588B78A1BC01ECBB6559934BDD2FB65D2884318A33D1A42ADF5E33CC5800280B28356497F87135BAB9612A17260424409AC15FEE996B744C332151235DECB0F5`)
	rfcData = octets(`04
		44E8AD44AB8592A6A5A3DDCA5CF896C718043606A01D650DEF37A01F37C228C332FC317354E2C274D4DAF8AD001054C76CE57971C6F4486D5723043261C506EB
		F5BE438F53DE04F067C776E0DD3B71A6290133283725A532F21AF145126DC1D777ECC27BE50835BD28098B8A73D9F801D893793A41FF5C49B87E79F2BE4D56CE
		557E134AD85BB1D4B9CE4F8BE4B08A12BABF55B1D6F1D7A638019EA28E15AB1C9F76375FDD1210D4F4351B9A009486B7F3ED46C965DED2D80DADE4F38C6721D5
		2C3AD103A10EBD2959248B4EF006836BF097448E6107C9EDEE9FB704823DF199F832C905AE45F8A247A072D8EF729EABC5E27574B07739B34BE74A532F747B86
		89E0BC661AA1E91638E6ACC84E496507`)
)

func rfcReceiver(t testing.TB) *Receiver {
	t.Helper()
	public, err := ParsePublicKey(rfcPublic)
	if err != nil {
		t.Fatal(err)
	}
	r, err := ParseReceiver(public, rfcID, rfcRSK)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestRFC6508(t *testing.T) {
	master, err := NewMaster(rfcMaster)
	if err != nil {
		t.Fatal(err)
	}
	issued, err := master.Issue(rfcID)
	if err != nil {
		t.Fatal(err)
	}
	opened, err := rfcReceiver(t).Open(rfcData)
	if err != nil {
		t.Fatal(err)
	}
	for name, pair := range map[string][2][]byte{
		"g":    {newPairing(&generator).with(&generator).bytes(), g.b.bytes()},
		"Z":    {master.Public.Bytes(), rfcPublic},
		"RSK":  {issued.Bytes(), rfcRSK},
		"data": {master.Public.Encapsulate(rfcID, rfcSecret), rfcData},
		"SSV":  {opened[:], rfcSecret[:]},
	} {
		if !bytes.Equal(pair[0], pair[1]) {
			t.Errorf("%s is %X, want %X", name, pair[0], pair[1])
		}
	}
}

func TestRefusals(t *testing.T) {
	r := rfcReceiver(t)
	flipped := func(at int) []byte { b := slices.Clone(rfcData); b[at] ^= 1; return b }
	for want, data := range map[string][]byte{
		"272 octets":         rfcData[1:],
		"starts with 0x05":   flipped(0),
		"not a point":        flipped(9),
		"small order":        append([]byte{4}, make([]byte, DataSize-1)...),
		"damaged":            flipped(DataSize - 1),
		"another identifier": r.kms.Encapsulate([]byte("other"), rfcSecret),
	} {
		if _, err := r.Open(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := ParseReceiver(r.kms, []byte("other"), rfcRSK); err == nil {
		t.Error("another identifier's key was accepted")
	}
	if _, err := NewMaster(q.Bytes()); err == nil {
		t.Error("a master secret of zero was accepted")
	}
}

func TestFieldAgreesWithBigIntegers(t *testing.T) {
	values := []*big.Int{big.NewInt(0), big.NewInt(1), new(big.Int).Sub(p, big.NewInt(1)), q}
	random, buffer := rand.NewChaCha8([32]byte{}), make([]byte, elementSize)
	for range 20 {
		_, _ = random.Read(buffer)
		values = append(values, new(big.Int).Mod(new(big.Int).SetBytes(buffer), p))
	}
	for _, a := range values {
		for _, b := range values {
			x, y := elementOf(a), elementOf(b)
			var got [3]element
			got[0].add(&x, &y)
			got[1].sub(&x, &y)
			got[2].mul(&x, &y)
			for i, want := range []*big.Int{new(big.Int).Add(a, b), new(big.Int).Sub(a, b), new(big.Int).Mul(a, b)} {
				if new(big.Int).SetBytes(got[i].bytes()).Cmp(want.Mod(want, p)) != 0 {
					t.Fatalf("operation %d on %x and %x", i, a, b)
				}
			}
		}
	}
}

func BenchmarkEncapsulate(b *testing.B) {
	r := rfcReceiver(b)
	for b.Loop() {
		r.kms.Encapsulate(rfcID, rfcSecret)
	}
}

func BenchmarkOpen(b *testing.B) {
	r := rfcReceiver(b)
	for b.Loop() {
		if _, err := r.Open(rfcData); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkFirstUse builds the tables of a public key and a receiver key.
func BenchmarkFirstUse(b *testing.B) {
	for b.Loop() {
		rfcReceiver(b)
	}
}
