package xmlsec

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

const document = `<p:a xmlns:p="urn:example"><p:alert-ind type="Normal"><p:b>secret &amp; "1"</p:b></p:alert-ind>` +
	`<p:entry uri="sip:secret@example.test"/><p:MbsfnArea/><p:mc-org>clear</p:mc-org></p:a>`

var (
	key   = Derive([16]byte{1}, 0x20000001, "sip:a@example.test")
	other = Derive([16]byte{2}, 0x20000002, "sip:a@example.test")
)

type edit struct{ pattern, replacement, want string }

func (e edit) check(t *testing.T, document []byte, read func([]byte) error) {
	t.Helper()
	err := read(regexp.MustCompile(e.pattern).ReplaceAll(document, []byte(e.replacement)))
	if (err == nil) != (e.want == "") || err != nil && !strings.Contains(err.Error(), e.want) {
		t.Errorf("%s: got %v, want %q", e.pattern, err, e.want)
	}
}

func TestEncryption(t *testing.T) {
	hidden, err := key.Encrypt([]byte(document))
	if err != nil || strings.Contains(string(hidden), "secret") || !strings.Contains(string(hidden), "<p:MbsfnArea/><p:mc-org>clear") {
		t.Fatalf("%s, %v", hidden, err)
	}
	for _, e := range []edit{
		{`^`, "", ""},
		{`^`, "\ufeff", ""},
		{`==;`, "%3D%3D;", ""},
		{`(<CipherValue>....)`, "$1\r\n  ", ""},
		{`@mc1-encryption`, "@operator", ""},
		{`<CipherValue>`, "<CipherValue>AAAA", "alert-ind: the ciphertext is damaged"},
		{`<CipherValue>[^<]*`, "<CipherValue>AAAA", "damaged"},
		{`<CipherValue>`, "<CipherValue>*", "not base64"},
		{`aes128-gcm`, "aes128-cbc", "the algorithm is"},
		{`<KeyName>[^<]*`, "<KeyName>IAAAAw==", "no key with the ID 20000003"},
		{`<KeyName>[^<]*`, "<KeyName>" + other.Name(), "not made with the key 20000002"},
		{`<KeyName>`, "<KeyName>csk:", "32-bit ID"},
		{`sip:`, "sip:AAAA", "uri of entry: the ciphertext is damaged"},
		{`;iv=`, ";iv=AAAA", "12 octets"},
		{`alg=128`, "alg=256", "alg is"},
		{`</p:a>`, "", "cannot be read"},
		{`clear`, strings.Repeat("<a>", 70) + strings.Repeat("</a>", 70), "levels"},
	} {
		e.check(t, hidden, func(edited []byte) error {
			plain, err := Keys{key, other}.Decrypt(edited)
			if err == nil && string(plain) != document {
				t.Errorf("%s: got %s", e.pattern, plain)
			}
			return err
		})
	}
}

func TestSignatures(t *testing.T) {
	keys, parts := Keys{key, other}, []Part{{"<a&\"b@example.test>", []byte(document)}, {"c", []byte("<c/>")}}
	signatures := key.Sign(parts...)
	for _, e := range []edit{
		{`^`, "", ""},
		{`></DigestMethod>`, " />", ""},
		{`<DigestValue>`, "<DigestValue> ", "signature 1: the SignatureValue"},
		{`<SignatureValue>[^<]*`, "<SignatureValue>", "the SignatureValue"},
		{`<KeyName>[^<]*`, "<KeyName>" + other.Name(), "under the key 20000002"},
		{`hmac-sha256`, "hmac-md5", "the SignatureMethod"},
		{`SignedInfo`, "Other", "the SignatureMethod"},
		{`REC-xml-c14n`, "other", "canonicalisation"},
		{`xmldsig#`, "other", "no Signature"},
		{`(<Signature .*</Signature>)`, strings.Repeat("$1", 20), "more than 32"},
	} {
		e.check(t, signatures, func(edited []byte) error { return keys.Verify(edited, parts...) })
	}
	for want, parts := range map[string][]Part{
		`the DigestValue is not that of the body with the Content-ID "c"`: {parts[0], {"c", []byte("<c />")}},
		`"cid:c" is not the cid URL`:                                      parts[:1],
		`no signature covers the body with the Content-ID "d"`:            {parts[0], parts[1], {"d", nil}},
	} {
		edit{"^", "", want}.check(t, signatures, func(b []byte) error { return keys.Verify(b, parts...) })
	}
}

// The answers are the last 16 octets of OpenSSL's HMAC-SHA-256 over the string of TS 33.220 B.2:
//
//	printf '\x51sip:ann@example.test\x00\x14\x21\x43\x65\x87\x00\x04' |
//		openssl dgst -sha256 -mac HMAC -macopt hexkey:000102030405060708090a0b0c0d0e0f
func TestDeriveAgreesWithOpenSSL(t *testing.T) {
	k := Derive([16]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, 0x21436587, "sip:ann@example.test")
	const want = "0231a00377505b4ea3911ddeb3d9bb32 5b48926c1d13ce9eedfbce062e9a40f5 IUNlhw=="
	if got := fmt.Sprintf("%x %x %s", k.Cipher, k.Integrity, k.Name()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
