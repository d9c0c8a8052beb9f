// Package callkind names the kinds of MCPTT call, for the user, the judge and the network alike.
package callkind

// Type is an MCPTT session type.
type Type string

// The call types.
const (
	Prearranged Type = "prearranged"
	Chat        Type = "chat"
	Private     Type = "private"
)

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
