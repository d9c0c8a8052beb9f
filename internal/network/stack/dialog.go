package stack

import (
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Dialog is the state of RFC 3261 12. A request outside any dialog uses one
// that is never confirmed.
type Dialog struct {
	Peer Peer
	// LocalTarget is our Contact URI, and RouteSet the Route that the client's
	// requests in the dialog must have.
	LocalTarget string
	RouteSet    []string
	// First is the client's request that made the dialog, or nil if ours did.
	First *Message

	key           dialogKey
	local, remote string // From and To values
	remoteTag     string
	remoteTarget  string
	number        uint32
	remoteNumber  uint64    // the highest CSeq of the client's requests
	opening       *Outgoing // our INVITE that makes the dialog
	lastInvite    *serverTransaction
	lastNotify    *Outgoing
}

// dialogKey leaves out the client's tag. Ours is unique, and a client that
// spoils its own gets a finding there.
type dialogKey struct{ callID, localTag string }

// NewDialog prepares for a first request from one URI to another, sent to target.
func NewDialog(peer Peer, from, to, target string) *Dialog {
	key := dialogKey{NewToken(), NewToken()}
	return &Dialog{
		Peer: peer, key: key, remoteTarget: target,
		local: "<" + from + ">;tag=" + key.localTag, remote: "<" + to + ">",
	}
}

// AcceptDialog makes the dialog that our response to request will start.
func (s *Stack) AcceptDialog(request *Message, peer Peer) *Dialog {
	tag := request.transaction.toTag
	d := &Dialog{
		Peer:         peer,
		First:        request,
		key:          dialogKey{strings.Clone(request.Text("Call-ID")), tag},
		local:        Verbatim(request.Message, request.First("To")) + ";tag=" + tag,
		remote:       Verbatim(request.Message, request.First("From")),
		remoteTag:    request.Text("From/tag"),
		remoteTarget: request.Text("From"), // for want of a Contact
	}
	s.dialogs[d.key] = d
	d.enter(request)
	return d
}

// EndDialog forgets a dialog.
func (s *Stack) EndDialog(d *Dialog) { delete(s.dialogs, d.key) }

// Identifiers returns the dialog's Call-ID, our tag and the client's.
func (d *Dialog) Identifiers() (callID, localTag, remoteTag string) {
	return d.key.callID, d.key.localTag, d.remoteTag
}

func (s *Stack) findDialog(request *field.Message) *Dialog {
	return s.dialogs[dialogKey{request.Text("Call-ID"), request.Text("To/tag")}]
}

func (s *Stack) enterDialog(request *Message) {
	if d := s.findDialog(request.Message); d != nil {
		d.enter(request)
	}
}

func (d *Dialog) enter(request *Message) {
	request.Dialog = d
	if number, err := strconv.ParseUint(request.Text("CSeq"), 10, 32); err == nil {
		if request.Overtaken = number < d.remoteNumber; request.Overtaken {
			return
		}
		d.remoteNumber = number
	}
	d.retarget(request)
	if request.Method() == "INVITE" {
		d.lastInvite = request.transaction
	}
}

func (d *Dialog) retarget(m *Message) {
	if contact := m.First("Contact"); readable(contact) && contact.Value != "*" {
		d.remoteTarget = contact.Value
	}
}

// learn takes from a response what makes, confirms or ends a dialog of ours.
func (s *Stack) learn(d *Dialog, method string, response *Message) {
	status := response.Code()
	if method == "UPDATE" && status.Success() { // RFC 3311 5.1
		d.retarget(response)
	}
	if method != "INVITE" || status == 100 {
		return
	}
	if d.First == nil && d.opening == nil {
		d.opening = response.Outgoing
	}
	first := d.opening == response.Outgoing
	if status >= 300 {
		if first { // a retry starts as this INVITE did
			s.EndDialog(d)
			d.remote, d.remoteTag, d.remoteTarget, d.opening = d.opening.head.to, "", d.opening.head.uri, nil
		}
		return
	}
	d.retarget(response)
	if to := response.First("To"); first && readable(to) {
		d.remote, d.remoteTag = Verbatim(response.Message, to), to.Text("tag")
		s.dialogs[d.key] = d
	}
}

func (d *Dialog) head(protocol transport.Protocol, number uint32) head {
	return head{
		uri: d.remoteTarget, from: d.local, to: d.remote, callID: d.key.callID,
		vias: vias(d.Peer, protocol), number: number,
	}
}
