package settings

import (
	"fmt"
	"regexp"
	"slices"
	"sync"
)

const labTopic = "The lab's own items"

var labItemName = regexp.MustCompile(`^p[cx]_\w+$`)

// Declare adds an item of a lab's own, and returns its name. A pc_ item is a PICS
// option whose preset is true or false, and a px_ item is text. Like flag.String,
// it is for a package's variables, and panics at a name that is bad or taken.
func Declare(name, preset, help string) string {
	if !labItemName.MatchString(name) || Known(name) {
		panic(fmt.Sprintf("cannot declare the PIXIT item %q: it needs a new name that starts with pc_ or px_", name))
	}
	it := item{name: name, help: help, value: text(func(p *PIXIT) *string {
		if p.labItems == nil {
			p.labItems = map[string]*string{}
		}
		if p.labItems[name] == nil {
			p.labItems[name] = new("")
		}
		return p.labItems[name]
	}, verbatim)}
	if it.isPICS() {
		if !slices.Contains([]string{"true", "false"}, preset) {
			panic(fmt.Sprintf("the preset of %s must be true or false, not %q", name, preset))
		}
		it = option(name, help)
	}
	it.preset = preset
	if topics[len(topics)-1].title != labTopic {
		topics = append(topics, topic{title: labTopic})
	}
	own := &topics[len(topics)-1]
	own.items = append(own.items, it)
	itemsByName = sync.OnceValue(indexItems)
	return name
}
