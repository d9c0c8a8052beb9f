package mcptt

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// Resources is the path of the documents that a SUBSCRIBE lists.
const Resources = "body/resource-lists/list/entry/@uri"

// describeDocuments follows RFC 5875 4.7, in the mode without patches.
func (s *Server) describeDocuments(sub *subscription, values compose.Values) string {
	s.Store.Diff(sub.client.User, sub.resources, values)
	s.KeysOf(sub.client).DescribeGroupKeys(sub.resources, s.Store.GroupsOf(sub.client.User), values)
	return "send-xcap-diff"
}

func (s *Server) completeDocuments(sub *subscription, diff []byte) []byte {
	return s.Store.Complete(diff, sub.resources, sub.tags)
}

// DocumentsChanged notifies the subscriptions to a kind of document. The tags are
// new even when a change is undone, for a client that is still fetching that change.
func (s *Server) DocumentsChanged(kind xcap.AUID) {
	s.Store.Reissue()
	for _, sub := range s.subscriptions {
		if sub.event == classify.DocumentsEvent && slices.ContainsFunc(sub.resources, kind.Concerns) {
			s.notify(sub, compose.Values{})
		}
	}
}

// Reconfigure serves other settings from now on, and notifies the subscribers to
// the service configuration. They may differ only in what that document holds.
func (s *Server) Reconfigure(p *settings.PIXIT) {
	s.pixit, s.composer.PIXIT = p, p
	s.Store.Reconfigure(p)
	s.DocumentsChanged(xcap.ServiceConfiguration)
}

// Withdraw serves a user profile that has every right but that one, or with "" every right.
func (s *Server) Withdraw(right xcap.Right) {
	s.Store.Withdrawn = right
	s.DocumentsChanged(xcap.UserProfile)
}
