package settings

import (
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/mcptt-ss/mcptt-ss/internal/base/yamlfile"
)

// Files are read as nodes, never decoded: a key or an IMSI stays the text that
// was typed, and no alias is expanded.

const maxEntries = 1000

func (l *loader) readFile(path string, source int, data []byte) {
	at := func(line int) origin {
		if line == 0 {
			return origin{place: path, source: source}
		}
		return origin{place: fmt.Sprintf("%s:%d", path, line), source: source, line: line}
	}
	root, line, err := parseYAML(data)
	switch {
	case err != nil:
		l.fail(at(line), "%v", err)
		return
	case root == nil, root.Kind == yaml.MappingNode && len(root.Content) == 0:
		l.pixit.EmptyFiles = append(l.pixit.EmptyFiles, path)
		return
	case root.Kind != yaml.MappingNode:
		l.fail(at(root.Line), `want lines of the form "name: value", with a space after the colon`)
		return
	case len(root.Content) > 2*maxEntries:
		l.fail(at(0), "has more than %d items", maxEntries)
		return
	}
	firstLine := map[string]int{}
	for i := 0; i < len(root.Content); i += 2 {
		key, value := root.Content[i], root.Content[i+1]
		it := l.item(strings.TrimSpace(key.Value), at(key.Line))
		if it == nil {
			continue
		}
		if first, doubled := firstLine[it.name]; doubled {
			l.fail(at(key.Line), "%s: is given twice, first on line %d", it.name, first)
			continue
		}
		firstLine[it.name] = key.Line
		l.give(it, at(key.Line), setNode(l.pixit, it, value))
	}
}

// parseYAML returns the one document of data, or nil if it has none. An error
// comes with its line, or 0.
func parseYAML(data []byte) (root *yaml.Node, line int, err error) {
	documents, line, err := yamlfile.Documents(data)
	switch {
	case err != nil || len(documents) == 0:
		return nil, line, err
	case len(documents) > 1:
		return nil, documents[1].Line, errors.New("a second YAML document begins here: remove the ---, or give each its own file")
	}
	return documents[0].Content[0], 0, nil
}

func setNode(p *PIXIT, it *item, node *yaml.Node) error {
	if it.value.setEntries != nil && node.Kind != yaml.ScalarNode {
		return it.value.setEntries(p, node)
	}
	isList := it.value.setList != nil
	if isList && node.Kind == yaml.SequenceNode {
		var values []string
		for _, entry := range node.Content {
			value, err := scalar(entry)
			if err != nil {
				return fmt.Errorf("in the list: %w", err)
			}
			values = append(values, value)
		}
		it.value.setList(p, values)
		return nil
	}
	if it.secret && node.Anchor != "" {
		return errors.New("put a value that starts with & in quotes")
	}
	value, err := scalar(node)
	if err != nil {
		return err
	}
	if node.Tag == "!!null" {
		value = ""
	}
	return setText(p, it, value)
}

// scalar returns a single value as it was typed.
func scalar(node *yaml.Node) (string, error) {
	if node.Kind == yaml.AliasNode {
		if node = node.Alias; node.Kind != yaml.ScalarNode {
			return "", errors.New("an alias may stand only for a single value")
		}
	}
	switch {
	case node.Kind != yaml.ScalarNode:
		return "", errors.New("want a single value, not a list or map; put it in quotes if it has brackets or a colon")
	case !strings.HasPrefix(node.Tag, "!!"):
		return "", errors.New("put a value that starts with ! in quotes")
	}
	return node.Value, nil
}

func setFlowList(p *PIXIT, it *item, text string) error {
	root, _, err := parseYAML([]byte(text))
	if err != nil || root == nil {
		return errors.New(`want a list such as [a, "b c"] or a,b`)
	}
	return setNode(p, it, root)
}
