package settings

import (
	"errors"
	"time"
)

// Services holds the items about service settings, affiliation and alerts.
type Services struct {
	GroupB       string        // px_MCPTT_Group_B_ID
	Organisation string        // ss_organisation
	SettleTime   time.Duration // ue_settle_time
	ShortExpires time.Duration // ss_short_expires: whole seconds
}

var serviceItems = topic{"Settings, affiliation and alerts", []item{
	usualOption("pc_emergency_alert", "The client raises, cancels and shows emergency alerts by MESSAGE."),
	{
		name: "px_MCPTT_Group_B_ID", preset: "sip:group-b@mcptt.example.test",
		help:  "A second group that the user may affiliate to.",
		value: text(func(p *PIXIT) *string { return &p.Services.GroupB }, parseURI),
	}, {
		name: "ss_organisation", preset: "Example Rescue",
		help:  "The mission critical organisation that the simulator names in another user's alert.",
		value: text(func(p *PIXIT) *string { return &p.Services.Organisation }, func(s string) (string, error) { return s, nil }),
	}, {
		name: "ue_settle_time", preset: "3s", reference: "1ms",
		help:  "How long after service authorisation the client may still publish or subscribe by itself.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Services.SettleTime }),
	}, {
		name: "ss_short_expires", preset: "1m0s", reference: "1s",
		help:  "The lifetime that the simulator grants to a publication or a registration whose refresh a case waits for.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Services.ShortExpires }, parseWholeSeconds, time.Duration.String),
	},
	option("pc_MCPTT_AnswerModeSetting", "The user can change the answer mode in the service settings."),
	option("pc_MCPTT_LogOff", "The user can log off the MCPTT service, and the device stays registered."),
	option("pc_MCPTT_SettingsSubscription", "The user can subscribe to the service settings, and unsubscribe."),
	option("pc_MCPTT_Affiliation", "The user can affiliate to a group, and de-affiliate."),
	option("pc_MCPTT_MultipleAffiliation", "The user can be affiliated to px_MCPTT_Group_A_ID and px_MCPTT_Group_B_ID at once."),
	option("pc_MCPTT_AffiliationSubscription", "The user can subscribe to the affiliation status, see it, and unsubscribe."),
	option("pc_MCPTT_AffiliationFetch", "The user can fetch the affiliation status once, and see it."),
	option("pc_MCPTT_RemoteAffiliation", "The user can read another user's affiliation status, and change it in mandatory and negotiated mode."),
	option("pc_MCPTT_PriorityCallAuthorisation", "The upper tester can take away the user's right to make emergency and imminent peril group calls."),
	option("pc_MCPTT_AlertAuthorisation", "The upper tester can withdraw and restore the user's right to raise emergency alerts."),
	option("pc_MCPTT_TextMessage", "The client shows the text of a MESSAGE from the MCPTT server."),
}}

func parseWholeSeconds(s string) (time.Duration, error) {
	d, err := parseDuration(s)
	if err == nil && (d < time.Second || d%time.Second != 0) {
		return 0, errors.New("want a whole number of seconds, such as 60s")
	}
	return d, err
}
