package mcptt

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// Documents is the event package by which a client follows XCAP documents.
const Documents = "xcap-diff"

// Resources is the path of the documents that a SUBSCRIBE lists.
const Resources = "body/resource-lists/list/entry/@uri"

// describeDocuments follows RFC 5875 4.7, in the mode without patches.
func (s *Server) describeDocuments(sub *subscription, values compose.Values) string {
	s.Store.Diff(sub.resources, values)
	s.KeysOf(sub.client).DescribeGroupKeys(sub.resources, s.Store.GroupsOf(sub.client.User), values)
	return "send-xcap-diff"
}

// DocumentsChanged notifies the subscriptions to a kind of document. The tags are
// new even when a change is undone, for a client that is still fetching that change.
func (s *Server) DocumentsChanged(kind xcap.AUID) {
	s.Store.Reissue()
	for _, sub := range s.subscriptions {
		if sub.event == Documents && slices.ContainsFunc(sub.resources, kind.Names) {
			s.notify(sub, compose.Values{})
		}
	}
}
