package ims

import (
	"bytes" // HTTP digest, which IMS AKA uses, is defined over it
	"crypto/rand"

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
	nonce     string
	rand      [16]byte
	secret    []byte // RES or the password
	ck, ik    [16]byte
	agreement *agreement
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

// answerIn returns the Authorization that has the challenge's nonce, or nil.
func (ch *challenge) answerIn(register *stack.Message) *field.Node {
	if ch == nil {
		return nil
	}
	return credentials.Of(register.Message, ch.nonce)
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
