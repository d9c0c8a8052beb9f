package run

import (
	"fmt"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// A storm is this many routine requests of one kind within stormWindow.
const (
	stormSize   = 50
	stormWindow = 5 * time.Second
)

type stormWatch map[string]*burst

type burst struct {
	since time.Time
	count int
}

// inStorm answers a request that is part of a storm, and keeps it out of the
// record. The storm is one finding.
func (x *Execution) inStorm(m *Message) bool {
	kind := m.Name
	if kind == "ACK" {
		return false
	}
	if x.storm == nil {
		x.storm = stormWatch{}
	}
	b := x.storm[kind]
	if b == nil || b.count < stormSize && time.Since(b.since) > stormWindow {
		b = &burst{since: time.Now()}
		x.storm[kind] = b
	}
	b.count++
	if b.count == stormSize {
		x.Report("refresh storm", m.Entry, verdict.Finding{
			Severity: verdict.Table.Severity(x.PIXIT.Profile == settings.ProfileTable), Basis: verdict.Table,
			Path: "Expires", Reference: "RFC 3261 10.2.4; RFC 3903 4.3; RFC 6665 4.1.2.2",
			Expected: "a refresh only as the granted lifetime nears its end",
			Got:      fmt.Sprintf("%d %s requests in %s; later ones are answered and not recorded", b.count, kind, time.Since(b.since).Round(time.Millisecond)),
		})
	}
	if b.count <= stormSize || kind == "REGISTER" && classify.Lifetime(m.Fields) == 0 {
		return false
	}
	x.wire.mute(true)
	defer x.wire.mute(false)
	x.Network.Answer(m.Message)
	return true
}
