package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/stack"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// addDialog adds what a message's transaction and dialog have seen before it.
func addDialog(c templates.Context, m *stack.Message) {
	earlier := func(name string, message *field.Message) {
		if message != nil {
			c.Earlier[name] = message
		}
	}
	if m.Outgoing != nil {
		earlier("request", m.Outgoing.Message())
		c.Values["early-answer"] = []string{"false"}
		for _, p := range m.Outgoing.Provisionals {
			if p == m || p.Code() == 100 {
				continue
			}
			if p.Has("To/tag") {
				earlier("provisional", p.Message)
			}
			if p.Reliable() && p.Has("body/sdp") {
				c.Values["early-answer"] = []string{"true"}
			}
		}
	}
	if m.Cancels != nil {
		earlier("cancelled", m.Cancels.Message)
	}
	d := m.Dialog
	if d == nil {
		return
	}
	c.Values["route-set"], c.Values["remote-target"] = d.RouteSet, []string{d.LocalTarget}
	earlier("previous", m.Previous)
	earlier("acknowledged", d.Invite)
	if d.Acceptance != nil {
		earlier("invitation", d.First)
		earlier("acceptance", d.Acceptance)
	} else if d.Answer != nil {
		earlier("invite", d.First)
		_, tag, _ := d.Identifiers()
		c.Values["network-tag"], c.Unread["answer"] = []string{tag}, d.Answer
	}
	if before := m.Description(); before != nil && m.Has("body/sdp") {
		earlier("description", before)
		if versions := SDPVersions(before, m.Message); versions != nil {
			c.Values["sdp-version"] = versions
		}
	}
}

// SDPVersions returns the versions that a later SDP may have: the next, or
// the same if nothing has changed (RFC 3264 8).
func SDPVersions(before, now *field.Message) []string {
	version, err := strconv.ParseUint(before.Text("body/sdp/o/version"), 10, 63)
	if err != nil {
		return nil
	}
	versions := []string{strconv.FormatUint(version+1, 10)}
	if slices.Equal(sdpContent(before), sdpContent(now)) {
		versions = append(versions, strconv.FormatUint(version, 10))
	}
	return versions
}

// sdpContent returns the lines of an SDP but for its origin, which has rows of its own.
func sdpContent(m *field.Message) []string {
	lines := strings.FieldsFunc(string(m.Bytes(m.First("body/sdp"))), func(r rune) bool { return r == '\r' || r == '\n' })
	return slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "o=") })
}
