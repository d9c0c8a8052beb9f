package templates

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// selection is what a path leads to.
type selection struct {
	nodes      []*field.Node
	parents    []*field.Node // empty when the path ends before its last step
	unreadable bool          // a field on the way, or one that may have been meant, is Broken
	hidden     bool          // a selector rests on a field that is encrypted
	doubt      doubt         // why the value of an "of" is not known
}

// stop numbers the first steps of a path. Most rows start as others do, so a
// judge works out each stop once for a message.
type stop int

// leg is a step from a stop. The root is stop 0.
type leg struct {
	from stop
	field.Step
}

// stopsOf returns the stop after each step of a path.
func (s *Set) stopsOf(path field.Path) []stop {
	stops := make([]stop, len(path))
	var at stop
	for i, step := range path {
		next := leg{at, step}
		if s.stops[next] == 0 {
			s.stops[next] = stop(len(s.stops) + 1)
		}
		at = s.stops[next]
		stops[i] = at
	}
	return stops
}

// reached is what a stop led to, in the match of that number.
type reached struct {
	match uint64
	selection
}

func (j *judge) find(t *test) selection {
	if t.path != nil {
		return *j.reach(t.path, t.stops)
	}
	values, _, why := j.resolve(&t.of)
	holder, first := j.standIn("", ""), len(j.scratch)+1
	j.scratch = append(j.scratch, holder)
	for _, v := range values {
		j.scratch = append(j.scratch, j.standIn(t.name, v))
	}
	holder.Children = j.scratch[first:]
	return selection{nodes: holder.Children, parents: j.scratch[first-1 : first], doubt: why}
}

// standIn returns a field for a value that is not the message's.
func (j *judge) standIn(name, value string) *field.Node {
	j.standIns = append(j.standIns, field.Node{Name: name, Value: value, Kind: field.Token})
	return &j.standIns[len(j.standIns)-1]
}

// reach is walk in the message being judged.
func (j *judge) reach(path field.Path, stops []stop) *selection {
	last, at := len(path)-1, &j.reached[0]
	if last >= 0 {
		at = &j.reached[stops[last]]
	}
	if at.match != j.match {
		if at.match = j.match; last < 0 {
			at.selection = j.walk(j.message.Node, nil)
		} else {
			at.selection = *j.reach(path[:last], stops)
			j.descend(&at.selection, &path[last])
		}
	}
	return &at.selection
}

// walk is Path.Select without allocation, and never goes below a Broken field.
func (j *judge) walk(root *field.Node, path field.Path) selection {
	j.scratch = append(j.scratch, root)
	s := selection{nodes: j.scratch[len(j.scratch)-1:], unreadable: root.Broken}
	for i := range path {
		j.descend(&s, &path[i])
	}
	return s
}

func (j *judge) descend(s *selection, step *field.Step) {
	start := len(j.scratch)
	s.parents = s.nodes
	for _, parent := range s.parents {
		if parent.Broken {
			continue
		}
		before := len(j.scratch)
		j.scratch = step.Append(j.scratch, parent)
		if len(j.scratch) == before && (step.Filtered || step.Position > 0) { // or else it has no child of that name
			s.unreadable = s.unreadable || mayHide(parent, *step)
			s.hidden = s.hidden || selectsByEncrypted(parent, *step)
		}
	}
	s.nodes = j.scratch[start:]
	s.unreadable = s.unreadable || slices.ContainsFunc(s.nodes, isBroken)
}

func isBroken(n *field.Node) bool { return n.Broken }

// mayHide reports whether a step that selected nothing might have selected a
// field, had it been readable.
func mayHide(parent *field.Node, step field.Step) bool {
	for _, child := range parent.Children {
		if child.Broken && child.Named(step.Name) {
			return true
		}
		if step.Child != "" && child.Named(step.Name) {
			if key := child.First(step.Child); key != nil && key.Broken {
				return true
			}
		}
	}
	return false
}

func selectsByEncrypted(parent *field.Node, step field.Step) bool {
	return step.Filtered && slices.ContainsFunc(parent.Children, func(child *field.Node) bool {
		key := child
		if step.Child != "" {
			key = child.First(step.Child)
		}
		return child.Named(step.Name) && key != nil && isEncrypted(key)
	})
}

// isEncrypted reports whether a field is encrypted and was not decrypted.
func isEncrypted(n *field.Node) bool { return n.Value == "" && n.Text("@type") == "Encrypted" }
