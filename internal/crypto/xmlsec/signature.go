package xmlsec

import (
	"crypto/hmac"
	"crypto/sha256"
	"errors"
	"fmt"
	"html"
	"net/url"
	"slices"
	"strings"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"
)

// SignaturesType is the media type of the body that Sign returns.
const SignaturesType = "application/vnd.3gpp.mcptt-signed+xml"

const (
	signaturesSpace = "urn:3gpp:ns:mcpttSignedDoc:1.0"
	hmacAlgorithm   = "http://www.w3.org/2001/04/xmldsig-more#hmac-sha256"
	digestAlgorithm = encryptionSpace + "sha256"
	maxReferences   = 32 // of one document, since each may canonicalise a body
)

// Errors that Verify wraps.
var (
	// ErrForged is a signature or a digest that has been computed and does not fit.
	ErrForged = errors.New("the signature does not hold")
	// ErrUnsigned is a body without a signature, beside others whose signatures are good.
	ErrUnsigned = errors.New("no signature covers the body")
)

// Part is one body of a message.
type Part struct {
	ID   string // its Content-ID, with or without the angle brackets
	Body []byte // as it is sent, so after any encryption
}

func (p Part) id() string { return strings.Trim(p.ID, "<> \t") }

func (k Key) mac(signedInfo []byte) []byte {
	mac := hmac.New(sha256.New, k.Integrity[:])
	mac.Write(signedInfo)
	return mac.Sum(nil)
}

