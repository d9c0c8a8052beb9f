package ss

import (
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/ims"
	"github.com/mcptt-ss/mcptt-ss/internal/network/mcptt"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// Accept gives a request the network's ordinary answer, unless it has had it:
// a challenge or a 200 for a REGISTER, 100 and 200 with SDP for an INVITE, and
// so on, or an HTTP service's. Credentials that are refused are a finding, and end the case.
// So does a request that SIP leaves no way to accept, which is inconclusive unless a check has failed.
func (s *Sim) Accept(request *Message) {
	s.x.Accept(request.in)
	switch {
	case request.in.HTTP != nil:
		s.acceptHTTP(request)
	case request.in.SIP.Method() == "REGISTER" && request.Status() == 403:
		s.x.Refused("the client's credentials were refused")
	case s.pixit.SignIn.On && request.Has(network.AccessToken) && (request.Status() == 403 || request.Is(REGISTER) && !s.x.Client().Authorised):
		s.x.Refused("the client's access token was refused")
	default:
		s.inspect(request)
	}
}

// inspect ends the case at a request that the network has refused, or has to.
// That alone does not fail the client.
func (s *Sim) inspect(request *Message) {
	if !s.network.Inspect(request.in.Message) {
		return
	}
	why, what := request.in.Refused, "the network cannot accept the %s"
	if request.in.Early {
		what = "the %s came before its step and was refused"
	}
	s.x.Refused(fmt.Sprintf(what+": at %s it expected %s, got %s (%s)", request, why.Path, why.Expected, textfile.Clip(why.Got, 200), why.Reference))
}

// Respond answers a request with a status of the case's choosing. The template
// gives the response's own headers and body; "" is none.
func (s *Sim) Respond(request *Message, status int, template string, values Values) {
	s.x.Step()
	if request.in.SIP == nil {
		s.x.Stop(verdict.Error, "Respond answers only SIP requests, not the %s", request)
	}
	if status < 300 {
		s.inspect(request)
	}
	if answered := request.in.SIP.Answered(); answered != 0 {
		s.x.Stop(verdict.Inconc, "the %s came before its step and got %d, so it cannot get %d", request, answered, status)
	}
	var content stack.Content
	if template != "" {
		content = s.network.Composer.Content(template, compose.Values(values))
	}
	s.x.CheckNetwork()
	if status >= 300 {
		s.network.Server.Refuse(request.in.SIP, stack.Status(status), content)
	} else {
		s.network.Stack.Respond(request.in.SIP, stack.Status(status), content)
	}
}

// ChallengeWithStaleSQN makes the next AKA challenge one that the USIM must
// refuse, asking for resynchronisation.
func (s *Sim) ChallengeWithStaleSQN() { s.network.Core.Challenges = ims.StaleSQN }

// ChallengeRefresh makes the coming registration short, and has its refresh
// challenged. It returns the time that the client then has to refresh it.
func (s *Sim) ChallengeRefresh() time.Duration {
	s.network.Core.Challenges = ims.Repeated
	return s.pixit.Services.ShortExpires + mcptt.Grace
}

// ChallengeWithZeroByteRES puts a zero byte in the RES of the case's AKA challenges.
func (s *Sim) ChallengeWithZeroByteRES() { s.network.Core.Challenges = ims.ZeroByteRES }
