// Package recent is a map of bounded size, which forgets what was used longest ago.
package recent

// Map holds entries whose weights add up to no more than a limit.
type Map[K comparable, V any] struct {
	// Forgotten, if set, is called with each value that is dropped to make room.
	Forgotten func(V)

	room    int
	entries map[K]*entry[K, V]
	ring    entry[K, V] // next is the newest entry, and previous the oldest
}

type entry[K comparable, V any] struct {
	key            K
	value          V
	weight         int
	previous, next *entry[K, V]
}

// New returns an empty map.
func New[K comparable, V any](limit int) *Map[K, V] {
	m := &Map[K, V]{room: limit, entries: map[K]*entry[K, V]{}}
	m.ring.previous, m.ring.next = &m.ring, &m.ring
	return m
}

// Get returns a key's value, or the zero value, and counts as a use.
func (m *Map[K, V]) Get(key K) (value V) {
	if e := m.entries[key]; e != nil {
		e.unlink()
		m.link(e)
		value = e.value
	}
	return value
}

// Put sets a key's value and weight. The entry is kept even if it alone is over the limit.
func (m *Map[K, V]) Put(key K, value V, weight int) {
	e := m.entries[key]
	if e == nil {
		e = &entry[K, V]{key: key}
		m.entries[key] = e
	} else {
		e.unlink()
	}
	m.room += e.weight - weight
	e.value, e.weight = value, weight
	m.link(e)
	for m.room < 0 && m.ring.previous != e {
		m.forgetOldest()
	}
}

// Delete removes a key without calling Forgotten.
func (m *Map[K, V]) Delete(key K) {
	if e := m.entries[key]; e != nil {
		e.unlink()
		m.room += e.weight
		delete(m.entries, key)
	}
}

// ForgetAll drops every entry, oldest first.
func (m *Map[K, V]) ForgetAll() {
	for len(m.entries) > 0 {
		m.forgetOldest()
	}
}

func (m *Map[K, V]) forgetOldest() {
	oldest := m.ring.previous
	m.Delete(oldest.key)
	if m.Forgotten != nil {
		m.Forgotten(oldest.value)
	}
}

func (m *Map[K, V]) link(e *entry[K, V]) {
	e.previous, e.next = &m.ring, m.ring.next
	e.previous.next, e.next.previous = e, e
}

func (e *entry[K, V]) unlink() { e.previous.next, e.next.previous = e.next, e.previous }

// Values yields every value, newest first. That does not count as a use.
func (m *Map[K, V]) Values(yield func(V) bool) {
	for e := m.ring.next; e != &m.ring && yield(e.value); e = e.next {
		continue
	}
}
