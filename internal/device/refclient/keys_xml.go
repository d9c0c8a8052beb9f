package refclient

import (
	"bytes"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/xmlsec"
)

const (
	xmlInTheClear    faultName = "xml-in-the-clear"
	unsignedXML      faultName = "unsigned-xml"
	alterSignedXML   faultName = "alter-signed-xml"
	wrongSigningKey  faultName = "wrong-signing-key"
	wrongXMLCipher   faultName = "wrong-encryption-key"
	inviteWrongKey   faultName = "invite-under-wrong-key"
	protectionDomain           = "@client.invalid>"
)

// xmlProtectionProcedure protects XML bodies under the CSK (TS 24.379 6.6).
func xmlProtectionProcedure() procedure {
	return procedure{faults: map[faultName]string{
		xmlInTheClear:   "sensitive values are not encrypted (TS 24.379 6.6.2)",
		unsignedXML:     "XML bodies are not signed (TS 24.379 6.6.3)",
		alterSignedXML:  "an INVITE's XML is changed after it has been signed (TS 24.379 6.6.3)",
		wrongSigningKey: "every signature is under another key than the CSK gives (TS 33.180 F.1.4)",
		wrongXMLCipher:  "every value is encrypted under another key than the CSK gives (TS 33.180 F.1.4)",
		inviteWrongKey:  "an INVITE's values are encrypted under another key than those before it (TS 24.379 6.6.2)",
	}}
}

// entity is a body as it travels.
type entity struct {
	headers []header
	content []byte
}

func (e entity) get(name string) string { return (&message{headers: e.headers}).get(name) }

func (e entity) isXML() bool {
	mediaType, _, _ := mime.ParseMediaType(e.get("Content-Type"))
	return strings.HasSuffix(mediaType, "+xml") && mediaType != xmlsec.SignaturesType
}

func describesBody(h header) bool { return strings.HasPrefix(strings.ToLower(h.name), "content-") }

// entities returns a message's bodies.
func (m *message) entities() []entity {
	_, params, _ := mime.ParseMediaType(m.get("Content-Type"))
	if params["boundary"] == "" {
		return []entity{{slices.DeleteFunc(slices.Clone(m.headers), func(h header) bool { return !describesBody(h) }), m.body}}
	}
	var all []entity
	for parts := multipart.NewReader(bytes.NewReader(m.body), params["boundary"]); ; {
		p, err := parts.NextRawPart()
		if err != nil {
			return all
		}
		var e entity
		for _, name := range []string{"Content-Type", "Content-Disposition", "Content-ID"} {
			if value := p.Header.Get(name); value != "" {
				e.headers = append(e.headers, header{name, value})
			}
		}
		e.content, _ = io.ReadAll(p) // a part that is cut short does not parse
		all = append(all, e)
	}
}

// with returns a copy of a message that has other bodies.
func (m *message) with(entities []entity) *message {
	out := *m
	out.headers, out.body = slices.DeleteFunc(slices.Clone(m.headers), describesBody), nil
	if len(entities) == 1 {
		out.headers, out.body = append(out.headers, entities[0].headers...), entities[0].content
		return &out
	}
	boundary := "part-" + token()
	out.add("Content-Type", "multipart/mixed;boundary="+boundary)
	out.body = multipartBody(boundary, entities)
	return &out
}

// protected returns a message as it is sent: with its XML protected, and with
// the CSK if it asks for service authorisation.
func (d *device) protected(m *message) *message {
	if len(d.keys.csks) == 0 {
		return m
	}
	entities := m.entities()
	if !slices.ContainsFunc(entities, entity.isXML) {
		return m
	}
	key := d.xmlKey(m)
	var signed []xmlsec.Part
	for i := range entities {
		e := &entities[i]
		if e.isXML() && d.pixit.Keys.Encryption && !d.has(xmlInTheClear) {
			if encrypted, err := key.Encrypt(e.content); err == nil { // what another fault has spoilt goes as it is
				e.content = encrypted
			}
		}
		if e.isXML() && d.pixit.Keys.Signatures && !d.has(unsignedXML) {
			if e.get("Content-ID") == "" {
				e.headers = append(e.headers, header{"Content-ID", "<" + token() + protectionDomain})
			}
			signed = append(signed, xmlsec.Part{ID: e.get("Content-ID"), Body: e.content})
			if m.method == "INVITE" && d.has(alterSignedXML) {
				e.content = bytes.Replace(e.content, []byte("mcptt-Params>"), []byte("mcptt-Params> "), 1)
			}
		}
	}
	if (m.method == "REGISTER" || m.method == "PUBLISH") && bytes.Contains(m.body, []byte("mcptt-access-token")) {
		entities = append(entities, entity{[]header{{"Content-Type", typeMIKEY}}, d.keys.upload})
	}
	if signed != nil {
		entities = append(entities, entity{[]header{{"Content-Type", xmlsec.SignaturesType}}, key.Sign(signed...)})
	}
	return m.with(entities)
}

func (d *device) xmlKey(m *message) xmlsec.Key {
	key := d.keys.csks[len(d.keys.csks)-1]
	if d.has(wrongSigningKey) {
		key.Integrity[0] ^= 1
	}
	if d.has(wrongXMLCipher) || m.method == "INVITE" && d.has(inviteWrongKey) {
		key.Cipher[0] ^= 1
	}
	return key
}

// unprotected returns a received message in the clear. One that is not protected
// as it should be loses its bodies, so that nothing acts on them.
func (d *device) unprotected(m *message) *message {
	layers := d.pixit.Keys
	if len(d.keys.csks) == 0 || !layers.Encryption && !layers.Signatures || m.part(typeXCAPDiff) != nil {
		return m
	}
	entities := m.entities()
	var signed []xmlsec.Part
	var err error
	for i, e := range entities {
		if e.isXML() && err == nil {
			signed = append(signed, xmlsec.Part{ID: e.get("Content-ID"), Body: e.content})
			entities[i].content, err = d.keys.csks.Decrypt(e.content)
			if layers.Encryption && bytes.Contains(e.content, []byte("<mcpttURI>")) {
				err = fmt.Errorf("%s has a URI in the clear", e.get("Content-Type"))
			}
		}
	}
	if signed == nil {
		return m
	}
	if err == nil && layers.Signatures {
		err = d.keys.csks.Verify(m.part(xmlsec.SignaturesType), signed...)
	}
	if err != nil {
		d.trouble, entities = fmt.Errorf("the network's protected XML: %w", err), nil
	}
	return m.with(slices.DeleteFunc(entities, func(e entity) bool { return e.get("Content-Type") == xmlsec.SignaturesType }))
}
