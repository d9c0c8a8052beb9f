// Package location holds the cases of location configuration and reports.
package location

import "github.com/mcptt-ss/mcptt-ss/ss"

// Cases returns the cases of this area.
func Cases() []ss.TestCase {
	return []ss.TestCase{
		locationRequest,
		locationCoordinates,
		locationConfiguration,
		locationTrigger,
		locationDistance,
		locationInterval,
		locationRiding,
		locationAlert,
		locationAlertCall,
		eventTriggeredLocation, // 6.3.1
		onDemandLocation,       // 6.3.2
	}
}
