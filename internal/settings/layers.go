package settings

import (
	"slices"
	"strconv"
)

// layer declares a PICS item for a layer of start-up, such as sign-in, that the
// preamble of every case goes through once it is on. The reference client's
// profile leaves it off until a case needs it.
func layer(name, help string, field func(*PIXIT) *bool) item {
	return item{name: name, help: help, preset: "false", value: boolean(field), onDemand: true}
}

// OnDemand reports whether an item is a layer that Demand can turn on: one that
// the reference client's profile decides, because the user did not.
func (p *PIXIT) OnDemand(name string) bool {
	it, from := find(name), p.origins[name]
	return it != nil && it.onDemand && from.set && from.place == ""
}

// Demand turns on the OnDemand layers that are named, and turns off the others.
// It reports whether that changed any.
func (p *PIXIT) Demand(names ...string) (changed bool) {
	for it := range allItems {
		if !it.onDemand || !p.OnDemand(it.name) {
			continue
		}
		if wanted := strconv.FormatBool(slices.Contains(names, it.name)); it.text(p) != wanted {
			changed = it.value.set(p, wanted) == nil || changed
		}
	}
	return changed
}
