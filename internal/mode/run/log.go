package run

import (
	"slices"
	"sync"

	"github.com/mcptt-ss/mcptt-ss/internal/network/transport"
	"github.com/mcptt-ss/mcptt-ss/internal/network/wirelog"
)

// maxLogged bounds the log of a case whose client floods it. It bounds the
// packets that are only captured apart, so that speech crowds out no message.
const maxLogged = 5000

// caseLog is the messages of one case.
type caseLog struct {
	mu       sync.Mutex
	entries  []*wirelog.Entry
	unlisted int
	muted    bool
}

func (l *caseLog) add(entry *wirelog.Entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case l.muted:
	case entry.Unlisted && l.unlisted < maxLogged:
		l.unlisted++
		l.entries = append(l.entries, entry)
	case !entry.Unlisted && len(l.entries)-l.unlisted < maxLogged:
		l.entries = append(l.entries, entry)
	}
}

func (l *caseLog) sent(packet transport.Packet) { l.add(wirelog.Sent(packet)) }

func (l *caseLog) mute(muted bool) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.muted = muted
}

// close returns the entries in the order that they crossed the wire.
func (l *caseLog) close() []*wirelog.Entry {
	l.mute(true)
	slices.SortStableFunc(l.entries, byTime)
	return l.entries
}

// listed returns the entries so far that are shown as messages, in the order of close.
func (l *caseLog) listed() []*wirelog.Entry {
	l.mu.Lock()
	defer l.mu.Unlock()
	entries := slices.DeleteFunc(slices.Clone(l.entries), func(e *wirelog.Entry) bool { return e.Unlisted })
	slices.SortStableFunc(entries, byTime)
	return entries
}

func byTime(a, b *wirelog.Entry) int { return a.Time.Compare(b.Time) }
