package refclient

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"github.com/icholy/digest"

	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const (
	truncateRES    faultName = "truncate-res"
	wrongPassword  faultName = "wrong-password"
	ignoreStaleSQN faultName = "ignore-stale-sqn"
	badAUTS        faultName = "bad-auts"
	feignResync    faultName = "feign-resync"
	zeroAUTS       faultName = "zero-auts"

	repeatDigest habitName = "repeat-digest"
)

// authenticateProcedure answers the registrar's challenges, by IMS AKA or by
// SIP digest (TS 24.229 5.1.1.5).
func authenticateProcedure() procedure {
	return procedure{faults: map[faultName]string{
		truncateRES:    "RES is cut at its first zero byte (RFC 3310 3.3)",
		wrongPassword:  "the digest is made with the wrong password or RES (RFC 3261 22.4)",
		ignoreStaleSQN: "a stale challenge is answered with RES, not with auts (TS 33.102 6.3.3)",
		badAUTS:        "the MAC in auts is wrong (TS 33.102 6.3.3)",
		feignResync:    "a stale challenge is answered with RES and an all-zero auts (TS 33.102 6.3.3)",
		zeroAUTS:       "a correct AKA answer also carries an all-zero auts (RFC 3310 3.4)",
	}, habits: map[habitName]habit{
		repeatDigest: {"a later REGISTER repeats the last digest, nonce count and all", "TS 24.229 5.1.1.4.2"},
	}}
}

const (
	akaV1     = "AKAv1-MD5"
	autsBytes = 14
)

// credentials answer the latest challenge, in each REGISTER until the next.
type credentials struct {
	challenge *digest.Challenge
	password  string
	auts      []byte
	ck, ik    [16]byte
	forged    bool // the challenge did not come from the home network
	stale     bool // the USIM asks for resynchronisation
	count     int
	last      string // the Authorization
}

// newUSIM returns a USIM to which p.SQN is the next fresh sequence number.
func newUSIM(p *settings.PIXIT) *aka.USIM {
	usim := &aka.USIM{Algorithm: aka.Milenage(p.K, p.OPc), SQN: max(p.SQN, 1) - 1}
	if p.AKAAlgorithm == settings.XOR {
		usim.Algorithm = aka.XOR(p.K, p.RESBytes)
	}
	return usim
}

func isAKA(c *digest.Challenge) bool { return strings.EqualFold(c.Algorithm, akaV1) }

func pickChallenge(response *message) (*digest.Challenge, error) {
	for _, value := range response.all("WWW-Authenticate") {
		if c, err := digest.ParseChallenge(value); err == nil && (isAKA(c) || digest.CanDigest(c)) {
			return c, nil
		}
	}
	return nil, errors.New("the 401 has no digest challenge that the reference client can answer")
}

// challenged prepares the next REGISTER from a 401.
func (d *device) challenged(response *message) error {
	challenge, err := pickChallenge(response)
	if err != nil {
		return err
	}
	c := &d.credentials
	// The USIM would take a nonce that it has already answered for a replay.
	if c.challenge == nil || c.challenge.Nonce != challenge.Nonce {
		*c = credentials{challenge: challenge, password: d.pixit.Password}
		if isAKA(challenge) {
			*c = d.askUSIM(challenge)
		}
	}
	if c.forged || c.stale {
		// A challenge that is refused sets up no security (TS 24.229 5.1.1.5.3).
		d.security.renewOffer()
		return nil
	}
	return d.agree(response)
}

func (d *device) askUSIM(challenge *digest.Challenge) credentials {
	answer, err := d.usim.Answer(challenge.Nonce)
	if err != nil {
		d.trouble = err
		return credentials{challenge: challenge, forged: true}
	}
	feigns := answer.AUTS != nil && d.has(feignResync)
	if feigns || answer.AUTS != nil && d.has(ignoreStaleSQN) {
		answer = answerRegardless(d.usim.Algorithm, challenge.Nonce)
	}
	stale := answer.AUTS != nil
	switch {
	case stale && d.has(badAUTS):
		answer.AUTS[len(answer.AUTS)-1] ^= 1
	case feigns, !stale && d.has(zeroAUTS):
		answer.AUTS = make([]byte, autsBytes)
	}
	if d.has(truncateRES) {
		answer.RES, _, _ = bytes.Cut(answer.RES, []byte{0})
	}
	// Without a RES the password is empty, as RFC 3310 3.4 asks.
	return credentials{challenge: challenge, password: string(answer.RES), auts: answer.AUTS, stale: stale, ck: answer.CK, ik: answer.IK}
}

// answerRegardless computes RES, which depends on RAND alone, for a nonce that
// the USIM has found genuine.
func answerRegardless(algorithm aka.Algorithm, nonce string) aka.Answer {
	var rand [16]byte
	raw, _ := base64.RawStdEncoding.DecodeString(strings.TrimRight(nonce, "="))
	copy(rand[:], raw)
	vector := aka.Challenge(algorithm, rand, 0, [2]byte{})
	return aka.Answer{RES: vector.RES, CK: vector.CK, IK: vector.IK}
}

// authenticated reports whether the next REGISTER should need no challenge.
func (d *device) authenticated() bool {
	c := &d.credentials
	return d.pixit.Auth == settings.AuthNone || c.challenge != nil && !c.forged && !c.stale
}

func (d *device) addAuthorization(m *message) error {
	c := &d.credentials
	if c.challenge == nil {
		if d.pixit.Auth != settings.AuthNone { // TS 24.229 5.1.1.2.2, 5.1.1.2.3
			blank := digest.Credentials{Username: d.pixit.IMPI, Realm: d.pixit.HomeDomain, URI: m.uri}
			m.add("Authorization", blank.String())
		}
		return nil
	}
	if c.last != "" && d.does(repeatDigest) {
		m.add("Authorization", c.last)
		return nil
	}
	c.count++
	options := digest.Options{Method: m.method, URI: m.uri, Count: c.count, Username: d.pixit.IMPI, Password: c.password}
	if d.has(wrongPassword) {
		options.Password += "?"
	}
	// AKAv1-MD5 is MD5 with RES for a password, and the library knows only MD5.
	challenge := *c.challenge
	if isAKA(&challenge) {
		challenge.Algorithm = "MD5"
	}
	answer, err := digest.Digest(&challenge, options)
	if err != nil {
		return fmt.Errorf("answering the 401: %w", err)
	}
	answer.Algorithm = c.challenge.Algorithm
	if c.forged {
		answer.Response = "" // TS 24.229 5.1.1.5.3
	}
	value := answer.String()
	if c.auts != nil {
		value += fmt.Sprintf(", auts=%q", base64.StdEncoding.EncodeToString(c.auts))
	}
	c.last = value
	m.add("Authorization", value)
	return nil
}
