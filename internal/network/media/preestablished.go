package media

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const noFloorControl = "mc_no_floor_ctrl"

// standby is what a pre-established session adds to a session.
type standby struct {
	on bool
	// implicit is true if the session was negotiated with an implicit floor
	// request, which then holds for each call that the client starts on it.
	implicit bool
	// awaited is true while a Connect or a Disconnect lacks its Acknowledge.
	awaited bool
}

// PreEstablish makes it the media of a pre-established session, whose SDP grants no floor.
func (s *Session) PreEstablish() { s.standby.on = true }

// Refer starts a call that the client has asked for on a pre-established
// session. It returns the answer to the REFER's offer, or "" if that is nil.
func (s *Session) Refer(offer *field.Node) (answer string) {
	if s.Implicit = s.standby.implicit; offer != nil {
		standing, channel := s.standby.implicit, s.Floor
		answer = s.Answer(offer)
		s.Implicit, s.standby.implicit = offer.Has("application/fmtp/mc_implicit_request"), standing
		if !s.Floor.IsValid() { // call control needs it even without floor control
			s.Floor = channel
		}
	}
	if s.Implicit {
		s.control.beginImplicitRequest()
	}
	return answer
}

// Vacate ends the floor control of a call, and keeps the session for the next.
func (s *Session) Vacate() {
	s.speech.granted = time.Time{}
	s.control.releasing = false
	s.Implicit, s.control.pending, s.control.reply, s.control.taken, s.control.queued = false, "", nil, false, false
}

// AwaitsAcknowledge reports whether the last Connect or Disconnect has had no answer.
func (s *Session) AwaitsAcknowledge() bool { return s.standby.awaited && !s.closed }

// answer echoes the option that bears on the session's calls.
func (b *standby) answer(offered *field.Node) []string {
	if b.implicit = offered.Has("mc_implicit_request"); b.implicit {
		return []string{"mc_implicit_request"}
	}
	return nil
}
