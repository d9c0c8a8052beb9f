package settings

// layer declares a PICS item for a layer of start-up, such as sign-in, that the
// preamble of every case goes through once it is on. The reference client's
// profile leaves it off until a case needs it.
func layer(name, help string, field func(*PIXIT) *bool) item {
	return item{name: name, help: help, preset: "false", value: boolean(field), onDemand: true}
}

// OnDemand reports whether an item is a layer that WithLayers can turn on: one that
// the reference client's profile decides, because the user did not.
func (p *PIXIT) OnDemand(name string) bool {
	it, from := find(name), p.origins[name]
	return it != nil && it.onDemand && from.set && from.place == ""
}

// WithLayers returns a copy of the settings in which those OnDemand layers are on.
func (p *PIXIT) WithLayers(names ...string) *PIXIT {
	q := *p
	for _, name := range names {
		_ = find(name).value.set(&q, "true") // a layer is a boolean
	}
	return &q
}