// Sign returns a document with a detached signature of each part (TS 24.379 6.6.3.3.3).
func (k Key) Sign(parts ...Part) []byte {
	document := fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>`+"\n"+`<signatures xmlns="%s">`, signaturesSpace)
	for _, p := range parts {
		digest := sha256.Sum256(p.Body)
		// This is written in canonical form, which is the same whether inclusive or exclusive.
		info := fmt.Appendf(nil, `<SignedInfo xmlns="%s"><CanonicalizationMethod Algorithm="%s"></CanonicalizationMethod>`+
			`<SignatureMethod Algorithm="%s"></SignatureMethod><Reference URI="cid:%s"><DigestMethod Algorithm="%s"></DigestMethod>`+
			`<DigestValue>%s</DigestValue></Reference></SignedInfo>`, signatureSpace, dsig.CanonicalXML10RecAlgorithmId,
			hmacAlgorithm, html.EscapeString(url.PathEscape(p.id())), digestAlgorithm, encode(digest[:]))
		document = fmt.Appendf(document, `<Signature xmlns="%s">%s<SignatureValue>%s</SignatureValue><KeyInfo><KeyName>%s</KeyName></KeyInfo></Signature>`,
			signatureSpace, info, encode(k.mac(info)), k.Name())
	}
	return append(document, "</signatures>\n"...)
}

// Verify checks every signature in a document, and that each part has one. So
// parts is the bodies that must be signed: every XML body but the signatures.
func (keys Keys) Verify(signatures []byte, parts ...Part) error {
	d, err := parse(signatures)
	if err != nil {
		return err
	}
	all := children(d.Root(), signatureSpace, "Signature")
	if len(all) == 0 {
		return errors.New("the root element holds no Signature")
	}
	if len(d.FindElements("//SignedInfo"))+len(d.FindElements("//Reference")) > 2*maxReferences {
		return fmt.Errorf("there are more than %d signatures or references", maxReferences)
	}
	signed := make([]bool, len(parts))
	for n, signature := range all {
		if err := keys.verify(signature, parts, signed); err != nil {
			return fmt.Errorf("signature %d: %w", n+1, err)
		}
	}
	if i := slices.Index(signed, false); i >= 0 {
		return fmt.Errorf("%w with the Content-ID %.80q", ErrUnsigned, parts[i].id())
	}
	return nil
}

func (keys Keys) verify(signature *etree.Element, parts []Part, signed []bool) error {
	info := child(signature, signatureSpace, "SignedInfo")
	if err := uses(info, "SignatureMethod", hmacAlgorithm); err != nil {
		return err
	}
	k, err := keys.find(text(child(signature, signatureSpace, "KeyInfo", "KeyName")))
	if err != nil {
		return err
	}
	canonical, err := canonicalize(info, child(info, signatureSpace, "CanonicalizationMethod"))
	if err != nil {
		return err
	}
	if value, _ := decode(text(child(signature, signatureSpace, "SignatureValue"))); !hmac.Equal(value, k.mac(canonical)) {
		return fmt.Errorf("the SignatureValue is not that of SignedInfo under the key %08x, so %w", k.ID, ErrForged)
	}
	for _, reference := range children(info, signatureSpace, "Reference") {
		uri := attribute(reference, "URI")
		id, _ := url.PathUnescape(uri)
		i := slices.IndexFunc(parts, func(p Part) bool { return id == "cid:"+p.id() })
		if i < 0 {
			return fmt.Errorf("the Reference %.80q is not the cid URL of a body", uri)
		}
		if err := checkDigest(reference, parts[i]); err != nil {
			return err
		}
		signed[i] = true
	}
	return nil
}

func uses(e *etree.Element, method, algorithm string) error {
	if got := attribute(child(e, signatureSpace, method), "Algorithm"); got != algorithm {
		return fmt.Errorf("the %s is %.80q, not %s", method, got, algorithm)
	}
	return nil
}

func checkDigest(reference *etree.Element, p Part) error {
	if err := uses(reference, "DigestMethod", digestAlgorithm); err != nil {
		return err
	}
	body := p.Body
	transforms := children(child(reference, signatureSpace, "Transforms"), signatureSpace, "Transform")
	if len(transforms) > 1 {
		return errors.New("a Reference has more than one Transform")
	}
	for _, transform := range transforms {
		d, err := parse(body)
		if err != nil {
			return err
		}
		if body, err = canonicalize(d.Root(), transform); err != nil {
			return err
		}
	}
	digest := sha256.Sum256(body)
	if value, _ := decode(text(child(reference, signatureSpace, "DigestValue"))); !hmac.Equal(value, digest[:]) {
		return fmt.Errorf("the DigestValue is not that of the body with the Content-ID %.80q, so %w", p.id(), ErrForged)
	}
	return nil
}

func canonicalize(e, method *etree.Element) ([]byte, error) {
	prefixes := attribute(child(method, string(dsig.CanonicalXML10ExclusiveAlgorithmId), "InclusiveNamespaces"), "PrefixList")
	inclusive := true
	var c dsig.Canonicalizer
	switch algorithm := dsig.AlgorithmID(attribute(method, "Algorithm")); algorithm {
	case dsig.CanonicalXML10RecAlgorithmId, dsig.CanonicalXML11AlgorithmId:
		c = dsig.MakeC14N10RecCanonicalizer()
	case dsig.CanonicalXML10WithCommentsAlgorithmId, dsig.CanonicalXML11WithCommentsAlgorithmId:
		c = dsig.MakeC14N10WithCommentsCanonicalizer()
	case dsig.CanonicalXML10ExclusiveAlgorithmId:
		c, inclusive = dsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList(prefixes), false
	case dsig.CanonicalXML10ExclusiveWithCommentsAlgorithmId:
		c, inclusive = dsig.MakeC14N10ExclusiveWithCommentsCanonicalizerWithPrefixList(prefixes), false
	default:
		return nil, fmt.Errorf("%.80q is not a method of canonicalisation", algorithm)
	}
	// The library lets an ancestor's declaration override the element's own, so
	// it is given a copy that has inherited them already.
	alone := e.Copy()
	for above := e.Parent(); above != nil; above = above.Parent() {
		for _, a := range above.Attr {
			inherited := a.Space == "xmlns" || a.FullKey() == "xmlns" || inclusive && a.Space == "xml"
			if inherited && !slices.ContainsFunc(alone.Attr, func(own etree.Attr) bool { return own.FullKey() == a.FullKey() }) {
				alone.CreateAttr(a.FullKey(), a.Value)
			}
		}
	}
	return c.Canonicalize(alone)
}
