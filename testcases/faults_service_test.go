package testcases_test

const (
	alertInd     = "body/mcptt-info/alert-ind"
	subjectUser  = "body/mcptt-info/mcptt-request-uri"
	wantedGroups = "body/pidf/tuple/status/affiliation/@group"
)

var serviceCatches = []catch{
	{id: "settings.set", fault: "publish-for-an-hour", step: "publishes", path: "Expires"},
	{id: "settings.set", fault: "publish-for-an-hour", step: "publishes", path: "Expires", set: []string{"ref_authorise=register"}},
	{id: "settings.update", fault: "stale-answer-mode", step: "chooses manual", path: "body/poc-settings/entity/am-settings/answer-mode"},
	{id: "settings.update", fault: "keep-first-etag", step: "chooses automatic", path: "SIP-If-Match"},
	{id: "settings.refresh", fault: "no-publish-refresh", step: "refreshes them in time", path: "Method"},
	{id: "settings.refresh", fault: "keep-first-etag", step: "again", path: "SIP-If-Match"},
	{id: "settings.longest-expiry", fault: "refresh-storm", step: "grants all", path: "Method"},
	{id: "settings.longest-expiry", fault: "republish-twice", step: "grants all", path: "Method"},
	{id: "settings.stale-tag", fault: "retry-after-412", step: "next PUBLISH", path: "SIP-If-Match"},
	{id: "settings.remove", fault: "remove-without-etag", step: "logs off", path: "SIP-If-Match"},
	{id: "5.5", fault: "subscribe-without-contact", step: "subscribes", path: "Contact", purpose: 1},
	{id: "5.5", fault: "subscribe-for-an-hour", step: "subscribes", path: "Expires", purpose: 1, warns: true},
	{id: "5.5", fault: "refuse-final-notify", step: "final NOTIFY", path: "Status-Code", purpose: 2},

	{id: "affiliation.change", fault: "affiliate-wrong-group", step: "affiliates", path: wantedGroups},
	{id: "affiliation.change", fault: "leave-without-expiry", step: "leaves", path: "Expires"},
	{id: "affiliation.two-groups", fault: "affiliate-latest-only", step: "lists both", path: wantedGroups},
	{id: "affiliation.two-groups", fault: "constant-p-id", step: "lists both", path: "body/pidf/p-id"},
	{id: "affiliation.refresh", fault: "no-publish-refresh", step: "refreshes", path: "Method"},
	{id: "affiliation.subscribe", fault: "unsubscribe-outside-dialog", step: "unsubscribes", path: "To/tag"},
	{id: "affiliation.notify", fault: "ignore-status", step: "network affiliates", path: "indication/affiliated"},
	{id: "affiliation.notify", fault: "keep-lost-groups", step: "de-affiliates", path: "indication/not-affiliated"},
	{id: "affiliation.fetch", fault: "fetch-subscribes", step: "fetches", path: "Expires"},
	{id: "affiliation.command", fault: "affiliate-wrong-group", step: "agrees", path: wantedGroups},
	{id: "5.3", fault: "subscribe-for-an-hour", step: "subscribes", path: "Expires", purpose: 1},
	{id: "5.3", fault: "publish-for-an-hour", step: "affiliates to the group", path: "Expires", purpose: 2},
	{id: "5.3", fault: "always-own-user", step: "user B's status", path: subjectUser, purpose: 3},
	{id: "5.3", fault: "pidf-of-own-user", step: "mandatory", path: "body/pidf/@entity", purpose: 4},
	{id: "5.3", fault: "swap-command-lists", step: "has the command", path: "body/affiliation-command/affiliate", purpose: 5},
	{id: "5.3", fault: "ignore-command", step: "agrees", path: "Method", purpose: 6},

	{id: "alert.confirm-pending", fault: "alert-not-pending", step: "network is slow", path: alertInd},
	{id: "alert.already-raised", fault: "forget-alert", step: "the INVITE", path: alertInd},
	{id: "alert.already-raised", fault: "always-location", step: "the INVITE", path: "body/location-info"},
	{id: "alert.emergency-state", fault: "alert-sets-no-emergency", step: "the INVITE", path: "Resource-Priority"},
	{id: "alert.rejected", fault: "keep-refused-alert", step: "the INVITE", path: alertInd},
	{id: "alert.cancel-pending", fault: "cancel-without-receipt", step: "the INVITE", path: alertInd},
	{id: "alert.cancelled", fault: "ignore-receipt", step: "the INVITE", path: alertInd},
	{id: "alert.not-authorised", fault: "ignore-alert-permission", step: "the INVITE", path: alertInd},
	{id: "alert.not-authorised", fault: "always-location", step: "the INVITE", path: "body/location-info"},
	{id: "alert.not-authorised", fault: "forbidden-alert-message", step: "sends none", path: "Method"},
	{id: "alert.group-emergency", fault: "drop-lower-vias", step: "enters an emergency", path: "Via/branch"},
	{id: "alert.text", fault: "hide-messages", step: "sends a text", path: "indication/text-received"},
	{id: "6.1.1.15", fault: "alert-without-location", step: "the MESSAGE", path: "body/location-info", purpose: 1},
	{id: "6.1.1.15", fault: "cancel-raises-alert", step: "cancels", path: alertInd, purpose: 2},
	{id: "6.1.1.16", fault: "refuse-alert", step: "raises an alert", path: "Status-Code", purpose: 1},
	{id: "6.1.1.16", fault: "hide-messages", step: "raises an alert", path: "indication/alert-received", purpose: 1, warns: true},
	{id: "6.1.1.16", fault: "refuse-alert-cancel", step: "cancels", path: "Status-Code", purpose: 2},
}
