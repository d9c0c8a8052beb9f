package xmlscan

import (
	"fmt"
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// maxSlots is more than any shape has, so that counts need no allocation.
const maxSlots = 24

// placed is a child that has a slot.
type placed struct {
	element *element
	slot    *slot
	// fault is the index in the message of a failing fault at the child's own
	// path, or -1.
	fault int
}

// children checks which children an element has, how many, and their order.
func (s *scanner) children(n *field.Node, e *element, of *shape) {
	var (
		counts, seen [maxSlots]int
		fewSlots     [maxSlots]int
		fewPlaced    [maxSlots]placed
	)
	slots, inOrder := fewSlots[:0], fewPlaced[:0]
	for _, child := range e.children {
		i := s.schema.find(of, child)
		if slots = append(slots, i); i >= 0 {
			counts[i]++
		}
	}
	if s.readAsLeftOut(n, e, of, counts[0]) {
		return
	}
	n.Children = slices.Grow(n.Children, len(e.children))
	chosen := choose(of, slots)
	for c, child := range e.children {
		i := slots[c]
		if i < 0 {
			s.stranger(n, child)
			continue
		}
		at := &of.slots[i]
		seen[i]++
		switch {
		case chosen >= 0 && i != chosen:
			s.fault(s.label(at, child), at.gravity, s.spanOf(child), "only one kind of element inside "+e.name,
				quote(child.name)+" beside "+quote(e.children[slices.Index(slots, chosen)].name))
			s.add(n, s.label(at, child), s.spanOf(child)).Broken = true
			continue
		case seen[i]-1 == at.max:
			s.fault(at.name, at.gravity, s.spanOf(child), fmt.Sprintf("at most %d %s inside %s", at.max, at.name, e.name), fmt.Sprint(counts[i]))
		}
		switch {
		case counts[i] <= at.max || at.gravity != field.Breach:
			inOrder = append(inOrder, s.place(n, child, at))
		case seen[i] == 1: // nobody can tell which of them was meant
			s.addBroken(n, child, at)
		}
	}
	s.order(inOrder)
	for i := range of.slots {
		switch at := &of.slots[i]; {
		case counts[i] >= at.min:
		case at.min == 1:
			s.missing(n, at.name, at.gravity, "the element "+at.name+" inside "+e.name, "no such element")
		default:
			s.missing(n, at.name, at.gravity, fmt.Sprintf("at least %d %s inside %s", at.min, at.name, e.name), fmt.Sprint(counts[i]))
		}
	}
}

// choose returns the slot that a choice has taken, or -1. An element that the
// schema names goes before an extension.
func choose(of *shape, slots []int) int {
	if of.form != choiceForm {
		return -1
	}
	chosen := -1
	for _, i := range slots {
		switch {
		case i < 0:
		case of.slots[i].name != foreign.name && of.slots[i].name != anyExt.name:
			return i
		case chosen < 0:
			chosen = i
		}
	}
	return chosen
}

// readAsLeftOut copes with a root that holds the content of mcptt-Params
// itself: that is one fault, not one for each child.
func (s *scanner) readAsLeftOut(n *field.Node, e *element, of *shape, found int) bool {
	if len(of.slots) == 0 || !of.slots[0].leftOut || found > 0 {
		return false
	}
	at := &of.slots[0]
	i := slices.IndexFunc(e.children, func(c *element) bool { return c.space == s.space && s.schema.homes[c.name] == at.name })
	if i < 0 {
		return false
	}
	stray := e.children[i]
	s.fault(stray.name, at.gravity, s.spanOf(stray), stray.name+" inside "+at.name, "no "+at.name)
	s.children(n, e, at.shape)
	return true
}

func (s *scanner) label(at *slot, e *element) string {
	if at.name == "" {
		return s.nameOf(e)
	}
	return at.name
}

func (s *scanner) addBroken(parent *field.Node, e *element, at *slot) {
	if at.leftOut {
		parent.Broken = true
	} else {
		s.add(parent, at.name, s.spanOf(e)).Broken = true
	}
}

// place reads a child in its slot. A miswritten name is one fault, and the
// child goes on under the right one.
func (s *scanner) place(parent *field.Node, e *element, at *slot) placed {
	result := placed{e, at, -1}
	if at.name == "" {
		s.addUnread(parent, e)
		return result
	}
	span, before := s.spanOf(e), len(s.message.Faults)
	space := s.schema.spaceOf(at)
	switch {
	case e.space != space:
		s.fault(at.name, at.gravity, span, at.name+" in the namespace "+space, describe(e))
	case e.name == at.draft:
		s.fault(at.name, at.gravity, span, "the name "+at.name, quote(e.name)+draftForm)
	case e.name == at.former:
		s.fault(at.name, s.older(at.gravity), span, "the name "+at.name, quote(e.name)+olderForm)
	case e.name != at.name:
		s.fault(at.name, at.gravity, span, "the name "+at.name, quote(e.name))
	case at.retired:
		s.fault(at.name, s.older(at.gravity), span, at.name+" inside "+s.schema.homes[at.name], at.name+" here"+olderForm)
	}
	switch {
	case e.space != space && at.gravity == field.Breach:
		s.addBroken(parent, e, at)
	case e.space != space:
		s.addUnread(parent, e)
	case at.leftOut:
		s.read(parent, e, at.shape, at.gravity)
	default:
		s.descend(s.add(parent, at.name, span), e, at.shape, at.gravity)
	}
	for i := before; i < len(s.message.Faults) && result.fault < 0; i++ {
		if f := &s.message.Faults[i]; f.Gravity == field.Breach && f.Span == span {
			result.fault = i
		}
	}
	return result
}

// stranger reports a child that has no slot.
func (s *scanner) stranger(parent *field.Node, e *element) {
	name, span := s.nameOf(e), s.spanOf(e)
	switch home := s.schema.homes[e.name]; {
	case e.space == "":
		s.fault(name, field.Breach, span, "an element in the namespace "+s.space+" or in that of an extension", describe(e))
		s.addUnread(parent, e)
	case e.space != s.space:
		s.fault(name, field.Breach, span, "no element of another namespace here", describe(e))
		s.addUnread(parent, e)
	case home != "":
		s.fault(name, field.Breach, span, name+" inside "+home, name+" outside it")
		s.add(parent, name, span).Broken = true
	default:
		s.fault(name, field.Tolerated, span, "an element that the schema has here", quote(e.name)+", which a later release may have added")
		s.addUnread(parent, e)
	}
}

// order blames the fewest children that, once moved, leave the rest in order.
// A child that has failed already costs least, and gets no second fault.
func (s *scanner) order(children []placed) {
	if slices.IsSortedFunc(children, func(a, b placed) int { return a.slot.rank - b.slot.rank }) {
		return
	}
	kept := longestInOrder(children)
	for i, child := range children {
		if _, stays := slices.BinarySearch(kept, i); stays {
			continue
		}
		// It is too early for the last kept child of a lower rank, or too late
		// for the first of a higher one.
		rankAt := func(k, rank int) int { return children[k].slot.rank - rank }
		lower, _ := slices.BinarySearchFunc(kept, child.slot.rank, rankAt)
		higher, _ := slices.BinarySearchFunc(kept, child.slot.rank+1, rankAt)
		var other placed
		should, is := " after ", " before "
		if lower > 0 && kept[lower-1] > i {
			other = children[kept[lower-1]]
		} else {
			other, should, is = children[kept[higher]], is, should
		}
		name, otherName := s.label(child.slot, child.element), s.label(other.slot, other.element)
		if child.fault >= 0 {
			s.message.Faults[child.fault].Got += "; it also belongs" + should + otherName
			continue
		}
		s.fault(name, max(child.slot.gravity, other.slot.gravity), s.spanOf(child.element),
			name+should+otherName+", in the schema's order", name+is+otherName)
	}
}

// longestInOrder returns the indexes of the heaviest subsequence whose ranks
// never fall. Of two children that swapped places it keeps the later.
func longestInOrder(children []placed) []int {
	type chain struct{ weight, last int }
	var best [maxSlots]chain // by the rank of the last child
	heaviest := func(chains []chain) chain {
		found := chain{0, -1}
		for _, c := range chains {
			if c.weight > found.weight || c.weight == found.weight && c.weight > 0 && c.last > found.last {
				found = c
			}
		}
		return found
	}
	previous := make([]int, len(children))
	for i, child := range children {
		// A known element outweighs an extension, but never two of anything.
		weight := 1
		if child.fault < 0 {
			weight = 2 * (len(children) + 1)
			if child.slot.name != "" && child.slot.name != anyExt.name {
				weight++
			}
		}
		before := heaviest(best[:child.slot.rank+1])
		previous[i], best[child.slot.rank] = before.last, chain{before.weight + weight, i}
	}
	var kept []int
	for i := heaviest(best[:]).last; i >= 0; i = previous[i] {
		kept = append(kept, i)
	}
	slices.Reverse(kept)
	return kept
}
