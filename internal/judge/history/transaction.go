package history

import (
	"hash/maphash"
	"net/netip"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
)

// transactionKey names a request by what its responses must repeat.
type transactionKey struct {
	client                 netip.Addr
	asker                  Side
	callID, number, method string
}

func (m *Message) transaction() transactionKey {
	asker := m.Sender
	if m.status != 0 {
		asker = Client + Network - asker
	}
	return transactionKey{m.client().Addr(), asker, m.callID, m.number, m.method}
}

// copyKey is what the copies of a message share.
type copyKey struct {
	transactionKey
	status            int
	branch, tag, rseq string
}

func (h *History) repeats(m *Message) bool {
	if m.method == "" {
		return false
	}
	key := copyKey{transactionKey: m.transaction(), status: m.status, tag: m.Fields.Text("To/tag"), rseq: m.Fields.Text("RSeq")}
	if m.method != "ACK" { // the ACK of a repeated 2xx may have a new branch
		key.branch = m.Fields.Text("Via/branch")
	}
	hash := maphash.Comparable(h.seed, key)
	last := h.seen.Get(hash)
	now := m.Time.Add(1) // not zero, even in a capture without times
	h.seen.Put(hash, now, 1)
	return !last.IsZero() && now.Sub(last).Abs() < repeatsFor
}

// refusal is the key under which it is noted that an INVITE was refused.
func (h *History) refusal(m *Message) uint64 {
	key := m.transaction()
	key.method = "INVITE"
	return maphash.Comparable(h.seed, copyKey{transactionKey: key, status: -1})
}

func (h *History) request(m *Message) {
	var r *registration
	if m.Sender == Client {
		r = h.registrationOf(m)
		m.Context.Continues = h.continued(m, r)
		m.Class = classify.Of(m.Fields, m.Context.Continues)
	}
	if m.method == "ACK" {
		if m.SyntaxOnly = !h.seen.Get(h.refusal(m)).IsZero(); m.SyntaxOnly {
			return
		}
	} else {
		h.open.Put(m.transaction().owned(), h.store(m), overhead+len(m.Data))
	}
	if m.Sender == Client {
		h.registeredRequest(m, r)
		h.targets.offer(m)
		switch m.Class.Procedure {
		case classify.Registration:
			h.seen.Put(h.registering(m), m.Time, 1)
		case classify.Call:
			h.offerGroupType(m)
		case classify.ReferredCall, classify.ReferredLeave:
			h.offerGroupType(m)
			h.refer(m)
		case classify.ConferenceSubscription:
			h.offerCalls(m)
		case classify.MBMSReport:
			h.listeningStatus(m, r)
		}
	} else {
		h.instructed(m)
	}
	h.dialogRequest(m)
}

// continued returns the class of the request whose publication, dialog or INVITE a client's request continues.
func (h *History) continued(m *Message, r *registration) classify.Class {
	if m.method == "PUBLISH" {
		if p := r.publicationOf(m.Fields); p != nil {
			return p.class
		}
		return classify.Class{}
	}
	switch d := h.dialogs.Get(m.dialog()); {
	case d == nil || !m.Fields.Has("To/tag"):
		return classify.Class{}
	case m.method == "ACK" && d.invite != nil:
		return d.invite.class
	default:
		return d.first.class
	}
}

// owned returns the key without keeping its message in memory.
func (k transactionKey) owned() transactionKey {
	k.callID, k.number, k.method = strings.Clone(k.callID), strings.Clone(k.number), strings.Clone(k.method)
	return k
}

func (h *History) response(m *Message) {
	key := m.transaction()
	request := h.open.Get(key)
	if m.status >= 200 {
		h.open.Delete(key)
	}
	if m.method == "INVITE" && m.status >= 300 {
		h.seen.Put(h.refusal(m), m.Time.Add(1), 1)
	}
	if m.Sender == Client {
		h.earlier(m, "request", request)
		if m.status >= 400 && h.groundless(m, h.recall(request)) {
			m.value("groundless-refusal", "true")
		}
		h.registrationOf(m).offer(h, m)
	} else if m.status >= 200 {
		h.registeredResponse(m, request)
	}
	if m.method == "MESSAGE" && m.status >= 200 {
		h.messageAnswered(m, request)
	}
	h.dialogResponse(m, request)
}

func (h *History) messageAnswered(m *Message, request *stored) {
	if r := h.registrationOf(m); r != nil {
		if h.alertAnswered(m, r, request); m.Sender == Client {
			h.configured(m, r, request)
		}
	}
}
