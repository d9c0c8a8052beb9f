package mcptt

import (
	"cmp"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// eventPackage is what the server does for one value of Event.
type eventPackage struct {
	// mediaType is that of the state, which a subscriber must accept.
	mediaType string
	// describe adds the values of a NOTIFY's body, and returns its send
	// template, or "" for no body.
	describe func(*Server, *subscription, compose.Values) string
	// complete, if there is one, adds to that body what a template cannot say.
	complete func(s *Server, sub *subscription, body []byte) []byte
	// store, if the state can be published, takes it from a PUBLISH. One without
	// a body is a refresh. A lifetime of 0 removes the state, and the request is
	// nil when it has run out.
	store func(s *Server, subject *Client, request *stack.Message, lifetime time.Duration)
}

var eventPackages = map[string]eventPackage{
	classify.DocumentsEvent:   {mediaType: "application/xcap-diff+xml", describe: (*Server).describeDocuments, complete: (*Server).completeDocuments},
	classify.ConferenceEvent:  {mediaType: "application/conference-info+xml", describe: (*Server).describeConference},
	registrationEvent:         {mediaType: "application/reginfo+xml", describe: (*Server).describeRegistration, complete: (*Server).completeRegistration},
	classify.SettingsEvent:    {mediaType: "application/poc-settings+xml", describe: (*Server).describeSettings, store: (*Server).storeSettings},
	classify.AffiliationEvent: {mediaType: "application/pidf+xml", describe: (*Server).describeAffiliation, store: (*Server).storeAffiliation},
}

func (*Server) describeSettings(sub *subscription, values compose.Values) string {
	values.Set("client", cmp.Or(sub.subject.ID, "unknown")).Set("answer-mode", sub.subject.AnswerMode).
		Set("profile-index", cmp.Or(sub.subject.profileIndex, "1")) // that of the profile that is served
	return "send-poc-settings"
}

// storeSettings follows 7.3.3 to 7.3.5. Removing the settings logs the user off.
func (s *Server) storeSettings(c *Client, request *stack.Message, lifetime time.Duration) {
	switch {
	case lifetime == 0:
		c.AnswerMode, c.profileIndex, c.Authorised = "", "", false
	case request.Has("body"):
		s.Authorise(request)
		c.AnswerMode = request.Text("body/poc-settings/entity/am-settings/answer-mode")
		c.profileIndex = request.Text("body/poc-settings/entity/selected-user-profile-index")
	}
}

// event returns the event package of a request. That of another service has the
// service's name before it, so that its state is kept apart from MCPTT's.
func event(request *stack.Message) string {
	name := classify.Event(request.Message)
	if service := request.Class.Service; service != classify.MCPTT && name != "" {
		return string(service) + " " + name
	}
	return name
}
