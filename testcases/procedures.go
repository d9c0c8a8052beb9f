package testcases

import (
	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// Registered is the preamble to a client that is registered and authorised for
// the MCPTT service, and has the documents that its PICS say it fetches.
func Registered(s *ss.Sim) { procedure.Registered(s) }

// Affiliated is the preamble to a registered client whose user is affiliated to
// group A. Where the user cannot ask for that, the network does it implicitly.
func Affiliated(s *ss.Sim) { procedure.Affiliated(s) }

// GroupCall has the user start a normal call of group A, judges it and connects it.
func GroupCall(s *ss.Sim) *ss.Call { return procedure.GroupCallByUser(s) }

// HungUp has the user end the call, and judges and answers the BYE.
func HungUp(s *ss.Sim) { procedure.ReleaseByUser(s) }
