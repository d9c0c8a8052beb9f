package signin

import (
	"strings"

	. "github.com/onsi/ginkgo/v2"

	. "github.com/mcptt-ss/mcptt-ss/ss"
	. "github.com/mcptt-ss/mcptt-ss/testcases/internal/procedure"
)

// getKeys waits for the client to get its user's keys. It may have the KMS's certificate already.
func getKeys(s *Sim) {
	By("the client asks the KMS for its certificate, and for its user's keys")
	request := s.Optional(KMSInitialise.Within(s.PIXIT.KeyTime), KeyProvision)
	if request != nil && request.Is(KMSInitialise) {
		Judge(s, request, "kms-request")
		request = s.Optional(KeyProvision.Within(s.PIXIT.KeyTime))
	}
	if request == nil {
		s.Inconclusive("the device asked for no keys: if it has kept them, make power_on or power_off remove them")
	}
	Judge(s, request, "kms-request")
}

// askForService judges service authorisation, which may have come while another step waited.
func askForService(s *Sim) {
	if s.Authorised() {
		By("the client has had service authorisation, and publishes its service settings")
		Judge(s, s.Receive(SettingsPublish), "publish-settings")
	}
	Authorise(s)
}

// changeEmergencyPriority puts another Resource-Priority value for emergency calls
// in the service configuration, and returns the postamble that undoes it.
func changeEmergencyPriority(s *Sim) Procedure {
	By("the network changes the emergency priority in the service configuration, and notifies the client")
	usual, other := s.PIXIT.EmergencyPriority, "mcpttp.15"
	if strings.EqualFold(usual, other) {
		other = "mcpttq.15"
	}
	s.ServeEmergencyPriority(other)
	return func(s *Sim) {
		By("the network changes the priority back")
		s.ServeEmergencyPriority(usual)
		Fetch(s, ServiceConfiguration)
	}
}
