package xmlscan

var locationInfo = func() *schema {
	var (
		ecgi        = plmnAnd(28)
		serviceArea = between(0, 65535)
		mbsfnArea   = between(0, 255)
		triggerID   = must("TriggerId", anyText).draftedAs("Trigger-Id")
		event       = empty().with(triggerID)
		coordinate  = wrapper("threebytes", between(0, 1<<24-1), plainIsOlder)
		accuracy    = wrapper("onebyteunsignedhalfrange", between(0, 127), plainIsWrong)
		point       = extensible(one("longitude", coordinate), one("latitude", coordinate))
	)
	trigger := func(v *value) *shape { return simple(v).with(triggerID) }
	change := func(anyChange, enter, exit string, v *value) *shape {
		return extensible(optional(anyChange, event), many(enter, trigger(v)), many(exit, trigger(v)))
	}

	area := extensible(one("GeographicalArea", extensible(
		optional("PolygonArea", extensible(slot{name: "Corner", min: 3, max: 15, shape: point})),
		optional("EllipsoidArcArea", extensible(
			one("Center", point),
			one("Radius", simple(nonNegative)),
			one("OffsetAngle", simple(between(0, 255))),
			one("IncludedAngle", simple(between(0, 255))))),
	))).with(triggerID)
	criteria := extensible(
		optional("CellChange", change("AnyCellChange", "EnterSpecificCell", "ExitSpecificCell", ecgi)),
		optional("TrackingAreaChange", change("AnyTrackingAreaChange", "EnterSpecificTrackingArea", "ExitSpecificTrackingArea", plmnAnd(16))),
		optional("PlmnChange", change("AnyPlmnChange", "EnterSpecificPlmn", "ExitSpecificPlmn", plmnAnd(0))),
		optional("MbmsSaChange", extensible(
			optional("AnyMbmsSaChange", event),
			optional("EnterSpecificMbmsSa", trigger(serviceArea)),
			optional("ExitSpecificMbmsSa", trigger(serviceArea)))),
		optional("MbsfnAreaChange", extensible(
			optional("EnterSpecificMbsfnArea", trigger(mbsfnArea)),
			optional("ExitSpecificMbsfnArea", trigger(mbsfnArea)))),
		optional("PeriodicReport", trigger(integer)),
		optional("TravelledDistance", trigger(integer)),
		optional("McpttSignallingEvent", extensible(
			optional("InitialLogOn", event),
			optional("GroupCallNonEmergency", event),
			optional("PrivateCallNonEmergency", event),
			optional("LocationConfigurationReceived", event))),
		one("GeographicalAreaChange", extensible(
			optional("AnyAreaChange", event),
			optional("EnterSpecificAreaType", area),
			optional("ExitSpecificAreaType", area))),
	)
	wanted := extensible(
		optional("ServingEcgi", empty()),
		many("NeighbouringEcgi", empty()),
		optional("MbmsSaId", empty()),
		optional("MbsfnArea", empty()),
		optional("GeographicalCoordinate", empty()).formerly("GeographicalCordinate"),
		one("minimumIntervalLength", simple(positive)).draftedAs("minimumReportInterval"),
	)
	configuration := extensible(
		optional("NonEmergencyLocationInformation", wanted),
		optional("EmergencyLocationInformation", wanted),
		one("TriggeringCriteria", criteria),
	).with(may("ConfigScope", oneOf("Full", "Update")))

	request := empty().with(
		must("RequestId", anyText).draftedAs("RequestID"),
		attributeRule{name: "refresh", value: anyText, later: true})

	cell := wrapper("Ecgi", ecgi, plainIsOlder)
	report := extensible(
		many("TriggerId", simple(anyText)).draftedAs("Trigger-Id"),
		one("CurrentLocation", extensible(
			optional("CurrentServingEcgi", cell),
			many("NeighbouringEcgi", cell),
			optional("MbmsSaId", wrapper("SaId", serviceArea, plainIsOlder)),
			optional("MbsfnArea", wrapper("MbsfnAreaId", mbsfnArea, plainIsOlder)),
			optional("CurrentCoordinate", point))),
	).with(may("ReportID", anyText), must("ReportType", oneOf("Emergency", "NonEmergency")))

	root := extensible(optional("Configuration", configuration), optional("Request", request), optional("Report", report))
	root.form = choiceForm
	return newSchema("location-info", "urn:3gpp:ns:mcpttLocationInfo:1.0", "TS 24.379 F.3", root, map[string]*shape{
		"EmergencyTriggeringCriteria": criteria,
		"EnterSpecificMbmsSa":         trigger(serviceArea),
		"ExitSpecificMbmsSa":          trigger(serviceArea),
		"AnyMbsfnAreaChange":          event,
		"EnterSpecificMbsfnArea":      trigger(mbsfnArea),
		"ExitSpecificMbsfnArea":       trigger(mbsfnArea),
		"FunctionalAliasActivation":   event,
		"FunctionalAliasDeactivation": event,
		"FunctionalAlias":             simple(anyURI),
		"locTimestamp":                simple(dateTime),
		"altitude":                    wrapper("twobytes", between(-32768, 32767), plainIsWrong),
		"horizontalaccuracy":          accuracy,
		"verticalaccuracy":            accuracy,
	})
}()
