package ss

import (
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
)

// setUpLayers turns on the on-demand layers that the case needs, and turns off
// the rest. The reference client is then replaced by one with those settings,
// as a lab would take another device, so it never learns which case runs.
func (s *Sim) setUpLayers() {
	s.network.Server.Store.Reissue() // so that a device's stored copies do not spare it a step
	var needed []string
	for _, n := range s.testCase.needs {
		needed = append(needed, n.item)
	}
	if !s.pixit.Demand(needed...) {
		return
	}
	s.reference.Close()
	if s.network.Web != nil {
		s.network.Web.Abandon()
	}
	s.deviceOn = false
	s.forgetDevice()
	s.network.Server.Keys.Forget()
	err := s.network.OpenLayers()
	if err == nil {
		err = s.connectDriver()
	}
	if err != nil {
		s.pixit.Demand()
		_ = s.connectDriver() // as it was when the run began
		s.stop(verdict.Error, "the case's layers could not be set up: %v", err)
	}
}

// restoreLayers undoes what a case may have changed in them.
func (s *Sim) restoreLayers(emergencyPriority string) {
	if s.network.Provider != nil {
		s.network.Provider.Deny = false
		s.network.Provider.IssueUsualTokens()
	}
	if s.network.Server.Store.Withdrawn != "" {
		s.serveProfileWithout("")
	}
	if s.pixit.Priority.Emergency != emergencyPriority {
		s.pixit.Priority.Emergency = emergencyPriority
		s.network.Server.DocumentsChanged(xcap.ServiceConfiguration)
	}
}
