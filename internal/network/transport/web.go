package transport

// Deliver queues a packet that was read from a socket outside the layer, in
// order with the layer's own.
func (l *Layer) Deliver(packet Packet) { l.deliver(packet) }

// Note reports a packet that was sent on a socket outside the layer.
func (l *Layer) Note(packet Packet) { l.sent(packet) }
