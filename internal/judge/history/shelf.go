package history

import "github.com/mcptt-ss/mcptt-ss/internal/wire/field"

// kept is a message that later ones may refer to.
type kept struct {
	raw    []byte
	stream bool
	fields *field.Message // nil once it has left the shelf
}

func (k *kept) weight() int {
	if k == nil {
		return 0
	}
	return len(k.raw)
}

// shelf holds the fields of the latest messages. Fields take ten times the
// room of their bytes, so an older message is scanned again when it is needed.
type shelf struct {
	held  []*kept
	bytes int
}

const maxShelfBytes = 256 << 10

func (s *shelf) put(k *kept, fields *field.Message) {
	k.fields = fields
	s.held, s.bytes = append(s.held, k), s.bytes+len(k.raw)
	for s.bytes > maxShelfBytes && len(s.held) > 1 {
		oldest := s.held[0]
		s.held[0], oldest.fields = nil, nil
		s.held, s.bytes = s.held[1:], s.bytes-len(oldest.raw)
	}
}

func (o *Observer) keep(m *Message) *kept {
	if m.kept == nil {
		m.kept = &kept{raw: m.Data, stream: m.Stream}
		o.shelf.put(m.kept, m.Fields)
	}
	return m.kept
}

func (o *Observer) recall(k *kept) *field.Message {
	if k == nil {
		return nil
	}
	if k.fields == nil {
		o.shelf.put(k, o.scan(k.raw, k.stream))
	}
	return k.fields
}
