package xmlscan

import (
	"math"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// schema is what is known of one kind of body. Schemas are never changed once
// they are built.
type schema struct {
	root, space string
	reference   string
	shape       *shape
	// extensions are the elements that are declared for use inside anyExt.
	extensions map[string]*shape
	// homes gives, for each element name, a parent that it belongs in.
	homes map[string]string
}

// form is the kind of content that an element has.
type form uint8

const (
	sequenceForm  form = iota // children in the order of the slots
	choiceForm                // the children of one slot
	simpleForm                // a value
	wrapperForm               // one child that holds the value, or that value encrypted
	emptyForm                 // nothing
	extensionForm             // anyExt: anything, checked when it is declared
	unreadForm                // anything
)

// shape is the type of an element.
type shape struct {
	form       form
	value      *value
	slots      []slot
	attributes []attributeRule
	// closed forbids attributes that are not listed.
	closed bool
	// inner is the child that holds the value. A sequence that has one takes
	// that child's value as its own.
	inner string
	// plain says what a value in place of the children is.
	plain plainText
	// recalled marks a wrapper whose kind of child was not confirmed.
	recalled bool
	// wrappable marks a simple element that implementations wrap in inner.
	wrappable bool
}

type plainText uint8

const (
	plainIsWrong   plainText = iota
	plainIsDraft             // the form of the drafts
	plainIsOlder             // the form before Release 17
	plainIsUnknown           // may be right
)

// slot is a place for children of one name. The slot with no name takes the
// elements of other namespaces.
type slot struct {
	name     string
	space    string // "" stands for the schema's own
	min, max int
	shape    *shape
	// rank orders the slots; children of equal rank mix freely.
	rank  int
	mixes bool // with the slot before
	// gravity is that of every fault in the child itself.
	gravity field.Gravity
	draft   string // the drafts' name
	former  string // the name before Release 17
	// retired marks a place that the element had before Release 17.
	retired bool
	// leftOut makes the child's fields those of its parent.
	leftOut bool
}

type attributeRule struct {
	name     string
	value    *value
	required bool
	gravity  field.Gravity
	draft    string
	// later marks an attribute that came after Release 17.
	later bool
}

const unbounded = math.MaxInt

var (
	unread  = &shape{form: unreadForm}
	foreign = slot{max: unbounded, shape: unread}
	anyExt  = optional("anyExt", &shape{form: extensionForm, closed: true})
)

func one(name string, s *shape) slot      { return slot{name: name, min: 1, max: 1, shape: s} }
func optional(name string, s *shape) slot { return slot{name: name, max: 1, shape: s} }
func many(name string, s *shape) slot     { return slot{name: name, max: unbounded, shape: s} }
func some(name string, s *shape) slot     { return slot{name: name, min: 1, max: unbounded, shape: s} }

func (s slot) in(space string) slot       { s.space = space; return s }
func (s slot) mixed() slot                { s.mixes = true; return s }
func (s slot) unconfirmed() slot          { s.gravity = field.Unconfirmed; return s }
func (s slot) draftedAs(name string) slot { s.draft = name; return s }
func (s slot) formerly(name string) slot  { s.former = name; return s }
func must(name string, v *value) attributeRule {
	return attributeRule{name: name, value: v, required: true}
}
func may(name string, v *value) attributeRule { return attributeRule{name: name, value: v} }

func (a attributeRule) unconfirmed() attributeRule          { a.gravity = field.Unconfirmed; return a }
func (a attributeRule) draftedAs(name string) attributeRule { a.draft = name; return a }

func sequence(slots ...slot) *shape {
	for i := 1; i < len(slots); i++ {
		if slots[i].rank = slots[i-1].rank; !slots[i].mixes {
			slots[i].rank++
		}
	}
	return &shape{slots: slots}
}

// extensible is a sequence with the ending that 3GPP gives every one.
func extensible(slots ...slot) *shape { return sequence(append(slots, foreign, anyExt)...) }

func simple(v *value) *shape { return &shape{form: simpleForm, value: v, closed: true} }
func empty() *shape          { return &shape{form: emptyForm, closed: true} }

func wrapper(inner string, v *value, plain plainText) *shape {
	s := &shape{form: wrapperForm, inner: inner, value: v, plain: plain}
	return s.with(may("type", oneOf("Normal", "Encrypted")))
}

// with gives a new shape its attributes.
func (s *shape) with(attributes ...attributeRule) *shape {
	s.attributes = attributes
	return s
}

// open lets a new shape have any other attribute.
func (s *shape) open() *shape {
	s.closed = false
	return s
}

func newSchema(root, space, reference string, s *shape, extensions map[string]*shape) *schema {
	built := &schema{root, space, reference, s, extensions, map[string]string{}}
	built.index(root, s)
	for name := range extensions {
		if built.homes[name] == "" {
			built.homes[name] = "anyExt"
		}
	}
	return built
}

func (s *schema) index(parent string, of *shape) {
	for _, child := range of.slots {
		// A later release may well give anyExt to more elements.
		if child.name != "" && child.name != anyExt.name && s.homes[child.name] == "" {
			s.homes[child.name] = parent
			s.index(child.name, child.shape)
		}
	}
}

// find returns the index of the slot for a child, or -1. The slot of a child
// with a miswritten name or namespace is the one that was meant.
func (s *schema) find(parent *shape, child *element) int {
	meant, other := -1, -1
	for i := range parent.slots {
		switch at := &parent.slots[i]; {
		case at.name == "":
			other = i
		case child.name == at.name && child.space == s.spaceOf(at):
			return i
		case len(child.name) == len(at.name) && strings.EqualFold(child.name, at.name), child.name == at.draft, child.name == at.former:
			if child.space == "" || child.space == s.space || child.space == at.space {
				meant = i
			}
		}
	}
	if meant < 0 && child.space != "" && child.space != s.space {
		return other
	}
	return meant
}

func (s *schema) spaceOf(at *slot) string {
	if at.space == "" {
		return s.space
	}
	return at.space
}

// schemaOf returns the schema for a part's name, or nil.
func schemaOf(part string) *schema {
	switch part {
	case "mcptt-info":
		return mcpttInfo
	case "location-info":
		return locationInfo
	case "mbms-usage-info":
		return mbmsUsageInfo
	case "affiliation-command":
		return affiliationCommand
	case "resource-lists":
		return resourceLists
	case "poc-settings":
		return pocSettings
	case "pidf":
		return pidf
	case "gmop":
		return gmop
	case "simple-filter":
		return simpleFilter
	default:
		return nil
	}
}
