package ims

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/credentials"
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
	nonce      string
	rand       [16]byte
	secret     []byte // RES or the password
	ck, ik     [16]byte
	agreement  *agreement
	stale      bool     // its sequence number is one that no USIM may take
	algorithms []string // those offered for a digest; nil under AKA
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
	stale := c.Challenges == StaleSQN
	if stale {
		c.Challenges = Ordinary
	} else {
		s.sqn += sqnStep
	}
	return &challenge{nonce: vector.Nonce(), rand: vector.RAND, secret: vector.RES, ck: vector.CK, ik: vector.IK, stale: stale}
}

// answerIn returns the Authorization that has the challenge's nonce, or nil.
func (ch *challenge) answerIn(register *stack.Message) *field.Node {
	if ch == nil {
		return nil
	}
	return credentials.Of(register.Message, ch.nonce)
}

// provenBy reports whether an answer is right, and in an algorithm that was offered.
func (ch *challenge) provenBy(answer *field.Node) bool {
	offered := func(name string) bool { return strings.EqualFold(name, cmp.Or(answer.Text("algorithm"), "MD5")) }
	return (ch.algorithms == nil || slices.ContainsFunc(ch.algorithms, offered)) && credentials.Proves(answer, ch.secret)
}

// agreed returns the challenge's security agreement, or nil. It accepts nil.
func (ch *challenge) agreed() *agreement {
	if ch == nil {
		return nil
	}
	return ch.agreement
}

// digestAlgorithms returns those to offer, the preferred one first (RFC 8760
// 2.3). Older clients give up on a 401 that has any but MD5, so without the
// PIXIT's word another is offered only to a client that names it.
func (c *Core) digestAlgorithms(register *stack.Message) []string {
	if len(c.pixit.Digests) > 0 {
		return c.pixit.Digests
	}
	for _, name := range settings.DigestAlgorithms() {
		if name != "MD5" && strings.EqualFold(name, register.Text("Authorization/algorithm")) {
			return []string{name, "MD5"}
		}
	}
	return []string{"MD5"}
}

// answersChallenge reports whether a REGISTER claims to have passed the pending challenge.
func (s *Subscriber) answersChallenge(register *stack.Message) bool {
	answer := s.challenge.answerIn(register)
	return answer.Text("response") != "" && (!answer.Has("auts") || credentials.Proves(answer, s.challenge.secret))
}

// resynchronise takes the USIM's SQN from a good AUTS.
func (s *Subscriber) resynchronise(answer *field.Node) bool {
	sqn, ok := credentials.Resynchronises(answer, s.algorithm, s.challenge.rand)
	if ok {
		s.sqn = sqn + sqnStep
	}
	return ok
}
