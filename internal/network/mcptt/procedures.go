package mcptt

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// handler is the server's side of one procedure.
type handler struct {
	// screen, if there is one, makes the procedure's own checks, and does what
	// concerns other users. It may answer the request, or leave that to a callee.
	// A request that a step of a case accepts does not pass through it.
	screen func(*Server, *stack.Message, *user) *Refusal
	// accept gives the ordinary answer.
	accept func(*Server, *stack.Message)
	// authorised is true if the user's service has to be authorised first (7.3),
	// and inDialog if the request has no meaning outside a dialog.
	authorised, inDialog bool
}

// handlerOf is the table of handlers. The registrar answers a REGISTER.
func handlerOf(procedure classify.Procedure) handler {
	switch procedure {
	case classify.Registration:
		return handler{accept: func(*Server, *stack.Message) {}}
	case classify.Capabilities:
		return handler{accept: answerWith(200, "send-capabilities")}

	case classify.Call:
		return handler{screen: (*Server).connect, accept: (*Server).acceptInvite, authorised: true}
	case classify.PreEstablishment:
		return handler{accept: (*Server).acceptInvite, authorised: true}
	case classify.ReferredCall:
		return handler{screen: (*Server).connectReferred, accept: (*Server).acceptRefer, authorised: true}
	case classify.ReferredLeave:
		return handler{accept: (*Server).acceptRefer, authorised: true}
	case classify.OtherCall: // the server has none of that service's media
		return handler{accept: answerWith(488, "")}

	case classify.Reinvite:
		return handler{screen: (*Server).reinvited, accept: (*Server).acceptInvite, authorised: true}
	case classify.Update:
		return handler{accept: (*Server).update, inDialog: true}
	case classify.Acknowledgement:
		return handler{accept: (*Server).acknowledged}
	case classify.Cancellation:
		return handler{screen: (*Server).screenCancel, accept: (*Server).cancel}
	case classify.Release:
		return handler{accept: (*Server).bye, inDialog: true}
	case classify.InDialog:
		return handler{accept: answerWith(200, ""), inDialog: true}

	case classify.Alert:
		return handler{screen: (*Server).screenAlert, accept: (*Server).alert, authorised: true}
	case classify.EmergencyCancel:
		return handler{screen: (*Server).screenAlert, accept: answerWith(200, ""), authorised: true}
	case classify.AffiliationCommand:
		return handler{screen: (*Server).passCommand, accept: answerWith(200, ""), authorised: true}
	case classify.Text:
		return handler{screen: (*Server).passText, accept: answerWith(200, ""), authorised: true}
	case classify.LocationReport, classify.MBMSReport:
		return handler{accept: answerWith(200, ""), authorised: true}
	case classify.OtherMessage:
		return handler{accept: answerWith(200, "")}

	case classify.SettingsPublication:
		return handler{screen: (*Server).screenSettings, accept: (*Server).publish}
	case classify.AffiliationPublication:
		return handler{screen: (*Server).screenAffiliation, accept: (*Server).publish, authorised: true}
	case classify.OtherPublication:
		return handler{accept: (*Server).publish}

	case classify.SettingsSubscription:
		return handler{screen: (*Server).screenSettings, accept: (*Server).subscribe}
	case classify.AffiliationSubscription:
		return handler{screen: (*Server).screenAffiliation, accept: (*Server).subscribe, authorised: true}
	case classify.ConferenceSubscription:
		return handler{screen: (*Server).screenSubscriber, accept: (*Server).subscribe}
	case classify.DocumentSubscription, classify.OtherSubscription:
		return handler{accept: (*Server).subscribe}
	default:
		return handler{accept: answerWith(405, "send-capabilities")}
	}
}

func answerWith(status stack.Status, template string) func(*Server, *stack.Message) {
	return func(s *Server, request *stack.Message) {
		if template == "" {
			s.Respond(request, status)
		} else {
			s.respond(request, status, template, nil)
		}
	}
}

// lostDialog reports whether a request is for a dialog that the server does not have.
func lostDialog(request *stack.Message, h handler) bool {
	procedure := request.Class.Procedure
	if procedure == classify.Registration || procedure == classify.Acknowledgement || procedure == classify.Cancellation {
		return false
	}
	return request.Dialog == nil && (h.inDialog || request.Has("To/tag"))
}

// Screen refuses a request that the network may not serve, and returns why.
// Otherwise it does what concerns other users. If that has not dealt with the
// request, Accept comes next.
func (s *Server) Screen(request *stack.Message) (why []verdict.Finding, dealtWith bool) {
	h, u := handlerOf(request.Class.Procedure), s.bySubscriber[s.core.Sender(request)]
	refusal := s.admit(request, u, h)
	if refusal == nil {
		refusal = s.inspect(request, h)
	}
	if refusal == nil && h.screen != nil && !lostDialog(request, h) {
		refusal = h.screen(s, request, u)
	}
	if refusal != nil {
		return s.turnDown(request, refusal), true
	}
	return nil, request.Answered() != 0 || s.legOf(request).awaits(request)
}

// Inspect is the part of Screen that holds for a request that a step of a case
// takes, too. It refuses one that SIP leaves no way to accept, and returns why.
func (s *Server) Inspect(request *stack.Message) (why []verdict.Finding) {
	if refusal := s.inspect(request, handlerOf(request.Class.Procedure)); refusal != nil {
		return s.turnDown(request, refusal)
	}
	return nil
}

func (s *Server) turnDown(request *stack.Message, refusal *Refusal) []verdict.Finding {
	s.Refuse(request, refusal.Status, refusal.Content(s.composer))
	return []verdict.Finding{refusal.finding(request)}
}

// Accept gives a request its ordinary answer.
func (s *Server) Accept(request *stack.Message) {
	if h := handlerOf(request.Class.Procedure); lostDialog(request, h) {
		s.Respond(request, 481)
	} else {
		h.accept(s, request)
	}
}
