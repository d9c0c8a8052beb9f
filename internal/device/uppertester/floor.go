package uppertester

// The actions of floor control.
const (
	PressPTT         Action = "press_ptt"
	ReleasePTT       Action = "release_ptt"
	AskQueuePosition Action = "ask_queue_position"
)

// The notices of floor control.
const (
	FloorGranted Notice = "floor-granted"
	FloorDenied  Notice = "floor-denied"
	FloorRevoked Notice = "floor-revoked"
	FloorQueued  Notice = "floor-queued"
	FloorTaken   Notice = "floor-taken"
	SpeechPlayed Notice = "speech-played"
)

var floorTopic = topic{
	actions: []actionEntry{
		{PressPTT, "presses the talk button, or keeps it down, and speaks", "", fixed("Press the talk button, or keep it down, and speak.")},
		{ReleasePTT, "lets go of the talk button, and of the floor", "", fixed("Let go of the talk button.")},
		{AskQueuePosition, "asks for the position in the floor's queue", "", fixed("Ask for your position in the queue for the floor.")},
	},
	notices: []noticeEntry{
		{FloorGranted, "that they may talk", ""},
		{FloorDenied, "that the floor was denied", ""},
		{FloorRevoked, "that the floor was taken away", ""},
		{FloorQueued, "that the request for the floor is queued", ""},
		{FloorTaken, "that another user has the floor", ""},
		{SpeechPlayed, "what another user said, by playing their talk burst", ""},
	},
}
