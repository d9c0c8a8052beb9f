package ims

import (
	"bytes"
	"crypto/md5" // HTTP digest, which IMS AKA uses, is defined over it
	"crypto/rand"
	"encoding/base64"
	"encoding/hex"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// ChallengeKind picks the AKA vector for a 401.
type ChallengeKind uint8

// The kinds.
const (
	// Ordinary has no zero byte in its RES, at which many clients cut it.
	// That fault then fails its own case, and not 3% of all the others.
	Ordinary ChallengeKind = iota
	ZeroByteRES
	// StaleSQN makes the USIM resynchronise. It is used once.
	StaleSQN
	// Repeated is Ordinary, but the registration that follows is short, and its
	// refresh is challenged too. It is used once.
	Repeated
)

// sqnStep advances SEQ by one and leaves the five IND bits (TS 33.102 C.3.2).
const sqnStep = 1 << 5

type challenge struct {
	nonce     string
	rand      [16]byte
	secret    []byte // RES or the password
	ck, ik    [16]byte
	agreement *agreement
	// initial is the REGISTER that was challenged, and sent is our 401.
	initial, sent *field.Message
}

func (c *Core) newChallenge(s *Subscriber) *challenge {
	if c.pixit.Auth == settings.AuthDigest {
		return &challenge{nonce: stack.NewToken(), secret: []byte(s.password)}
	}
	var vector aka.Vector
	for {
		var random [16]byte
		_, _ = rand.Read(random[:]) // never fails
		if c.Challenges == StaleSQN {
			vector = aka.StaleChallenge(s.algorithm, random, c.pixit.AMF)
		} else {
			vector = aka.Challenge(s.algorithm, random, s.sqn, c.pixit.AMF)
		}
		if bytes.Contains(vector.RES, []byte{0}) == (c.Challenges == ZeroByteRES) {
			break
		}
	}
	if c.Challenges == StaleSQN {
		c.Challenges = Ordinary
	} else {
		s.sqn += sqnStep
	}
	return &challenge{nonce: vector.Nonce(), rand: vector.RAND, secret: vector.RES, ck: vector.CK, ik: vector.IK}
}

// credentials returns the Authorization that has the challenge's nonce, or nil.
func (ch *challenge) credentials(register *stack.Message) *field.Node {
	if ch == nil {
		return nil
	}
	for _, authorization := range register.All("Authorization") {
		if authorization.Text("nonce") == ch.nonce {
			return authorization
		}
	}
	return nil
}

// answersChallenge reports whether a REGISTER claims to have passed the pending challenge.
func (s *Subscriber) answersChallenge(register *stack.Message) bool {
	credentials := s.challenge.credentials(register)
	return credentials.Text("response") != "" && (!credentials.Has("auts") || proves(credentials, s.challenge.secret))
}

// proves reports whether the response was computed from secret (RFC 2617 3.2.2).
func proves(credentials *field.Node, secret []byte) bool {
	hash := func(parts ...string) string {
		sum := md5.Sum([]byte(strings.Join(parts, ":")))
		return hex.EncodeToString(sum[:])
	}
	get := credentials.Text
	a1, a2 := hash(get("username"), get("realm"), string(secret)), hash("REGISTER", get("uri"))
	want := hash(a1, get("nonce"), a2)
	if credentials.Has("qop") {
		want = hash(a1, get("nonce"), get("nc"), get("cnonce"), get("qop"), a2)
	}
	return strings.EqualFold(want, get("response"))
}

// resynchronise takes the USIM's SQN from an AUTS whose MAC verifies (TS 33.102 6.3.5).
func (s *Subscriber) resynchronise(credentials *field.Node) bool {
	auts, err := base64.StdEncoding.DecodeString(credentials.Text("auts"))
	if err != nil {
		return false
	}
	sqn, ok := aka.Resynchronise(s.algorithm, s.challenge.rand, auts)
	if ok {
		s.sqn = sqn + sqnStep
	}
	return ok
}

// refusal says why credentials were not accepted. It shows no secret.
func (c *Core) refusal(credentials *field.Node, secret []byte) verdict.Finding {
	f := verdict.Finding{
		Severity: verdict.Failure, Basis: verdict.Core, Reference: "RFC 3310 3.3; TS 24.229 5.1.1.5.1",
		Path: "Authorization/response", Span: credentials.Span,
		Expected: "the digest computed with the whole RES as the password",
		Got:      "another digest; if the client is right, ue_k, ue_op or ue_aka_algorithm is not its USIM's",
	}
	cut, _, hasZero := bytes.Cut(secret, []byte{0})
	switch {
	case c.pixit.Auth == settings.AuthDigest:
		f.Expected, f.Got, f.Reference = "the digest computed with ue_password", "another digest", "RFC 2617 3.2.2"
	case hasZero && proves(credentials, cut):
		f.Got = "the digest of RES cut at its first zero byte: RES is binary, not a C string"
	case proves(credentials, []byte(hex.EncodeToString(secret))):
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
