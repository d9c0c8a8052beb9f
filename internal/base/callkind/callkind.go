// Package callkind names the kinds of MCPTT call, for the user, the judge and the network alike.
package callkind

// Type is an MCPTT session type.
type Type string

// The call types.
const (
	Prearranged      Type = "prearranged"
	Chat             Type = "chat"
	Private          Type = "private"
	FirstToAnswer    Type = "first-to-answer"
	AmbientListening Type = "ambient-listening"
)

// OfGroup reports whether a call of this type is to a group, and not to users.
func (t Type) OfGroup() bool { return t == Prearranged || t == Chat }

// Priority is the urgency of a call.
type Priority string

// The priorities.
const (
	Normal        Priority = "normal"
	Emergency     Priority = "emergency"
	ImminentPeril Priority = "imminent-peril"
)

// Commencement is how a call is to be answered.
type Commencement string

// The commencement modes. Without one, a call commences automatically.
const (
	Manual     Commencement = "manual"
	ForcedAuto Commencement = "forced-automatic"
)

// Kind is what a call is at one time.
type Kind struct {
	Type Type
	// Group is "" in a call to one user.
	Group                   string
	Priority                Priority
	Broadcast, FloorControl bool
}

// Indicator names the call's bit in the Floor Indicator (TS 24.380 8.2.3.15).
func (k Kind) Indicator() string {
	switch {
	case k.Priority == Emergency || k.Priority == ImminentPeril:
		return string(k.Priority)
	case k.Broadcast:
		return "broadcast"
	}
	return string(Normal)
}
