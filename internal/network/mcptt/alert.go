package mcptt

import (
	"strconv"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
)

// isAlert reports whether a MESSAGE raises or cancels an emergency alert.
func isAlert(request *stack.Message) bool {
	return request.Method() == "MESSAGE" && request.Has("body/mcptt-info/alert-ind")
}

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
