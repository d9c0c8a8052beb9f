package xmlscan

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/base64"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

var key = xmlsec.Derive([16]byte{1}, 0x20000001, "sip:a@example.test")

func scanWith(part, document string, keys ...xmlsec.Key) *field.Message {
	m := &field.Message{Raw: []byte("head" + document)}
	m.Node = &field.Node{Name: part, Span: field.Span{Start: 4, End: len(m.Raw)}}
	Scan(m, m.Node, "part", 17, keys...)
	return m
}

// values lists the fields below n, less the marks of encryption.
func values(n *field.Node) string {
	text := n.Name + "=" + n.Value + "("
	for _, child := range n.Children {
		if child.Name != "@type" {
			text += values(child)
		}
	}
	return text + ")"
}

func TestEncryptedDocumentsReadAsPlainOnes(t *testing.T) {
	wrong, changed := xmlsec.Key{ID: key.ID}, 0
	for _, name := range fixtures(t) {
		part, document := fixture(t, name)
		hidden, err := key.Encrypt([]byte(document))
		if err != nil {
			t.Fatal(name, err)
		}
		plain, opened := scanWith(part, document), scanWith(part, string(hidden), key)
		if values(opened.Node) != values(plain.Node) || summary(opened) != summary(plain) {
			t.Errorf("%s: got %s [%s], want %s", name, values(opened.Node), summary(opened), values(plain.Node))
		}
		if got := summary(scanWith(part, string(hidden))); got != summary(plain) {
			t.Errorf("%s without a key: %s", name, got)
		}
		count := strings.Count(string(hidden), "<CipherValue>") + strings.Count(string(hidden), ";iv=")
		if m := scanWith(part, string(hidden), wrong); len(m.Faults) != len(plain.Faults)+count {
			t.Errorf("%s has %d encrypted values, and with a wrong key: %s", name, count, summary(m))
		}
		changed += count
	}
	if changed < 10 {
		t.Errorf("only %d values were encrypted", changed)
	}
}

func TestWhatContentDecryptsTo(t *testing.T) {
	block, _ := aes.NewCipher(key.Cipher[:])
	gcm, _ := cipher.NewGCMWithRandomNonce(block)
	for _, c := range []struct{ name, plain, value, faults string }{
		{"alert-ind", "<m:mcpttBoolean>true</m:mcpttBoolean>", "true", ""},
		{"alert-ind", "\n<mcpttBoolean xmlns='urn:3gpp:ns:mcpttInfo:1.0'>0</mcpttBoolean>\n", "0", ""},
		{"alert-ind", "true", "true", "doubt alert-ind"},
		{"mc-org", "a &amp; b", "a & b", ""},
		{"alert-ind", "<m:mcpttBoolean>yes</m:mcpttBoolean>", "yes", "fail alert-ind"},
		{"alert-ind", "<m:mcpttBoolean a='b'>true</m:mcpttBoolean>", "true", "fail alert-ind"},
		{"alert-ind", "<mcpttBoolean>true</mcpttBoolean>", "", "fail alert-ind"},
		{"alert-ind", "<m:mcpttBoolean>true", "", "fail alert-ind"},
		{"alert-ind", "true</alert-ind>", "", "fail alert-ind"},
		{"alert-ind", "\xff", "", "fail alert-ind"},
		{"alert-ind", "", "", "fail alert-ind"},
	} {
		element := `<m:` + c.name + ` type="Encrypted"><EncryptedData xmlns="` + encryptionSpace + `"><CipherData><CipherValue>` +
			base64.StdEncoding.EncodeToString(gcm.Seal(nil, nil, []byte(c.plain), nil)) + `</CipherValue></CipherData></EncryptedData></m:` + c.name + `>`
		m := scanWith("mcptt-info", `<m:mcpttinfo xmlns:m="urn:3gpp:ns:mcpttInfo:1.0"><m:mcptt-Params>`+element+`</m:mcptt-Params></m:mcpttinfo>`, key)
		n := m.First(c.name)
		if summary(m) != c.faults || n.Value != c.value || string(m.Bytes(n)) != element || !n.Broken && n.Text("@type") != "Encrypted" {
			t.Errorf("%q: the value is %q and the faults are %+v", c.plain, n.Value, m.Faults)
		}
		for _, f := range m.Faults {
			if f.Span.Start < n.Span.Start || f.Span.End > n.Span.End || f.Span.Start == f.Span.End {
				t.Errorf("%q: the fault is at %v, outside %v", c.plain, f.Span, n.Span)
			}
		}
	}
}

func TestEncryptedAttribute(t *testing.T) {
	attribute := `uri="` + key.EncryptURI("sip:b@example.test") + `"`
	document := `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry ` + attribute + `/></list></resource-lists>`
	for _, c := range []struct {
		keys          xmlsec.Keys
		value, faults string
	}{{xmlsec.Keys{key}, "sip:b@example.test", ""}, {nil, "", ""}, {xmlsec.Keys{{ID: 7}}, "", "fail list/entry/@uri"}} {
		m := scanWith("resource-lists", document, c.keys...)
		n := m.First("list/entry/@uri")
		if n.Value != c.value || summary(m) != c.faults || n.Broken != (c.faults != "") || string(m.Bytes(n)) != attribute || n.Text("@type") != "Encrypted" {
			t.Errorf("%+v has the faults %q", n, summary(m))
		}
	}
}
