package procedure

import (
	"net/http"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
)

const accessToken = "body/mcptt-info/mcptt-access-token"

// The requests in which a client shows a token to get service or a new token.
var (
	AuthorisingPUBLISH  = PUBLISH.Having(accessToken)
	AuthorisingREGISTER = REGISTER.Having(accessToken)
	tokenRefresh        = TokenRequest.Having("body/form/grant_type", "refresh_token")
)

// RequestLoginForm waits for a sign-in to begin. It runs beside registration,
// so its requests may have been answered already.
func RequestLoginForm(s *Sim) {
	const kept = "the device has kept its tokens and did not sign in: make power_on or power_off sign its user out"
	By("the client asks its user to sign in")
	if s.Authorised() && !s.Pending(AuthenticationRequest) {
		s.Inconclusive(kept)
	}
	request := s.Receive(AuthenticationRequest.Within(s.PIXIT.BootTimeout), AuthorisingPUBLISH, AuthorisingREGISTER, tokenRefresh)
	if !request.Is(AuthenticationRequest) {
		s.Accept(request) // a token that is not genuine ends the case here
		s.Inconclusive(kept)
	}
	Judge(s, request, "oidc-authentication")
}

// LogIn takes the form that the user has filled in.
func LogIn(s *Sim) {
	By("the user fills in the form, and the client sends it")
	Judge(s, s.Receive(Login), "oidc-login")
}

// RedeemCode takes the token request that follows a sign-in.
func RedeemCode(s *Sim) {
	By("the client trades its code for tokens")
	Judge(s, s.Receive(TokenRequest), "oidc-token", "not REFRESH")
}

// judgeSignIn judges the sign-in that went before service authorisation. A
// device that has kept its tokens needs none.
func judgeSignIn(s *Sim) {
	if s.Pending(AuthenticationRequest) {
		RequestLoginForm(s)
		LogIn(s)
		RedeemCode(s)
	}
}

// FetchConfiguration waits for the client to follow its three configuration documents.
func FetchConfiguration(s *Sim) {
	subscribeTo(s, "its configuration", "not GROUP", UEConfiguration, UserProfile, ServiceConfiguration)
	Fetch(s, UEConfiguration)
	Fetch(s, UserProfile)
	Fetch(s, ServiceConfiguration)
}

// FetchGroupDocument waits for the client to subscribe to its group's document and fetch it.
func FetchGroupDocument(s *Sim) {
	subscribeTo(s, "its group's document", "GROUP", GroupDocument)
	Fetch(s, GroupDocument)
}

// subscribeTo takes a SUBSCRIBE to any of the documents, since a client may list them in several.
func subscribeTo(s *Sim, what, condition string, documents ...Document) {
	By("the client subscribes to " + what + ", and is notified")
	var events []Event
	for _, document := range documents {
		events = append(events, document.Subscription())
	}
	request := s.Receive(events...)
	Judge(s, request, "subscribe-documents", condition)
	s.Receive(Response("NOTIFY").Having("Call-ID", request.Text("Call-ID")))
}

// Fetch waits until the client has a document. One whose token has expired tries again.
func Fetch(s *Sim, document Document) {
	By("the client fetches the " + document.String())
	for {
		request := s.Receive(document.Request())
		Judge(s, request, "xcap-get")
		if status := request.Status(); status == http.StatusOK || status == http.StatusNotModified {
			return
		}
	}
}

// StartUpLayers is what the device's PICS add to the preamble after service authorisation.
func StartUpLayers(s *Sim) {
	judgeSignIn(s)
	judgeKeyRequests(s)
	if s.PIXIT.FetchesConfiguration {
		FetchConfiguration(s)
	}
	if s.PIXIT.FetchesGroupDocuments {
		FetchGroupDocument(s)
	}
	FollowGroupKeys(s)
}

// SetRight changes a right of the user's: in the user profile for a device that
// fetches that, and otherwise by an action of the upper tester.
func SetRight(s *Sim, right Right, allowed bool, action func()) {
	if !s.PIXIT.FetchesConfiguration {
		action()
		return
	}
	s.ServeRight(right, allowed)
	Fetch(s, UserProfile)
	s.Idle()
}
