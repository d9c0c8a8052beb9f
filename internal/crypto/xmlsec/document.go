package xmlsec

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/beevik/etree"
)

const (
	encryptionSpace = "http://www.w3.org/2001/04/xmlenc#"
	signatureSpace  = "http://www.w3.org/2000/09/xmldsig#"
	maxDepth        = 64
)

// The sensitive data of TS 24.379 4.8: elements, and attributes by their element.
var (
	sensitiveElements = []string{
		"mcptt-access-token", "mcptt-request-uri", "mcptt-calling-user-id", "mcptt-called-party-id",
		"mcptt-calling-group-id", "mcptt-client-id", "originated-by", "emergency-ind", "alert-ind", "imminentperil-ind",
		"CurrentServingEcgi", "NeighbouringEcgi", "MbmsSaId", "MbsfnArea",
		"longitude", "latitude", "altitude", "horizontalaccuracy", "verticalaccuracy",
	}
	sensitiveAttributes = map[string]string{
		"entry": "uri", "presence": "entity", "affiliation": "group", "functionalAlias": "functionalAliasID", "user": "entity",
	}
)

func parse(document []byte) (*etree.Document, error) {
	d := etree.NewDocument()
	d.WriteSettings = etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true}
	if err := d.ReadFromBytes(bytes.TrimPrefix(document, []byte("\xef\xbb\xbf"))); err != nil {
		return nil, fmt.Errorf("the XML cannot be read: %w", err)
	}
	if len(d.ChildElements()) != 1 || deeper(d.Root(), maxDepth) {
		return nil, fmt.Errorf("the XML does not have one root element and at most %d levels", maxDepth)
	}
	return d, nil
}

func deeper(e *etree.Element, levels int) bool {
	return levels == 0 || slices.ContainsFunc(e.ChildElements(), func(c *etree.Element) bool { return deeper(c, levels-1) })
}

// children and child accept nil, which stands for an absent element, as do text and attribute.
func children(e *etree.Element, space, name string) []*etree.Element {
	if e == nil {
		return nil
	}
	return slices.DeleteFunc(e.ChildElements(), func(c *etree.Element) bool { return c.Tag != name || c.NamespaceURI() != space })
}

func child(e *etree.Element, space string, path ...string) *etree.Element {
	for _, name := range path {
		found := children(e, space, name)
		if len(found) == 0 {
			return nil
		}
		e = found[0]
	}
	return e
}

func text(e *etree.Element) string {
	if e == nil {
		return ""
	}
	return e.Text()
}

func attribute(e *etree.Element, name string) string {
	if e == nil {
		return ""
	}
	return e.SelectAttrValue(name, "")
}

func clearContent(e *etree.Element) {
	for len(e.Child) > 0 {
		e.RemoveChildAt(len(e.Child) - 1)
	}
}

// Encrypt returns a document with its sensitive data encrypted.
func (k Key) Encrypt(document []byte) ([]byte, error) {
	d, err := parse(document)
	if err != nil {
		return nil, err
	}
	k.encrypt(d.Root(), &d.WriteSettings)
	return d.WriteToBytes()
}

func (k Key) encrypt(e *etree.Element, settings *etree.WriteSettings) {
	for i := range e.Attr {
		if a := &e.Attr[i]; a.Space == "" && a.Key == sensitiveAttributes[e.Tag] && !IsEncryptedURI(a.Value) {
			a.Value = k.EncryptURI(a.Value)
		}
	}
	// A location configuration uses some of the names for empty elements.
	if !slices.Contains(sensitiveElements, e.Tag) || len(e.ChildElements()) == 0 || attribute(e, "type") == "Encrypted" {
		for _, c := range e.ChildElements() {
			k.encrypt(c, settings)
		}
		return
	}
	var plain bytes.Buffer
	for _, token := range e.Child {
		token.WriteTo(&plain, settings)
	}
	clearContent(e)
	e.CreateAttr("type", "Encrypted")
	data := e.CreateElement("EncryptedData")
	data.CreateAttr("xmlns", encryptionSpace)
	data.CreateAttr("Type", encryptionSpace+"Content")
	data.CreateElement("EncryptionMethod").CreateAttr("Algorithm", gcmAlgorithm)
	info := data.CreateElement("KeyInfo")
	info.CreateAttr("xmlns", signatureSpace)
	info.CreateElement("KeyName").SetText(k.Name())
	data.CreateElement("CipherData").CreateElement("CipherValue").SetText(encode(k.gcm().Seal(nil, nil, plain.Bytes(), nil)))
}

// Decrypt returns a document with all that was encrypted in the clear. It is
// for a receiver that acts on the document; one that judges it uses xmlscan.
func (keys Keys) Decrypt(document []byte) ([]byte, error) {
	d, err := parse(document)
	if err != nil {
		return nil, err
	}
	if err := keys.decrypt(d.Root()); err != nil {
		return nil, err
	}
	return d.WriteToBytes()
}

func (keys Keys) decrypt(e *etree.Element) (err error) {
	for i := range e.Attr {
		if a := &e.Attr[i]; IsEncryptedURI(a.Value) {
			if a.Value, err = keys.DecryptURI(a.Value); err != nil {
				return fmt.Errorf("%.40s of %.40s: %w", a.Key, e.Tag, err)
			}
		}
	}
	data := child(e, encryptionSpace, "EncryptedData")
	if data == nil {
		for _, c := range e.ChildElements() {
			if err := keys.decrypt(c); err != nil {
				return err
			}
		}
		return nil
	}
	plain, err := keys.DecryptContent(Content{
		attribute(child(data, encryptionSpace, "EncryptionMethod"), "Algorithm"),
		text(child(data, signatureSpace, "KeyInfo", "KeyName")),
		text(child(data, encryptionSpace, "CipherData", "CipherValue")),
	})
	if err != nil {
		return fmt.Errorf("%.40s: %w", e.Tag, err)
	}
	content, err := parse(slices.Concat([]byte("<content>"), plain, []byte("</content>")))
	if err != nil {
		return errors.Join(fmt.Errorf("%.40s decrypts to what is not XML", e.Tag), err)
	}
	clearContent(e)
	for _, token := range slices.Clone(content.Root().Child) {
		e.AddChild(token)
	}
	if attribute(e, "type") == "Encrypted" {
		e.CreateAttr("type", "Normal")
	}
	return nil
}
