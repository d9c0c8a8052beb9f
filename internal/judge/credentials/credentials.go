// Package credentials checks a client's answer to a challenge. The registrar
// decides by it, and the history says by it what was wrong.
package credentials

import (
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"hash"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Algorithm returns the authentication functions of a user's USIM.
func Algorithm(p *settings.PIXIT) aka.Algorithm {
	if p.AKAAlgorithm == settings.XOR {
		return aka.XOR(p.K, p.RESBytes)
	}
	return aka.Milenage(p.K, p.OPc)
}

// Of returns the Authorization of a REGISTER that has one of a challenge's nonces, or nil.
func Of(register *field.Message, nonces ...string) *field.Node {
	for _, authorization := range register.All("Authorization") {
		if slices.Contains(nonces, authorization.Text("nonce")) {
			return authorization
		}
	}
	return nil
}

// hashes are the digest algorithms of RFC 8760 2.1.
var hashes = map[string]func() hash.Hash{"MD5": md5.New, "SHA-256": sha256.New, "SHA-512-256": sha512.New512_256}

// Proves reports whether the response was computed from secret (RFC 7616 3.4).
func Proves(credentials *field.Node, secret []byte) bool {
	return proves(credentials, "REGISTER", secret)
}

func proves(credentials *field.Node, method string, secret []byte) bool {
	get := credentials.Text
	newHash := hashes[strings.ToUpper(get("algorithm"))]
	if newHash == nil { // AKAv1-MD5, or none
		newHash = md5.New
	}
	hash := func(parts ...string) string {
		h := newHash()
		h.Write([]byte(strings.Join(parts, ":")))
		return hex.EncodeToString(h.Sum(nil))
	}
	a1, a2 := hash(get("username"), get("realm"), string(secret)), hash(method, get("uri"))
	want := hash(a1, get("nonce"), a2)
	if credentials.Has("qop") {
		want = hash(a1, get("nonce"), get("nc"), get("cnonce"), get("qop"), a2)
	}
	return strings.EqualFold(want, get("response"))
}

// Resynchronises returns the USIM's SQN from an AUTS whose MAC verifies (TS 33.102 6.3.5).
func Resynchronises(credentials *field.Node, a aka.Algorithm, rand [16]byte) (sqn uint64, ok bool) {
	auts, err := base64.StdEncoding.DecodeString(credentials.Text("auts"))
	if err != nil {
		return 0, false
	}
	return aka.Resynchronise(a, rand, auts)
}

// Audit returns what is wrong with the answer to a challenge. Unless the
// challenge is our own, it finds nothing without proof that the PIXIT has the
// secret: keys that the challenge's MAC bears out, or the password of that user.
func Audit(p *settings.PIXIT, credentials *field.Node, own bool) []verdict.Finding {
	secret, algorithm := []byte(p.Password), credentials.First("algorithm")
	var known, resynchronises bool
	if p.Auth == settings.AuthDigest {
		_, hasPassword, _ := p.Lookup("ue_password")
		known = hasPassword && credentials.Text("username") == p.IMPI && (algorithm == nil || hashes[strings.ToUpper(algorithm.Value)] != nil)
	} else {
		var rand [16]byte
		rand, secret, known = aka.Expected(Algorithm(p), credentials.Text("nonce"))
		known = known && algorithm.Is("AKAv1-MD5")
		_, resynchronises = Resynchronises(credentials, Algorithm(p), rand)
	}
	switch proven := Proves(credentials, secret); {
	case !own && (!known || credentials.First("qop").Is("auth-int")):
		return nil
	case proven && credentials.Has("auts"):
		return []verdict.Finding{needlessAUTS(credentials)}
	case proven, resynchronises:
		return nil
	}
	return []verdict.Finding{refusal(p, credentials, secret)}
}

// refusal says why credentials were not accepted. It shows no secret.
func refusal(p *settings.PIXIT, credentials *field.Node, secret []byte) verdict.Finding {
	f := verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "RFC 3310 3.3; TS 24.229 5.1.1.5.1",
		Path: "Authorization/response", Span: credentials.Span,
		Expected: "the digest computed with the whole RES as the password",
		Got:      "another digest; if the client is right, ue_k, ue_op or ue_aka_algorithm is not its USIM's",
	}
	cut, _, hasZero := bytes.Cut(secret, []byte{0})
	switch {
	case p.Auth == settings.AuthDigest:
		f.Expected, f.Got, f.Reference = "the digest computed with ue_password", "another digest", "RFC 2617 3.2.2"
	case hasZero && Proves(credentials, cut):
		f.Got = "the digest of RES cut at its first zero byte: RES is binary, not a C string"
	case Proves(credentials, []byte(hex.EncodeToString(secret))):
		f.Got = "the digest of RES written in hexadecimal: RES is used as binary"
	case credentials.Has("auts"):
		f.Path, f.Reference = "Authorization/auts", "RFC 3310 3.4; TS 33.102 6.3.3"
		f.Expected, f.Got = "base64 of an AUTS whose MAC-S verifies", "one that does not verify"
	case credentials.Text("response") == "":
		f.Got = "an empty response: the USIM rejected the challenge, so check ue_k, ue_op and ue_aka_algorithm"
	}
	return f
}

func needlessAUTS(credentials *field.Node) verdict.Finding {
	return verdict.Finding{
		Severity: verdict.Warning, Basis: verdict.Core, Reference: "RFC 3310 3.4",
		Path: "Authorization/auts", Span: credentials.First("auts").Span,
		Expected: "no auts, because the challenge was accepted",
		Got:      "a right response and an auts; the auts was ignored",
	}
}

// AcceptedStale is the finding for an answer with RES to a challenge that the USIM had to refuse.
func AcceptedStale(credentials *field.Node) verdict.Finding {
	return verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "TS 33.102 6.3.3; RFC 3310 3.4",
		Path: "Authorization/auts", Span: credentials.Span,
		Expected: "an AUTS whose MAC-S verifies, because the challenge's sequence number was out of range",
		Got:      "no such AUTS, and the digest of RES: the client accepted the challenge",
	}
}
