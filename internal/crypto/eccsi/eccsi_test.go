package eccsi

import (
	"fmt"
	"math/big"
	"slices"
	"testing"
)

var (
	rfcID      = []byte("2011-02\x00tel:+447700900123\x00")
	rfcMessage = []byte("message\x00")
)

func rfcKeys(t testing.TB) (*Master, *Signer) {
	t.Helper()
	master, err := NewMaster([]byte{0x01, 0x23, 0x45})
	if err != nil {
		t.Fatal(err)
	}
	return master, master.issue(rfcID, []byte{0x02, 0x34, 0x56})
}

// The values are those of appendix A, as the tests of Bouncy Castle and of the
// OpenMCX client quote them.
func TestRFC6507(t *testing.T) {
	const token = "04758A142779BE89E829E71984CB40EF758CC4AD775FC5B9A3E1C8ED52F6FA36D9A79D247692F4EDA3A6BDAB77D6AA6474A464AE4934663C5265BA7018BA091F79"
	master, signer := rfcKeys(t)
	ssk, pvt := signer.Bytes()
	signature := signer.sign(rfcMessage, big.NewInt(0x34567))
	for want, got := range map[string][]byte{
		"0450D4670BDE75244F28D2838A0D25558A7A72686D4522D4C8273FB6442AEBFA93DBDD37551AFD263B5DFD617F3960C65A8C298850FF99F20366DCE7D4367217F4": master.Public.Bytes(),
		"490F3FEBBC1C902F6289723D7F8CBF79DB88930849D19F38F0295B5C276C14D1":                                                                   signer.hs,
		"23F374AE1F4033F3E9DBDDAAEF20F4CF0B86BBD5A138A5AE9E7E006B34489A0D":                                                                   ssk,
		token: pvt,
		"269D4C8FDEB66A74E4EF8C0D5DCC597DDFE6029C2AFFC4936008CD2CC1045D81E09B528D0EF8D6DF1AA3ECBF80110CFCEC9FC68252CEBB679F4134846940CCFD" + token: signature,
	} {
		if fmt.Sprintf("%X", got) != want {
			t.Errorf("got %X, want %s", got, want)
		}
	}
	if err := master.Public.Verify(rfcID, rfcMessage, signature); err != nil {
		t.Error(err)
	}
	if _, err := ParseSigner(master.Public, rfcID, ssk, pvt); err != nil {
		t.Error(err)
	}
	if _, err := ParseSigner(master.Public, []byte("other"), ssk, pvt); err == nil {
		t.Error("another identifier's key was accepted")
	}
}

func TestOnlyTheRightSignatureVerifies(t *testing.T) {
	master, _ := rfcKeys(t)
	good := master.Issue(rfcID).Sign(rfcMessage)
	verify := master.Public.Verify
	if err := verify(rfcID, rfcMessage, good); err != nil {
		t.Fatal(err)
	}
	if verify([]byte("other"), rfcMessage, good) == nil || verify(rfcID, []byte("other"), good) == nil {
		t.Error("another signer or message was accepted")
	}
	bad := [][]byte{nil, good[1:], append(make([]byte, 2*scalarSize), good[2*scalarSize:]...)}
	for i := range good {
		bad = append(bad, slices.Clone(good))
		bad[len(bad)-1][i] ^= 1
	}
	for _, signature := range bad {
		if verify(rfcID, rfcMessage, signature) == nil {
			t.Errorf("%X was accepted", signature)
		}
	}
}

func BenchmarkSignAndVerify(b *testing.B) {
	master, signer := rfcKeys(b)
	for b.Loop() {
		if err := master.Public.Verify(rfcID, rfcMessage, signer.Sign(rfcMessage)); err != nil {
			b.Fatal(err)
		}
	}
}
