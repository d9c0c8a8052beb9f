package settings

import "time"

// Serve holds the items about the network that runs without a script.
type Serve struct {
	RingTime       time.Duration // ss_ring_time
	LongestCall    time.Duration // ss_longest_call
	LongestTalk    time.Duration // ss_longest_talk: whole seconds
	LongestPause   time.Duration // ss_longest_pause
	LocationPeriod time.Duration // ss_location_period; 0 is never
	Announce       bool          // ss_announce_bearer
}

var serveItems = topic{"Users and groups, for serve and check", []item{
	{
		name: "ss_users", preset: "user A, and user B simulated",
		example: `[{id: "sip:user-a@mcptt.example.test"}, {id: "sip:user-b@mcptt.example.test", simulated: true}]`,
		help:    "The users: a list of MCPTT IDs, or of entries with an id and the keys that docs/serve.md lists.",
		value:   entries(func(p *PIXIT) *[]*entry { return &p.directory.userEntries }, userKeys),
		derive:  func(*PIXIT) string { return "" },
	}, {
		name: "ss_groups", preset: "groups A and B and the chat group, each with every user",
		example: `[{id: "sip:group-a@mcptt.example.test", members: [user-a, user-b]}]`,
		help:    "The groups: a list of MCPTT group IDs, or of entries with an id and the keys that docs/serve.md lists.",
		value:   entries(func(p *PIXIT) *[]*entry { return &p.directory.groupEntries }, groupKeys),
		derive:  func(*PIXIT) string { return "" },
	}, {
		name: "ss_ring_time", preset: "1m0s",
		help:  "How long serve waits for a user to answer a call.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Serve.RingTime }),
	}, {
		name: "ss_longest_call", preset: "1h0m0s",
		help:  "How long serve lets a call last.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Serve.LongestCall }),
	}, {
		name: "ss_longest_talk", preset: "30s",
		help:  "How long serve lets a user hold the floor: the timer T2.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Serve.LongestTalk }, parseWholeSeconds, time.Duration.String),
	}, {
		name: "ss_longest_pause", preset: "4s",
		help:  "How long serve lets a user hold the floor without sending speech: the timer T1.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Serve.LongestPause }),
	}, {
		name: "ss_location_period", preset: "0s",
		help:  "If not 0, serve asks each client for its location once it is authorised, and configures it to report at this period.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.Serve.LocationPeriod }, parsePeriod, time.Duration.String),
	}, {
		name: "ss_announce_bearer", preset: "false",
		help:  "Whether serve announces an MBMS bearer to each client once it is authorised.",
		value: boolean(func(p *PIXIT) *bool { return &p.Serve.Announce }),
	},
}}

func parsePeriod(s string) (time.Duration, error) {
	if d, err := time.ParseDuration(s); err == nil && d == 0 {
		return 0, nil
	}
	return parseWholeSeconds(s)
}
