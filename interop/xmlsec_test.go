//go:build interop

package interop

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/scan"
)

const (
	raisedAlert = `<mcpttBoolean>true</mcpttBoolean>`
	alertInfo   = `<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><alert-ind type="%s">` + raisedAlert + `</alert-ind></mcptt-Params></mcpttinfo>`
)

var signallingKey = xmlsec.Derive([16]byte{1, 2, 3}, 0x20000001, "sip:a@example.test")

// xmlsec1 runs the tool in a folder that has these files and the two keys.
func xmlsec1(t *testing.T, files map[string][]byte, args ...string) ([]byte, error) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "xmlsec1", args...)
	command.Dir = t.TempDir()
	files["cipher"], files["integrity"] = signallingKey.Cipher[:], signallingKey.Integrity[:]
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(command.Dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var complaints bytes.Buffer
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("xmlsec1 %s: %w\n%s", strings.Join(args, " "), err, &complaints)
	}
	return out, nil
}

func TestXmlsec1DecryptsOurs(t *testing.T) {
	ours, err := signallingKey.Encrypt(fmt.Appendf(nil, alertInfo, "Normal"))
	if err != nil || bytes.Contains(ours, []byte(raisedAlert)) {
		t.Fatalf("%s, %v", ours, err)
	}
	plain, err := xmlsec1(t, map[string][]byte{"ours": ours}, "--decrypt", "--aeskey:"+signallingKey.Name(), "cipher", "ours")
	if err != nil || !bytes.Contains(plain, fmt.Appendf(nil, alertInfo, "Encrypted")) {
		t.Errorf("%s, %v", plain, err)
	}
}

func TestWeDecryptXmlsec1s(t *testing.T) {
	template := `<x:EncryptedData xmlns:x="http://www.w3.org/2001/04/xmlenc#" Type="http://www.w3.org/2001/04/xmlenc#Content">
  <x:EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>
  <ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:KeyName>` + signallingKey.Name() + `</ds:KeyName></ds:KeyInfo>
  <x:CipherData><x:CipherValue/></x:CipherData>
</x:EncryptedData>`
	theirs, err := xmlsec1(t, map[string][]byte{"template": []byte(template), "plain": fmt.Appendf(nil, alertInfo, "Encrypted")},
		"--encrypt", "--aeskey:"+signallingKey.Name(), "cipher", "--xml-data", "plain", "--node-name", "urn:3gpp:ns:mcpttInfo:1.0:alert-ind", "template")
	if err != nil || bytes.Contains(theirs, []byte(raisedAlert)) {
		t.Fatalf("%s, %v", theirs, err)
	}
	keys := xmlsec.Keys{signallingKey}
	if plain, err := keys.Decrypt(theirs); err != nil || !bytes.Contains(plain, fmt.Appendf(nil, alertInfo, "Normal")) {
		t.Errorf("%s, %v", plain, err)
	}
	if m := scan.Body(theirs, "application/vnd.3gpp.mcptt-info+xml", scan.Options{Keys: keys}); len(m.Faults) > 0 || m.Text("body/mcptt-info/alert-ind") != "true" {
		t.Errorf("the scanner read %q with the faults %+v", m.Text("body/mcptt-info/alert-ind"), m.Faults)
	}
}

func signatureArguments(action string) []string {
	return []string{action, "--hmackey:" + signallingKey.Name(), "integrity", "--url-map:cid:info@example.test", "body", "signatures"}
}

func TestXmlsec1VerifiesOurs(t *testing.T) {
	body := fmt.Appendf(nil, alertInfo, "Normal")
	files := map[string][]byte{"body": body, "signatures": signallingKey.Sign(xmlsec.Part{ID: "<info@example.test>", Body: body})}
	if _, err := xmlsec1(t, files, signatureArguments("--verify")...); err != nil {
		t.Fatal(err)
	}
	files["body"] = append(body, '\n')
	if _, err := xmlsec1(t, files, signatureArguments("--verify")...); err == nil {
		t.Error("xmlsec1 verified a changed body")
	}
}

func TestWeVerifyXmlsec1s(t *testing.T) {
	const inclusive, exclusive = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315", "http://www.w3.org/2001/10/xml-exc-c14n#"
	const template = `<signatures xmlns="urn:3gpp:ns:mcpttSignedDoc:1.0" xmlns:ds="http://www.w3.org/2000/09/xmldsig#" xmlns:unused="urn:example" xml:lang="en">
  <ds:Signature>
    <ds:SignedInfo><!-- a comment -->
      <ds:CanonicalizationMethod Algorithm="%s"/>
      <ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"/>
      <ds:Reference URI='cid:info@example.test' Id="r">%s
        <ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/><ds:DigestValue/>
      </ds:Reference>
    </ds:SignedInfo>
    <ds:SignatureValue/><ds:KeyInfo><ds:KeyName>%s</ds:KeyName></ds:KeyInfo>
  </ds:Signature>
</signatures>`
	body := fmt.Appendf([]byte("<?xml version='1.0'?>\r\n"), alertInfo+"\r\n", "Normal")
	for _, method := range []string{inclusive, inclusive + "#WithComments", exclusive, exclusive + "WithComments", "http://www.w3.org/2006/12/xml-c14n11"} {
		for _, transforms := range []string{"", `<ds:Transforms><ds:Transform Algorithm="` + method + `"/></ds:Transforms>`} {
			text := fmt.Sprintf(template, method, transforms, signallingKey.Name())
			for _, text := range []string{text, strings.NewReplacer("<ds:Signature>", `<Signature xmlns="http://www.w3.org/2000/09/xmldsig#">`, "<ds:", "<", "</ds:", "</").Replace(text)} {
				theirs, err := xmlsec1(t, map[string][]byte{"body": body, "signatures": []byte(text)}, signatureArguments("--sign")...)
				if err != nil {
					t.Fatal(err)
				}
				verify := func(body []byte) error {
					return xmlsec.Keys{signallingKey}.Verify(bytes.ReplaceAll(theirs, []byte("\n"), []byte("\r\n")), xmlsec.Part{ID: "info@example.test", Body: body})
				}
				if err := verify(body); err != nil {
					t.Errorf("%v in\n%s", err, theirs)
				}
				if verify(bytes.Replace(body, []byte("true"), []byte("0"), 1)) == nil {
					t.Errorf("a changed body verifies with\n%s", theirs)
				}
			}
		}
	}
}
