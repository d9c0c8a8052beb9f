// Package floor reads and writes the control messages of the MCPTT media plane
// (TS 24.380 8): floor control, pre-established session call control and MBMS
// subchannel control. docs/floor-fields.md lists their fields.
package floor

// The protocols. A message's tree has one field, which has its protocol's name.
const (
	MCPT = "MCPT" // floor control
	MCPC = "MCPC" // pre-established session call control
	MCMC = "MCMC" // MBMS subchannel control
)

// The messages of floor control.
const (
	Request              = "Floor Request"
	Granted              = "Floor Granted"
	Taken                = "Floor Taken"
	Deny                 = "Floor Deny"
	Release              = "Floor Release"
	Idle                 = "Floor Idle"
	Revoke               = "Floor Revoke"
	QueuePositionRequest = "Floor Queue Position Request"
	Acknowledge          = "Acknowledge" // of a Connect or a Disconnect
	QueuePositionInfo    = "Floor Queue Position Info"
	Ack                  = "Floor Ack"
)

// ackBit is the bit of the subtype that asks for an acknowledgement.
const ackBit = 0x10

type protocol struct {
	name, clause string
	messages     map[uint8]messageType
	fields       map[uint8]fieldType
}

type messageType struct {
	name    string
	ackable bool
	// anonymous messages have no SSRC in their header.
	anonymous bool
}

// fieldType lays out a field's value. The first part is the field's own value,
// and the others are its children.
type fieldType struct {
	name  string
	parts []part
}

type part struct {
	name string
	form form
	size int // in octets; 0 is all that is left
}

type form uint8

const (
	number form = iota
	text
	octets // shown in hexadecimal
	spare
	indicator
	subchannel
)

var (
	word      = []part{{size: 2}}
	oneOctet  = []part{{size: 1}, {form: spare, size: 1}}
	wholeText = []part{{form: text}}
	opaque    = []part{{form: octets}}
)

var protocols = map[string]*protocol{
	MCPT: {
		name: MCPT, clause: "TS 24.380 8.2",
		messages: map[uint8]messageType{
			0:  {name: Request},
			1:  {name: Granted, ackable: true},
			2:  {name: Taken, ackable: true},
			3:  {name: Deny, ackable: true},
			4:  {name: Release, ackable: true},
			5:  {name: Idle, ackable: true},
			6:  {name: Revoke},
			7:  {name: "Floor Revoke Request", ackable: true},
			8:  {name: QueuePositionRequest},
			9:  {name: QueuePositionInfo, ackable: true},
			10: {name: Ack},
			11: {name: "Unicast Media Flow Control", ackable: true},
			14: {name: "Queued Floor Requests", ackable: true},
			15: {name: "Floor Release Multi Talker"},
		},
		fields: map[uint8]fieldType{
			0:  {"Floor-Priority", oneOctet},
			1:  {"Duration", word},
			2:  {"Reject-Cause", []part{{size: 2}, {name: "phrase", form: text}}},
			3:  {"Queue-Info", []part{{size: 1}, {name: "priority", size: 1}}},
			4:  {"Granted-Party", wholeText},
			5:  {"Permission-To-Request", word},
			6:  {"User-ID", wholeText},
			7:  {"Queue-Size", word},
			8:  {"Sequence-Number", word},
			9:  {"Queued-User-ID", wholeText},
			10: {"Source", word},
			11: {"Track-Info", []part{{size: 1}, {name: "participants", form: octets}}},
			12: {"Message-Type", oneOctet},
			13: {"Floor-Indicator", []part{{form: indicator, size: 2}}},
			14: {"SSRC", []part{{size: 4}, {form: spare, size: 2}}},
			15: {"Granted-Users", opaque},
			16: {"SSRCs", opaque},
			17: {"Functional-Alias", wholeText},
			18: {"Functional-Aliases", opaque},
			19: {"Location", []part{{size: 1}, {name: "value", form: octets}}},
			20: {"Locations", opaque},
			21: {"Queued-Requests-Purpose", word},
			22: {"Queued-Users", opaque},
			23: {"Response-State", word},
			24: {"Media-Flow", word},
		},
	},
	MCPC: {
		name: MCPC, clause: "TS 24.380 8.3",
		messages: map[uint8]messageType{
			0: {name: "Connect", ackable: true},
			1: {name: "Disconnect", ackable: true},
			2: {name: Acknowledge},
		},
		fields: map[uint8]fieldType{
			0:   {"Media-Streams", []part{{size: 1}, {name: "control", size: 1}}},
			1:   {"Session-Identity", []part{{size: 1}, {name: "uri", form: text}}},
			2:   {"Warning-Text", wholeText},
			3:   {"Group-Identity", wholeText},
			4:   {"Answer-State", word},
			5:   {"Inviting-User", wholeText},
			6:   {"Reason-Code", word},
			7:   {"Reason-Cause", word},
			8:   {"Invited-User", wholeText},
			192: {"PCK-I-Message", opaque},
		},
	},
	MCMC: {
		name: MCMC, clause: "TS 24.380 8.4",
		messages: map[uint8]messageType{
			0: {name: "Map Group To Bearer"},
			1: {name: "Unmap Group To Bearer"},
			2: {name: "Application Paging"},
			3: {name: "Bearer Announcement", anonymous: true},
		},
		fields: map[uint8]fieldType{
			0: {"Subchannel", []part{{form: subchannel}}},
			1: {"TMGI", opaque},
			2: {"Group-ID", wholeText},
			3: {"Monitoring-State", opaque},
		},
	},
}

// indicatorBits names the bits A to I of the Floor Indicator, from the highest down.
var indicatorBits = []string{
	"normal", "broadcast", "system", "emergency", "imminent-peril", "queueing", "dual-floor", "temporary-group", "multi-talker",
}

// lengthOctets is the size of a field's length (TS 24.380 8.1.3).
func lengthOctets(id uint8) int {
	if id >= 192 {
		return 2
	}
	return 1
}

func padded(length int) int { return (length + 3) &^ 3 }

// ProtocolOf returns the protocol that has a message of that name, or "".
func ProtocolOf(message string) string {
	for name, p := range protocols {
		if _, _, found := find(p.messages, func(m messageType) bool { return m.name == message }); found {
			return name
		}
	}
	return ""
}
