package templates

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// reader takes typed values from the YAML nodes of one file. Scalars stay
// text, so that 010 or 1e3 is never read as a number. A nil node is an absent key.
type reader struct {
	*loader
	file string
}

func (r reader) at(n *yaml.Node) place { return place{r.file, n.Line} }

func (r reader) expect(n *yaml.Node, kind yaml.Kind, what string) bool {
	switch {
	case n == nil:
	case n.Kind == yaml.AliasNode:
		r.fail(r.at(n), "YAML aliases are not read: share rows with include")
	case n.Kind != kind:
		r.fail(r.at(n), "expected %s", what)
	default:
		return true
	}
	return false
}

// pairs visits a map in the file's order.
func (r reader) pairs(n *yaml.Node, visit func(key, value *yaml.Node)) {
	if !r.expect(n, yaml.MappingNode, "a map") {
		return
	}
	seen := map[string]bool{}
	for i := 0; i+1 < len(n.Content); i += 2 {
		key := n.Content[i]
		if seen[key.Value] {
			r.fail(r.at(key), "%s is given twice", key.Value)
			continue
		}
		seen[key.Value] = true
		visit(key, n.Content[i+1])
	}
}

// keys reads a map that may have only the allowed keys.
func (r reader) keys(n *yaml.Node, allowed ...string) map[string]*yaml.Node {
	found := map[string]*yaml.Node{}
	r.pairs(n, func(key, value *yaml.Node) {
		if slices.Contains(allowed, key.Value) {
			found[key.Value] = value
		} else {
			r.fail(r.at(key), "unknown key %q%s", key.Value, hint(key.Value, allowed))
		}
	})
	return found
}

func hasKey(n *yaml.Node, keys ...string) bool {
	for i := 0; n.Kind == yaml.MappingNode && i < len(n.Content); i += 2 {
		if slices.Contains(keys, n.Content[i].Value) {
			return true
		}
	}
	return false
}

func (r reader) items(n *yaml.Node) []*yaml.Node {
	if !r.expect(n, yaml.SequenceNode, "a list") {
		return nil
	}
	return n.Content
}

func (r reader) text(n *yaml.Node) string {
	if !r.expect(n, yaml.ScalarNode, "one value") {
		return ""
	}
	if n.Tag == "!!null" && n.Value == "" {
		r.fail(r.at(n), `a value is missing: write "" for an empty one`)
	}
	return n.Value
}

// texts reads one value or a list of them.
func (r reader) texts(n *yaml.Node) []string {
	if n == nil {
		return nil
	}
	if n.Kind != yaml.SequenceNode {
		return []string{r.text(n)}
	}
	values := make([]string, len(n.Content))
	for i, item := range n.Content {
		values[i] = r.text(item)
	}
	return values
}

func (r reader) flag(n *yaml.Node) bool {
	if n == nil {
		return false
	}
	switch strings.ToLower(r.text(n)) {
	case "true", "yes", "on":
		return true
	case "false", "no", "off":
	default:
		r.fail(r.at(n), "expected true or false, got %q", n.Value)
	}
	return false
}
