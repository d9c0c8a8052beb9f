package xmlscan

// These schemas are known in part, or from implementations. So any attribute
// may be added, and what is only recalled is unconfirmed.

func leaf(v *value) *shape { return simple(v).open() }

var mbmsUsageInfo = func() *schema {
	tmgi := leaf(hexBinary)
	areas := extensible(many("mbms-service-area-id", leaf(hexBinary)))
	areas.plain, areas.value = plainIsOlder, hexBinary
	oldGPMS := optional("GPMS", leaf(positive)).mixed()
	oldGPMS.retired = true
	return newSchema("mcptt-mbms-usage-info", "urn:3gpp:ns:mcpttMbmsUsage:1.0", "TS 24.379 F.2", extensible(
		optional("mbms-listening-status", extensible(
			one("mbms-listening-status", leaf(keyword("listening", "not-listening"))),
			optional("session-id", leaf(anyURI)),
			optional("general-purpose", leaf(boolean)),
			some("TMGI", tmgi))),
		optional("mbms-suspension-status", extensible(
			optional("mbms-suspension-status", leaf(keyword("suspending", "not-suspending"))),
			optional("number-of-reported-bearers", leaf(integer)),
			optional("suspended-TMGI", tmgi).unconfirmed(),
			many("other-TMGI", tmgi))),
		// The schema has room for one announcement, but 14.2.2.1 allows several.
		many("announcement", extensible(
			one("TMGI", tmgi),
			optional("QCI", leaf(integer)),
			optional("frequency", leaf(nonNegative)),
			optional("mbms-service-areas", areas),
			optional("GPMS", leaf(positive)),
			optional("report-suspension", leaf(boolean)))),
		oldGPMS,
		one("version", leaf(integer)),
	), nil)
}()

var affiliationCommand = func() *schema {
	groups := extensible(many("group", leaf(anyURI)))
	return newSchema("command-list", "urn:3gpp:ns:affiliationCommand:1.0", "TS 24.379 F.4",
		extensible(optional("affiliate", groups), optional("de-affiliate", groups)), nil)
}()

var resourceLists = func() *schema {
	name := optional("display-name", leaf(anyText)).unconfirmed()
	other := foreign.unconfirmed()
	list := &shape{} // lists nest
	*list = *sequence(
		name,
		many("entry", sequence(name, other).with(must("uri", anyURI))),
		many("list", list).mixed(),
		many("external", sequence(name, other).with(may("anchor", anyURI).unconfirmed())).mixed(),
		many("entry-ref", sequence(name, other).with(must("ref", anyURI).unconfirmed())).mixed(),
		other)
	return newSchema("resource-lists", "urn:ietf:params:xml:ns:resource-lists", "RFC 4826 3.2",
		sequence(many("list", list), other), nil)
}()

var pocSettings = func() *schema {
	const mcs = "urn:3gpp:mcsSettings:1.0"
	mode := keyword("automatic", "manual")
	mode.drafts = map[string]string{"auto-answer": "automatic", "manual-answer": "manual"}
	setting := func(name, inner string) slot {
		active := sequence(foreign).with(must("active", boolean).unconfirmed())
		return optional(name, sequence(one(inner, active).unconfirmed(), foreign.unconfirmed())).unconfirmed()
	}
	profile := extensible(one("user-profile-index", leaf(nonNegative)).in(mcs))
	profile.inner, profile.value, profile.plain = "user-profile-index", nonNegative, plainIsUnknown
	entity := sequence(
		setting("isb-settings", "incoming-session-barring"),
		optional("am-settings", sequence(one("answer-mode", leaf(mode)), foreign.unconfirmed())),
		setting("ipab-settings", "incoming-personal-alert-barring"),
		setting("sss-settings", "simultaneous-sessions-support"),
		optional("selected-user-profile-index", profile).in(mcs),
		optional("multiplex-support", leaf(boolean)).in(mcs).mixed(),
		foreign.unconfirmed().mixed(),
	).with(must("id", anyText))
	return newSchema("poc-settings", "urn:oma:params:xml:ns:poc:poc-settings", "RFC 4354 6.1; TS 24.379 7.4.1",
		sequence(many("entity", entity), foreign.unconfirmed()), nil)
}()

var pidf = func() *schema {
	const mcptt = "urn:3gpp:ns:mcpttPresInfo:1.0"
	other := foreign.unconfirmed()
	note := many("note", leaf(anyText)).unconfirmed()
	affiliation := sequence(other).with(
		must("group", anyURI),
		may("client", anyText),
		may("status", keyword("affiliating", "affiliated", "deaffiliating")),
		may("expires", dateTime))
	tuple := sequence(
		one("status", sequence(
			optional("basic", leaf(keyword("open", "closed"))).unconfirmed(),
			many("affiliation", affiliation).in(mcptt),
			other.mixed())),
		other,
		optional("contact", leaf(anyURI)).unconfirmed(),
		note,
		optional("timestamp", leaf(dateTime)).unconfirmed(),
	).with(must("id", anyText)) // RFC 3863 has xs:ID, which the URN that TS 24.379 puts here is not
	return newSchema("presence", "urn:ietf:params:xml:ns:pidf", "RFC 3863 4.4; TS 24.379 9.3.1", sequence(
		many("tuple", tuple),
		note,
		optional("p-id", leaf(anyText)).in(mcptt),
		other.mixed(),
	).with(must("entity", anyURI)), nil)
}()

var simpleFilter = func() *schema {
	other := foreign.unconfirmed()
	texts := func(name string) slot { return many(name, leaf(anyText)).unconfirmed() }
	prefix := sequence(foreign).with(must("prefix", anyText).unconfirmed(), must("urn", anyText).unconfirmed())
	filter := sequence(
		optional("what", sequence(texts("include"), texts("exclude"), other)).unconfirmed(),
		many("trigger", sequence(texts("changed"), texts("added"), texts("removed"), other)).unconfirmed(),
		other,
	).with(
		must("id", anyText).unconfirmed(),
		may("uri", anyURI).unconfirmed(),
		may("remove", boolean).unconfirmed(),
		may("enabled", boolean).unconfirmed())
	return newSchema("filter-set", "urn:ietf:params:xml:ns:simple-filter", "RFC 4661 7", sequence(
		optional("ns-bindings", sequence(some("ns-binding", prefix).unconfirmed())).unconfirmed(),
		some("filter", filter).unconfirmed(),
		other,
	), nil)
}()

// gmop leaves the operation to the templates, since its schema admits any.
var gmop = newSchema("document", "urn:3gpp:ns:mcpttGMOP:1.0", "TS 24.481 7.3.3", &shape{form: unreadForm}, nil)
