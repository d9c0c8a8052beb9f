package settings

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
)

// entry is one user or group of a list, as it was typed.
type entry struct {
	line   int
	values map[string][]string
}

// entryKey is a key that an entry may have.
type entryKey struct {
	name string
	// item is the item about user A that the key gives for another user.
	item string
	list bool
}

func (e *entry) text(key string) string { return strings.Join(e.values[key], ", ") }

// entries binds a list of maps. An entry that is only text is its id.
func entries(field func(*PIXIT) *[]*entry, keys []entryKey) binding {
	return binding{
		setList: func(p *PIXIT, ids []string) {
			*field(p) = []*entry{}
			for _, id := range ids {
				*field(p) = append(*field(p), &entry{values: map[string][]string{"id": {id}}})
			}
		},
		setEntries: func(p *PIXIT, list *yaml.Node) error {
			if list.Kind != yaml.SequenceNode || len(list.Content) > maxEntries {
				return fmt.Errorf(`want a list of at most %d entries, each of which starts with "- id:"`, maxEntries)
			}
			*field(p) = []*entry{}
			for i, node := range list.Content {
				e, err := readEntry(node, keys)
				if err != nil {
					return fmt.Errorf("entry %d: %w", i+1, err)
				}
				*field(p) = append(*field(p), e)
			}
			return nil
		},
		get: func(p *PIXIT) string { return formatEntries(*field(p), keys) },
	}
}

func readEntry(node *yaml.Node, keys []entryKey) (*entry, error) {
	e := &entry{line: node.Line, values: map[string][]string{}}
	if node.Kind != yaml.MappingNode {
		id, err := scalar(node)
		e.values["id"] = []string{strings.TrimSpace(id)}
		return e, err
	}
	for pair := range slices.Chunk(node.Content, 2) {
		name := strings.TrimSpace(pair[0].Value)
		i := slices.IndexFunc(keys, func(k entryKey) bool { return k.name == name })
		if i < 0 {
			return nil, unknownKey(name, keys)
		}
		if _, doubled := e.values[name]; doubled {
			return nil, fmt.Errorf("%s is given twice; each entry starts with a dash", name)
		}
		var err error
		if e.values[name], err = readValues(pair[1], keys[i].list); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return e, nil
}

func unknownKey(name string, keys []entryKey) error {
	if end := strings.IndexAny(name, ":= \t"); end >= 0 { // what follows may be a secret
		name = name[:end+1] + "..."
	}
	var names []string
	for _, k := range keys {
		names = append(names, k.name)
	}
	return fmt.Errorf(`unknown key "%s"; the keys are %s`, textfile.Clip(name, 64), strings.Join(names, ", "))
}

func readValues(node *yaml.Node, list bool) ([]string, error) {
	nodes, values := []*yaml.Node{node}, []string{}
	if list && node.Kind == yaml.SequenceNode {
		nodes = node.Content
	}
	for _, n := range nodes {
		value, err := scalar(n)
		switch {
		case err != nil:
			return nil, err
		case n.Tag == "!!null":
			return nil, errors.New("has no value; give one or leave the key out")
		case list:
			values = append(values, strings.Fields(strings.ReplaceAll(value, ",", " "))...)
		default:
			values = append(values, value)
		}
	}
	return values, nil
}

// formatEntries leaves out the secrets.
func formatEntries(list []*entry, keys []entryKey) string {
	if list == nil {
		return ""
	}
	var written []string
	for _, e := range list {
		var pairs []string
		for _, k := range keys {
			if _, given := e.values[k.name]; given && (k.item == "" || !isSecret(k.item)) {
				pairs = append(pairs, k.name+": "+strconv.Quote(e.text(k.name)))
			}
		}
		written = append(written, "{"+strings.Join(pairs, ", ")+"}")
	}
	return "[" + strings.Join(written, ", ") + "]"
}

// isSecret cannot use find, since the table of items is made from this file's bindings.
func isSecret(name string) bool {
	return slices.ContainsFunc(slices.Concat(authItems.items, signInItems.items), func(it item) bool { return it.name == name && it.secret })
}
