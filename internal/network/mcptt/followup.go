package mcptt

import "github.com/mcptt-ss/mcptt-ss/internal/network/stack"

// followUp is what the server sent because of a request.
type followUp struct {
	cause *stack.Message
	sent  []*stack.Outgoing
}

// mostFollowUps is how many of a client's requests have theirs remembered.
const mostFollowUps = 16

func (s *Server) follow(request *stack.Message, sent ...*stack.Outgoing) {
	c := s.Sender(request)
	c.followUps = append(c.followUps[max(0, len(c.followUps)+1-mostFollowUps):], followUp{request, sent})
}

// FollowUps returns the notifications or the receipt that a recent request caused.
func (s *Server) FollowUps(request *stack.Message) []*stack.Outgoing {
	for _, f := range s.Sender(request).followUps {
		if f.cause == request {
			return f.sent
		}
	}
	return nil
}
