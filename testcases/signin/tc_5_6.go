package signin

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var cskDownload = Case("5.6", "Download of a new client-server key", func(s *Sim) {
	s.Preamble(Ready)

	s.Purpose(1)
	By("the network sends a MESSAGE with a new CSK, and the client accepts it")
	Taken(s, s.DownloadCSK())

	s.Purpose(2)
	invite := Dial(s, "a group call", nil, GroupA)
	s.CheckCSK(invite)
	Connect(s, invite)
	ReleaseByUser(s)
}).Needs("pc_MCPTT_CSKDownload").Needs("pc_xml_encryption").
	Modelled(Unconfirmed, Unconfirmed).
	Purposes(
		"The client accepts a new CSK from the server",
		"The client protects its XML under the new CSK",
	).Covers("TS 33.180 5.8.2", "TS 24.379 6.6.2")
