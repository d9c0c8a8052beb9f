package settings

import (
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/spelling"
)

// topics is the one table of items. To add an item, give PIXIT a field and add
// an entry to a topic: loading, Starter, Show and the manual follow from it.
var topics = []topic{identityItems, networkItems, authItems, upperTesterItems, judgingItems, referenceItems, linkItems,
	serviceItems, locationItems, callItems, floorItems, signInItems, keyItems, tlsItems, serveItems}

type topic struct {
	title string
	items []item
}

type item struct {
	name, help string
	value      binding
	// preset is the default. With derive it describes the default instead.
	preset string
	// reference replaces preset in the reference client's profile.
	reference string
	// example is shown in a starter file where there is no default to show.
	example string
	// derive fills in an item that nobody gave, once all given items are
	// known, and names the item that it used. Items derive in table order.
	derive func(*PIXIT) (from string)
	// unbound reports that the value is left to the operating system.
	unbound func(*PIXIT) bool
	// essential items differ for every device; a starter file sets them.
	essential bool
	secret    bool
	// onDemand marks a layer.
	onDemand bool
}

// binding ties an item to its field. It has either set or setList.
type binding struct {
	set     func(*PIXIT, string) error
	setList func(*PIXIT, []string)
	// setEntries reads a list of maps, for an item that has setList too.
	setEntries func(*PIXIT, *yaml.Node) error
	get        func(*PIXIT) string
	// choices lists the values, where they are few.
	choices []string
}

const masked = "(secret)"

func (it *item) text(p *PIXIT) string {
	if it.secret {
		return masked
	}
	return it.value.get(p)
}

func (it *item) isPICS() bool { return strings.HasPrefix(it.name, "pc_") }

func allItems(yield func(*item) bool) {
	for _, t := range topics {
		for i := range t.items {
			if !yield(&t.items[i]) {
				return
			}
		}
	}
}

// itemsByName is asked for each row that names an item.
var itemsByName = sync.OnceValue(indexItems)

func indexItems() map[string]*item {
	items := map[string]*item{}
	for it := range allItems {
		items[it.name] = it
	}
	return items
}

func find(name string) *item { return itemsByName()[name] }

// nearest returns the item name that is most like name.
func nearest(name string) string {
	names := Names()
	spellings := slices.Clone(names)
	for _, valid := range names {
		_, bare, _ := strings.Cut(valid, "_") // people leave the prefix out
		spellings = append(spellings, bare)
	}
	best, _ := spelling.Nearest(name, spellings)
	return names[slices.Index(spellings, best)%len(names)]
}

// option declares a PICS item. It is false unless a device's file says
// otherwise, and true for the reference client.
func option(name, help string) item {
	return item{name: name, help: help, preset: "false", reference: "true", value: boolean(func(p *PIXIT) *bool {
		if p.options == nil {
			p.options = map[string]*bool{}
		}
		if p.options[name] == nil {
			p.options[name] = new(false)
		}
		return p.options[name]
	})}
}

// usualOption declares a PICS item that is true unless a device's file says otherwise.
func usualOption(name, help string) item {
	it := option(name, help)
	it.preset = "true"
	return it
}
