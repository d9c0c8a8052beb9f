package xmlscan

var mcpttInfo = func() *schema {
	var (
		uri       = wrapper("mcpttURI", anyURI, plainIsDraft)
		text      = wrapper("mcpttString", anyText, plainIsDraft)
		indicator = wrapper("mcpttBoolean", boolean, plainIsDraft)
		plain     = simple(anyText)
		flag      = simple(boolean)
	)
	recalled := func(s *shape) *shape {
		copied := *s
		copied.recalled = true
		return &copied
	}
	group := simple(uriText)
	group.inner, group.wrappable = "mcpttURI", true

	params := optional("mcptt-Params", extensible(
		optional("mcptt-access-token", text),
		optional("session-type", plain),
		optional("mcptt-request-uri", uri).draftedAs("mcptt-request-URI"),
		optional("mcptt-calling-user-id", uri),
		optional("mcptt-called-party-id", uri),
		optional("mcptt-calling-group-id", uri),
		optional("required", recalled(indicator)),
		optional("emergency-ind", indicator),
		optional("alert-ind", indicator),
		optional("imminentperil-ind", wrapper("mcpttBoolean", boolean, plainIsOlder)),
		optional("broadcast-ind", flag),
		optional("mc-org", plain),
		optional("floor-state", plain),
		optional("associated-group-id", group),
		optional("originated-by", uri),
		optional("MKFC-GKTPs", unread),
		optional("mcptt-client-id", text),
		optional("alert-ind-rcvd", indicator),
	)).draftedAs("mcpttt-Params")
	params.leftOut = true

	entry := sequence(one("uri-entry", simple(anyURI)), optional("display-name", plain), anyExt, foreign)
	users := sequence(many("entry", entry), many("anyExt", anyExt.shape).mixed(), foreign.mixed())
	extensions := map[string]*shape{
		"ambient-listening-type": simple(oneOf("remote-init", "local-init")),
		"forwarding-reason":      simple(oneOf("immediate", "no-answer", "manual-input")),
		"time-of-request":        simple(dateTime),
		"urgency-ind":            simple(oneOf("low", "normal", "high")),
		"replaces-header-value":  plain,
		"release-reason": simple(oneOf("private-call-expiry", "administrator-action", "not selected for call",
			"call-request-for-listened-to-client", "call-request-initiated-by-listened-to-client",
			"authentication of the MIKEY-SAKE I_MESSAGE failed")), // the schema's spelling
		"request-type": simple(oneOf("private-call-call-back-request", "private-call-call-back-cancel-request",
			"group-selection-change-request", "remotely-initiated-group-call-request",
			"remotely-initiated-private-call-request", "transfer-private-call-request",
			"functional-alias-status-determination", "forward-private-call-request",
			"forward-private-call-settings-request", "forward-private-call-settings-response", "fa-group-binding-req")),
		"response-type": simple(oneOf("private-call-call-back-response", "private-call-call-back-cancel-response",
			"group-selection-change-response", "remotely-initiated-group-call-response",
			"remotely-initiated-private-call-response", "transfer-private-call-response", "forward-private-call-response")),
	}
	declare := func(s *shape, names ...string) {
		for _, name := range names {
			extensions[name] = s
		}
	}
	declare(flag, "affiliation-required", "notify-remote-user", "emergency-alert-area-ind", "group-geo-area-ind",
		"call-to-functional-alias-ind", "call-transfer-ind", "call-forwarding-ind", "binding-ind",
		"transfer-announced-ind", "forwarding-target-is-functional-alias")
	declare(simple(oneOf("success", "fail")), "selected-group-change-outcome", "remotely-initiated-call-outcome",
		"transfer-call-outcome", "forwarding-call-outcome")
	declare(simple(anyURI), "binding-fa-uri", "unbinding-fa-uri", "forwarded-by-mcptt-id",
		"forwarded-by-functional-alias", "forwarding-target-id", "forwarding-target-orig-id")
	declare(simple(nonNegative), "user-requested-priority", "forwarding-sequence-number")
	declare(recalled(uri), "functional-alias-URI", "called-functional-alias-URI", "non-acknowledged-user")
	declare(recalled(indicator), "emergency-ind-rcvd", "multiple-devices-ind")
	declare(users, "forwarding-immediate-list", "forwarding-other-list")

	return newSchema("mcpttinfo", "urn:3gpp:ns:mcpttInfo:1.0", "TS 24.379 F.1", extensible(params), extensions)
}()
