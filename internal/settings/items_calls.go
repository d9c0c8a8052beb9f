package settings

import "time"

// Calls holds the items about calls.
type Calls struct {
	ShortSession time.Duration // ss_short_session: whole seconds

	RefUnaskedSession bool // ref_unasked_session
}

var callItems = topic{"Calls", []item{
	{
		name: "ss_short_session", preset: "1m30s", reference: "1s",
		help:  "The session interval of a call whose refresh a case waits for. RFC 4028 lets a device refuse less than 90 s.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Calls.ShortSession }, parseWholeSeconds, time.Duration.String),
	},
	{
		name: "ref_unasked_session", preset: "false",
		help:  "The reference client sets up a pre-established session by itself after it has registered.",
		value: boolean(func(p *PIXIT) *bool { return &p.Calls.RefUnaskedSession }),
	},
	option("pc_MCPTT_PreEstablishedSession", "The client can set up a pre-established session, and make and receive calls on it."),
	option("pc_MCPTT_PreEstablishedModification", "The user can modify a pre-established session."),
	option("pc_MCPTT_ChatGroupCall", "The client can join the chat group, ss_chat_group."),
	option("pc_MCPTT_BroadcastCall", "The user can make and receive broadcast group calls."),
	option("pc_MCPTT_ManualGroupCall", "The user can start a group call with manual commencement."),
	option("pc_MCPTT_CallWithoutFloorRequest", "The user can start a group call without asking for the floor."),
	option("pc_MCPTT_ConferenceSubscription", "The user can subscribe to the participants of a group call, and unsubscribe."),
	option("pc_MCPTT_CallCancel", "The user can start a private call with manual commencement, and give it up while it rings."),
	option("pc_MCPTT_CallUpgrade", "The user can upgrade a group call to an emergency or imminent peril call, and cancel that."),
	option("pc_MCPTT_PrivateCallUpgrade", "The user can upgrade a private call to an emergency call, and cancel that."),
	option("pc_MCPTT_PrivateCallWithoutFloorControl", "The user can make and receive private calls without floor control."),
	option("pc_MCPTT_ForcedAutoAnswer", "The user can make and receive emergency private calls with a forced automatic answer."),
	option("pc_MCPTT_Reliable183", "The client sends 183 while a group call waits for its user, and supports 100rel."),
	option("pc_MCPTT_SessionUpdate", "The client accepts a session refresh by UPDATE."),
}}
