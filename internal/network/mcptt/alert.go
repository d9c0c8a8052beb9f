package mcptt

import (
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// alert accepts an alert or its cancellation, tells the group's other members,
// and sends the receipt (12.1.3.1, 12.1.3.2).
func (s *Server) alert(request *stack.Message) {
	s.Respond(request, 200)
	sender, info := s.Sender(request), request.First("body/mcptt-info")
	notice := Notice{
		Caller: sender.User, Group: info.Text("mcptt-request-uri"), OriginatedBy: info.Text("originated-by"),
		Alert: AlertIn(Received(request.Message, sender.PublicID), sender.PIXIT.Services.Organisation),
	}
	notice.Cancelled = notice.Alert == nil
	for _, member := range s.clients {
		if member != sender && member.Binding != nil && member.AffiliatedTo(notice.Group) {
			s.Deliver(member, NotifyMember(s.composer, notice, member.User))
		}
	}
	if sender.Binding != nil {
		s.follow(request, s.SendReceipt(request))
	}
}

// SendReceipt tells a registered client that its alert or cancellation has been
// received (6.3.3.1.20).
func (s *Server) SendReceipt(request *stack.Message) *stack.Outgoing {
	info := request.First("body/mcptt-info")
	values := compose.Values{}.Set("alert", strconv.FormatBool(info.Holds("alert-ind", "true"))).Set("client", info.Text("mcptt-client-id"))
	return s.Send(s.Sender(request), "MESSAGE", "send-alert-receipt", values, nil)
}

// screenAlert admits an alert or its cancellation, which may end the group's emergency too (TS 24.379 12.1.3).
func (s *Server) screenAlert(request *stack.Message, u *user) *Refusal {
	info := request.First("body/mcptt-info")
	g, refusal := s.groupFor(u, info.Text("mcptt-request-uri"), RequestURIPath)
	switch raised := info.Holds("alert-ind", "true"); {
	case refusal != nil:
		return refusal
	case raised && !u.Alerts:
		return policy(403, "100 function not allowed due to user authorisation", "body/mcptt-info/alert-ind", "no alert from a user with alerts: false")
	case raised:
		s.affiliate(u, g)
		s.say("%s raises an emergency alert to %s", u.Name, g.Name)
	case info.Holds("emergency-ind", "false") && g.session != nil && g.session.kind.Priority == callkind.Emergency:
		g.session.change(u, callkind.Normal, nil)
	}
	return nil
}

// notifyMembers sends a notice to some of a group's affiliated members. A private call has no group.
func (s *Server) notifyMembers(g *group, notice Notice, wanted func(*user) bool) {
	if g == nil {
		return
	}
	notice.Group = g.ID
	for _, u := range g.members {
		if u.affiliated(g) && wanted(u) {
			s.Deliver(u.client, NotifyMember(s.composer, notice, u.ID))
		}
	}
}
