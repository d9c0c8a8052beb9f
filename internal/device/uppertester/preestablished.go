package uppertester

// The actions of pre-established sessions.
const (
	OpenSession   Action = "open_session"
	ModifySession Action = "modify_session"
	CloseSession  Action = "close_session"
)

// The actions that change the user's right to make emergency and imminent peril group calls.
const (
	ForbidPriorityCalls Action = "forbid_priority_calls"
	AllowPriorityCalls  Action = "allow_priority_calls"
)

// CallNotAuthorised is the notice to a user who lacks that right.
const CallNotAuthorised Notice = "call-not-authorised"

var sessionTopic = topic{actions: []actionEntry{
	{OpenSession, "sets up a pre-established session, unless there is one", "", fixed("Set up a pre-established session, unless the device does that by itself.")},
	{ModifySession, "modifies the pre-established session", "", fixed("Modify the pre-established session, for example to turn implicit floor requests on or off.")},
	{CloseSession, "releases the pre-established session, and any call on it", "", fixed("Release the pre-established session, and any call on it.")},
	{ForbidPriorityCalls, "loses the right to make emergency and imminent peril group calls", "", fixed("Give the device a user profile whose allow-emergency-group-call and allow-imminent-peril-call are false.")},
	{AllowPriorityCalls, "gets that right back", "", fixed("Give the device a user profile whose allow-emergency-group-call and allow-imminent-peril-call are true.")},
}, notices: []noticeEntry{
	{CallNotAuthorised, "that they are not authorised to make the call", ""},
}}
