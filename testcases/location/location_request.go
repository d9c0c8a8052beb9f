package location

import (
	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

var locationRequest = Case("location.request", "Location report on request, with the RequestId echoed", func(s *Sim) {
	s.Preamble(Registered)

	By("the network configures location reporting, and the client accepts")
	ConfigureLocation(s, LocationConfiguration{Content: ServingCell | Coordinates})

	By("the network asks for the location, and the client reports it")
	requestLocation(s)
}).Needs("pc_MCPTT_Location").Covers("TS 24.379 13.2.2", "TS 24.379 13.2.3", "TS 24.379 13.3.4.2")
