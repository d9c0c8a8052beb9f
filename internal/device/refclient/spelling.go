package refclient

// written returns a message as it goes on the wire.
func (d *device) written(m *message) []byte { return d.protected(m).bytes() }
