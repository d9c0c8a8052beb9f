package testcases_test

const (
	locationReportPath = "body/location-info/Report/"
	currentCell        = locationReportPath + "CurrentLocation/CurrentServingEcgi"
	currentCoordinate  = locationReportPath + "CurrentLocation/CurrentCoordinate"
	listeningStatus    = "body/mbms-usage-info/mbms-listening-status/"
)

var (
	// longInterval leaves a loaded machine room to show that a report came early.
	longInterval = []string{"ss_location_interval=4s"}
	// longSilence does the same for a message that must not come.
	longSilence = []string{"ss_silence=5s"}
)

var locationCatches = []catch{
	{id: "location.request", fault: "refuse-location-configuration", step: "configures", path: "Status-Code"},
	{id: "location.request", fault: "ignore-location-request", step: "asks for the location", path: "Method"},
	{id: "location.request", fault: "wrong-report-id", step: "asks for the location", path: locationReportPath + "@ReportID"},
	{id: "location.request", fault: "omit-coordinates", step: "asks for the location", path: currentCoordinate},
	{id: "location.request", fault: "report-without-accept-contact", step: "asks for the location", path: "Accept-Contact"},
	{id: "location.request", fault: "misaddress-report", step: "asks for the location", path: "Request-URI"},
	{id: "location.coordinates", fault: "twos-complement-latitude", step: "south and west", path: currentCoordinate},
	{id: "location.configuration", fault: "keep-old-triggers", step: "another PLMN", path: locationReportPath + "TriggerId"},
	{id: "location.configuration", fault: "location-update-replaces", step: "another PLMN", path: "Method"},
	{id: "location.trigger", fault: "ignore-cell-change", step: "another cell", path: "Method"},
	{id: "location.trigger", fault: "omit-trigger-id", step: "another cell", path: locationReportPath + "TriggerId"},
	{id: "location.trigger", fault: "stale-cell", step: "another cell", path: currentCell},
	{id: "location.trigger", fault: "keep-fired-triggers", step: "next report", path: locationReportPath + "TriggerId"},
	{id: "location.distance", fault: "report-every-step", step: "200 m", path: "Method", set: longSilence},
	{id: "location.interval", fault: "ignore-minimum-interval", step: "interval has passed", path: "Method", set: longInterval},
	{id: "location.riding", fault: "wrong-trigger-id", step: "the INVITE", path: "body/location-info"},
	{id: "location.riding", fault: "report-never-rides", step: "by itself", path: "body/location-info", warns: true},
	{id: "location.alert", fault: "normal-content-in-alert", step: "the MESSAGE", path: currentCoordinate},
	{id: "location.alert-call", fault: "normal-content-in-alert", step: "the INVITE", path: currentCoordinate},

	{id: "6.3.1", fault: "ignore-minimum-interval", step: "another cell", path: "Method", purpose: 1, set: []string{"ss_location_interval=2s"}},
	{id: "6.3.1", fault: "ignore-plmn-change", step: "another PLMN", path: "Method", purpose: 2},
	{id: "6.3.1", fault: "ignore-period", step: "whole period", path: "Method", purpose: 3},
	{id: "6.3.1", fault: "keep-period-running", step: "whole period", path: "Method", purpose: 3, set: []string{"ss_location_interval=3s"}},
	{id: "6.3.2", fault: "omit-report-id", step: "asks for the location", path: locationReportPath + "@ReportID", purpose: 1},
	{id: "6.3.2", fault: "delay-requested-report", step: "asks again", path: "Method", purpose: 2},

	{id: "mbms.announcement", fault: "no-listening-status", step: "it listens", path: "Method"},
	{id: "mbms.announcement", fault: "status-to-call-server", step: "it listens", path: "Request-URI"},
	{id: "mbms.announcement", fault: "wrong-tmgi", step: "it listens", path: listeningStatus + "TMGI"},
	{id: "mbms.announcement", fault: "omit-general-purpose", step: "it listens", path: listeningStatus + "general-purpose"},
	{id: "mbms.update", fault: "ignore-bearer-update", step: "it listens", path: "Method"},
	{id: "mbms.second-bearer", fault: "forget-earlier-bearers", step: "goes on listening", path: "Method", set: longSilence},
	{id: "mbms.cancel", fault: "refuse-bearer-cancellation", step: "cancels", path: "Status-Code"},
	{id: "mbms.cancel", fault: "no-not-listening-status", step: "no longer", path: "Method"},
	{id: "mbms.riding", fault: "no-listening-status", step: "it listens", path: "Method"},
	{id: "mbms.riding", fault: "omit-trigger-id", step: "reports the trigger", path: locationReportPath + "TriggerId"},
	{id: "mbms.coverage", fault: "no-not-listening-status", step: "no longer", path: "Method", warns: true},
}
