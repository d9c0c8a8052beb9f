package ims

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/aka"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Audit returns what is wrong with the credentials that answer another
// registrar's challenge. It finds nothing unless the PIXIT has their secret:
// keys that the challenge's MAC bears out, or the password of that user.
func Audit(p *settings.PIXIT, credentials *field.Node) []verdict.Finding {
	s := newSubscriber(p)
	s.challenge = &challenge{secret: []byte(p.Password)}
	if p.Auth == settings.AuthDigest {
		_, hasPassword, _ := p.Lookup("ue_password")
		if algorithm := credentials.First("algorithm"); !hasPassword || credentials.Text("username") != p.IMPI || algorithm != nil && !algorithm.Is("MD5") {
			return nil
		}
	} else {
		var genuine bool
		s.challenge.rand, s.challenge.secret, genuine = aka.Expected(s.algorithm, credentials.Text("nonce"))
		if !genuine || !credentials.First("algorithm").Is("AKAv1-MD5") {
			return nil
		}
	}
	switch proven := proves(credentials, s.challenge.secret); {
	case proven && credentials.Has("auts"):
		return []verdict.Finding{needlessAUTS(credentials)}
	case proven, credentials.First("qop").Is("auth-int"), s.resynchronise(credentials):
		return nil
	}
	return []verdict.Finding{(&Core{pixit: p}).refusal(credentials, s.challenge.secret)}
}
