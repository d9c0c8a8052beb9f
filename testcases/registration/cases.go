// Package registration holds the cases of IMS registration: authentication, its refresh and
// deregistration (TS 24.229 5.1.1).
package registration

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		registerInitial,
		registerResync,
		registerReauthenticate,
		registerZeroByteRES,
		registerDeregister,
	}
}
