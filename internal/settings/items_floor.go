package settings

import "time"

// Floor holds the items about floor control and media.
type Floor struct {
	// The client's retransmissions (TS 24.380 11.1.1, 11.2.1).
	Release       Retransmission // ue_t100, ue_c100
	Request       Retransmission // ue_t101, ue_c101
	QueuePosition Retransmission // ue_t104, ue_c104

	Tolerance int           // ss_timer_tolerance, in percent
	Delay     time.Duration // ss_timer_delay
	InFlight  time.Duration // ss_media_in_flight
	TalkBurst time.Duration // ss_talk_burst

	RefChatty bool // ref_chatty_media
}

// Retransmission is how a client repeats a message that gets no answer.
type Retransmission struct {
	Timer time.Duration
	// Limit is how many times the message is sent in all.
	Limit int
}

var floorItems = topic{"Floor control and media", []item{
	option("pc_MCPTT_FloorRequestQueueing", "The client supports the queueing of floor requests."),
	option("pc_implicit_floor_request", "The client asks for the floor in the SDP offer of a group call that its user starts."),
	floorTimer("ue_t100", "Floor Release", func(p *PIXIT) *time.Duration { return &p.Floor.Release.Timer }),
	floorCounter("ue_c100", "Floor Release", func(p *PIXIT) *int { return &p.Floor.Release.Limit }),
	floorTimer("ue_t101", "Floor Request", func(p *PIXIT) *time.Duration { return &p.Floor.Request.Timer }),
	floorCounter("ue_c101", "Floor Request", func(p *PIXIT) *int { return &p.Floor.Request.Limit }),
	floorTimer("ue_t104", "Floor Queue Position Request", func(p *PIXIT) *time.Duration { return &p.Floor.QueuePosition.Timer }),
	floorCounter("ue_c104", "Floor Queue Position Request", func(p *PIXIT) *int { return &p.Floor.QueuePosition.Limit }),
	{
		name: "ss_timer_tolerance", preset: "10",
		help:  "How far the client's floor control timers may be from their values, in percent.",
		value: number(func(p *PIXIT) *int { return &p.Floor.Tolerance }, 0, 100),
	}, {
		name: "ss_timer_delay", preset: "1s", reference: "2s",
		help:  "How long the network or a busy machine may hold up a message that is timed.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Floor.Delay }),
	}, {
		name: "ss_media_in_flight", preset: "500ms", reference: "50ms",
		help:  "How long a media plane packet may be on its way. Speech may arrive for so long after a Floor Release.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Floor.InFlight }),
	}, {
		name: "ss_talk_burst", preset: "1s", reference: "20ms",
		help:  "How long the simulator talks when another user has the floor.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Floor.TalkBurst }),
	}, {
		name: "ref_chatty_media", preset: "false",
		help:  "The reference client does what else is legal: a Floor Request before its ACK, a Floor Release as it leaves, two messages in a datagram, reports and keep-alives.",
		value: boolean(func(p *PIXIT) *bool { return &p.Floor.RefChatty }),
	},
}}

func floorTimer(name, message string, field func(*PIXIT) *time.Duration) item {
	return item{name: name, preset: "2s", reference: "100ms", value: duration(field), help: "How long the client waits before it repeats a " + message + "."}
}

func floorCounter(name, message string, field func(*PIXIT) *int) item {
	return item{name: name, preset: "3", value: number(field, 1, 255), help: "How many times in all the client sends a " + message + " that gets no answer."}
}
