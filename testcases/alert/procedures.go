package alert

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// raiseAlert returns the client's alert, checked and not yet answered.
func raiseAlert(s *Sim) *Message {
	By("the user raises an emergency alert")
	s.User.Alert(GroupA)

	By("the MESSAGE carries alert-ind and a location report")
	alert := s.Receive(AlertMessage)
	s.Check(alert).To(MatchTemplate("message-alert", "not CANCEL-ALERT"))
	return alert
}

// cancelAlert returns the client's cancellation, checked and not yet answered.
func cancelAlert(s *Sim) *Message {
	By("the user cancels the alert, and the MESSAGE has alert-ind false")
	s.User.CancelAlert(GroupA)
	cancellation := s.Receive(AlertMessage)
	s.Check(cancellation).To(MatchTemplate("message-alert", "CANCEL-ALERT"))
	return cancellation
}

// confirmAlert accepts an alert or a cancellation.
func confirmAlert(s *Sim, request *Message) {
	By("the network accepts it and sends a receipt, which the client answers")
	Notified(s, request)
}

// alertRaised is the preamble to an alert that the network has confirmed (state MEA 3).
func alertRaised(s *Sim) { confirmAlert(s, raiseAlert(s)) }

// callWithAlert has the user ask for an emergency call with an alert. The INVITE
// shows the client's alert state, since it raises an alert only in state MEA 1,
// no alert (TS 24.379 6.2.8.1.1). Give a reason, ALREADY-RAISED or
// NOT-AUTHORISED, if the INVITE must raise none.
func callWithAlert(s *Sim, reason ...string) {
	s.User.Call(GroupA, Emergency, WithAlert)
	finishCallWithAlert(s, s.Receive(INVITE), reason...)
}

func finishCallWithAlert(s *Sim, invite *Message, reason ...string) {
	s.Check(invite).To(MatchTemplate("alert-state", reason...))
	expected := InviteFor("EMERGENCY-CALL")
	if len(reason) > 0 {
		expected = expected.With("alert", "false")
	}
	s.Check(invite).To(expected)
	Connect(s, invite)
	ReleaseByUser(s)
}

// fromUserB sends the client a MESSAGE about user B's alert or the group's
// emergency, and checks the response.
func fromUserB(s *Sim, values Values) {
	values["caller"], values["group"] = []string{s.PIXIT.UserB}, []string{s.PIXIT.GroupA}
	Taken(s, s.Send("MESSAGE", "send-alert", values))
}
