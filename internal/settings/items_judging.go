package settings

import (
	"errors"
	"time"
)

var judgingItems = topic{"Judging and timing", []item{
	{
		name: "ss_profile", preset: "table",
		help:  "With core, what only a TS 36.579-1 table demands gives a warning instead of a failure.",
		value: oneOf(func(p *PIXIT) *Profile { return &p.Profile }, ProfileTable, ProfileCore),
	}, {
		name: "ue_release", preset: "17",
		help:  "The client's 3GPP release, 13 or later.",
		value: number(func(p *PIXIT) *int { return &p.Release }, 13, 99),
	}, {
		name: "ss_priority_emergency", preset: "mcpttp.8",
		help:  "The Resource-Priority value of an emergency call.",
		value: text(func(p *PIXIT) *string { return &p.Priority.Emergency }, parseRValue),
	}, {
		name: "ss_priority_imminent_peril", preset: "mcpttp.5",
		help:  "The Resource-Priority value of an imminent peril call.",
		value: text(func(p *PIXIT) *string { return &p.Priority.ImminentPeril }, parseRValue),
	}, {
		name: "ss_priority_normal", preset: "mcpttp.1",
		help:  "The Resource-Priority value of a normal call.",
		value: text(func(p *PIXIT) *string { return &p.Priority.Normal }, parseRValue),
	}, {
		name: "ue_reset", preset: "power-cycle",
		help:  "How the device is reset after each case. clear ends its emergency state and leaves it registered.",
		value: oneOf(func(p *PIXIT) *Reset { return &p.Reset }, ResetPowerCycle, ResetClear, ResetNone),
	}, {
		name: "ss_step_timeout", preset: "10s", reference: "2s",
		help:  "How long the simulator waits for a message.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.StepTimeout }),
	}, {
		name: "ss_silence", preset: "3s", reference: "200ms",
		help:  "How long the simulator listens to be sure that the client sends nothing.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Silence }),
	}, {
		name: "ss_response_delay", preset: "20ms", reference: "0s",
		help:  "How long the network takes to act on a message, 400ms at most. Some clients miss an answer that comes sooner than a real network's can.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.ResponseDelay }, parseResponseDelay, time.Duration.String),
	}, {
		name: "ss_user_delay", preset: "500ms", reference: "2ms",
		help:  "How long after the network's last message the user acts, or looks at the device. The client needs that time to take the message in.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.UserDelay }, parseLimit, time.Duration.String),
	}, {
		name: "ue_boot_timeout", preset: "120s", reference: "2s",
		help:  "How long the device may take from power-on to its first REGISTER.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.BootTimeout }),
	}, {
		name: "ss_guard_timeout", preset: "10m or more, to outlast the other time-outs; 24h for a person", example: "10m",
		help:  "The limit on a whole case.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.GuardTimeout }),
		derive: func(p *PIXIT) string {
			p.GuardTimeout = max(10*time.Minute, 2*p.BootTimeout+10*(p.StepTimeout+p.UTTimeout))
			if p.Driver.asksPerson() {
				p.GuardTimeout = max(p.GuardTimeout, 24*time.Hour)
			}
			return "ut_driver"
		},
	},
}}

// parseResponseDelay stays below SIP's T1, after which a client repeats every request.
func parseResponseDelay(s string) (time.Duration, error) {
	d, err := parseLimit(s)
	if err == nil && d > 400*time.Millisecond {
		return 0, errors.New("want 400ms at most")
	}
	return d, err
}
