package history

import (
	"hash/maphash"
	"net/netip"
	"strings"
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

func (o *Observer) repeats(m *Message) bool {
	key := copyKey{transactionKey: m.transaction(), status: m.status, tag: m.Fields.Text("To/tag"), rseq: m.Fields.Text("RSeq")}
	if m.method != "ACK" { // the ACK of a repeated 2xx may have a new branch
		key.branch = m.Fields.Text("Via/branch")
	}
	hash := maphash.Comparable(o.seed, key)
	last := o.seen.Get(hash)
	now := m.Time.Add(1) // not zero, even in a capture without times
	o.seen.Put(hash, now, 1)
	return !last.IsZero() && now.Sub(last).Abs() < repeatsFor
}

// refusal is the key under which it is noted that an INVITE was refused.
func (o *Observer) refusal(m *Message) uint64 {
	key := m.transaction()
	key.method = "INVITE"
	return maphash.Comparable(o.seed, copyKey{transactionKey: key, status: -1})
}

func (o *Observer) request(m *Message) {
	if m.method == "ACK" {
		if m.Untabled = !o.seen.Get(o.refusal(m)).IsZero(); m.Untabled {
			return
		}
	} else {
		key := m.transaction()
		key.callID, key.number, key.method = strings.Clone(key.callID), strings.Clone(key.number), strings.Clone(key.method)
		o.open.Put(key, o.keep(m), overhead+len(m.Data))
	}
	if m.Sender == Client {
		o.registeredRequest(m)
		o.targets.offer(m)
		if m.method == "REFER" {
			o.refer(m)
		}
	} else {
		o.instructed(m)
	}
	o.dialogRequest(m)
}

func (o *Observer) response(m *Message) {
	key := m.transaction()
	request := o.open.Get(key)
	if m.status >= 200 {
		o.open.Delete(key)
	}
	if m.method == "INVITE" && m.status >= 300 {
		o.seen.Put(o.refusal(m), m.Time.Add(1), 1)
	}
	if m.Sender == Client {
		o.earlier(m, "request", request)
		o.registrationOf(m).offer(o, m)
	} else if m.status >= 200 {
		o.registeredResponse(m, request)
	}
	o.dialogResponse(m, request)
}
