package history

import (
	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// stored is a message that later ones may refer to.
type stored struct {
	raw    []byte
	stream bool
	fields *field.Message // nil once it has left the cache
	class  classify.Class // of a client's request
	// user is the registration of a client's request in a live network.
	user registrationKey
}

func (k *stored) weight() int {
	if k == nil {
		return 0
	}
	return len(k.raw)
}

// cache holds the fields of the latest messages. Fields take ten times the
// room of their bytes, so an older message is scanned again when it is needed.
type cache struct {
	held  []*stored
	bytes int
}

const maxCacheBytes = 256 << 10

func (c *cache) put(k *stored, fields *field.Message) {
	k.fields = fields
	c.held, c.bytes = append(c.held, k), c.bytes+fields.Size()
	for c.bytes > maxCacheBytes && len(c.held) > 1 {
		oldest := c.held[0]
		c.held[0], c.bytes = nil, c.bytes-oldest.fields.Size()
		c.held, oldest.fields = c.held[1:], nil
	}
}

func (h *History) store(m *Message) *stored {
	if m.stored == nil {
		m.stored = &stored{raw: m.Data, stream: m.Stream, class: m.Class, user: m.user}
		h.cache.put(m.stored, m.Fields)
	}
	return m.stored
}

func (h *History) recall(k *stored) *field.Message {
	if k == nil {
		return nil
	}
	if k.fields == nil {
		h.cache.put(k, h.scan(k.raw, k.stream))
	}
	return k.fields
}
