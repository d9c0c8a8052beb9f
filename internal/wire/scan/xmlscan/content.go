package xmlscan

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

const (
	instanceSpace = "http://www.w3.org/2001/XMLSchema-instance"
	draftForm     = ", which is the draft form"
	olderForm     = ", which is the form before Release 17"
)

// read checks an element against its shape and fills in its field.
func (s *scanner) read(n *field.Node, e *element, of *shape, gravity field.Gravity) {
	if s.undecryptable(n, "", e.decryption) {
		return
	}
	// Only what would hold a value can be encrypted.
	if of.form == unreadForm || of.value != nil && isEncrypted(e) {
		s.unreadContent(n, e)
		return
	}
	s.attributes(n, e, of)
	text := trim(e.text)
	switch {
	case of.form == simpleForm:
		s.simple(n, e, of, gravity)
	case of.form == emptyForm:
		if e.text != "" || len(e.children) > 0 {
			s.empty(n, e, gravity)
		}
	case text != "" && of.value != nil && len(e.children) == 0 && e.decryption != nil:
		// Whether the wrapping is encrypted along with the value is not confirmed.
		s.fault("", field.Unconfirmed, n.Span, of.wrapping()+", encrypted", "the bare text "+quote(text)+", encrypted")
		s.assign(n, "", n.Span, e.text, of.value, gravity)
	case text != "" && of.value != nil && len(e.children) == 0:
		s.plain(n, e, of, gravity)
	case of.form == wrapperForm:
		s.wrapped(n, e, of, gravity)
	default:
		if text != "" {
			s.fault("", gravity, s.spanOf(e), "only elements inside "+e.name, "the text "+quote(text))
		}
		if of.form == extensionForm {
			s.extensions(n, e)
			return
		}
		s.children(n, e, of)
		if of.inner == "" {
			return
		}
		if inner := n.First(of.inner); inner != nil {
			n.Value, n.Kind, n.Broken = inner.Value, inner.Kind, inner.Broken
		}
	}
}

// assign gives a field its value, which stays readable when only its spelling
// is a draft's.
func (s *scanner) assign(n *field.Node, child string, span field.Span, text string, v *value, gravity field.Gravity) {
	text, valid := v.read(text)
	n.Value, n.Kind = text, v.kind
	if valid {
		return
	}
	if published, ok := v.drafts[text]; ok {
		n.Value = published
		s.fault(child, gravity, span, published, quote(text)+draftForm)
		return
	}
	s.fault(child, gravity, span, v.expected, quote(text))
	n.Broken = gravity == field.Breach
}

func (s *scanner) simple(n *field.Node, e *element, of *shape, gravity field.Gravity) {
	switch {
	case len(e.children) == 0:
		s.assign(n, "", n.Span, e.text, of.value, gravity)
	case s.isWrapped(e, of):
		s.fault("", field.Tolerated, n.Span, "plain text", "a value wrapped in "+e.children[0].name+", as some implementations send it")
		s.assign(n, "", n.Span, e.children[0].text, of.value, gravity)
	default:
		s.reject(n, e, gravity, "plain text: "+of.value.expected, "the element "+quote(e.children[0].name))
	}
}

func (s *scanner) isWrapped(e *element, of *shape) bool {
	if !of.wrappable || len(e.children) != 1 || trim(e.text) != "" {
		return false
	}
	inner := e.children[0]
	return inner.space == s.space && (inner.name == of.inner || inner.name == "mcpttString") && len(inner.children) == 0
}

func (s *scanner) empty(n *field.Node, e *element, gravity field.Gravity) {
	if len(e.children) == 0 || trim(e.text) != "" {
		s.fault("", gravity, n.Span, "an empty element", "the text "+quote(e.text))
	}
	for _, child := range e.children {
		s.stranger(n, child)
	}
}

// plain reads a value that stands where children should.
func (s *scanner) plain(n *field.Node, e *element, of *shape, gravity field.Gravity) {
	text, valid := of.value.read(e.text)
	got := "the bare text " + quote(trim(text))
	switch {
	case valid && of.plain == plainIsDraft:
		got += draftForm
	case valid && of.plain == plainIsOlder:
		got, gravity = got+olderForm, s.older(gravity)
	case valid && of.plain == plainIsUnknown:
		gravity = field.Unconfirmed
	}
	s.reject(n, e, gravity, of.wrapping(), got)
	if n.Broken {
		return
	}
	n.Value, n.Kind = text, of.value.kind
	if of.form == sequenceForm && of.inner != "" {
		inner := s.add(n, of.inner, n.Span)
		inner.Value, inner.Kind = n.Value, n.Kind
	}
}

// wrapping says how the value should have been written.
func (s *shape) wrapping() string {
	inner := s.inner
	if inner == "" {
		inner = s.slots[0].name
	}
	return "<" + inner + "> holding " + s.value.expected
}

// wrapped lifts the value of a wrapper's one child. The schemas admit an empty
// wrapper and any kind of child; the procedures, which need the value, do not.
func (s *scanner) wrapped(n *field.Node, e *element, of *shape, gravity field.Gravity) {
	kindGravity := gravity
	if of.recalled {
		kindGravity = field.Unconfirmed
	}
	if len(e.children) == 0 {
		s.reject(n, e, gravity, of.wrapping(), "an empty element")
		return
	}
	switch inner := e.children[0]; {
	case len(e.children) > 1:
		s.reject(n, e, gravity, "one "+of.wrapping(), strconv.Itoa(len(e.children))+" elements")
	case trim(e.text) != "":
		s.reject(n, e, gravity, "only "+of.wrapping(), "also the text "+quote(trim(e.text)))
	case saysEncrypted(e):
		s.reject(n, e, gravity, "<EncryptedData> of "+encryptionSpace+", because type is Encrypted", describe(inner))
	case inner.space == encryptionSpace:
		if typ := n.First("@type"); typ != nil && typ.Broken {
			n.Broken = true // by the fault in its type
			return
		}
		s.reject(n, e, gravity, `type="Encrypted" on encrypted content`, "no such type")
	case inner.space != s.space:
		s.reject(n, e, gravity, of.wrapping(), describe(inner))
	case inner.name != of.inner:
		s.reject(n, e, kindGravity, of.wrapping(), "the element "+quote(inner.name))
		if !n.Broken {
			n.Value = trim(inner.text)
		}
	case len(inner.children) > 0:
		s.reject(n, e, gravity, of.wrapping(), "the element "+quote(inner.children[0].name)+" inside it")
	case trim(inner.text) == "":
		s.reject(n, e, gravity, of.wrapping(), "an empty "+of.inner)
	default:
		s.assign(n, "", n.Span, inner.text, of.value, gravity)
		for _, a := range inner.attributes {
			// SaId and MbsfnAreaId borrow the triggers' types, and so a TriggerId
			// that means nothing in a report. It is neither demanded nor refused.
			if a.space != instanceSpace && (a.name != "TriggerId" || of.inner != "SaId" && of.inner != "MbsfnAreaId") {
				s.fault("", gravity, s.span(a.start, a.end), "no attribute on "+of.inner, quote(a.name))
			}
		}
	}
}

// extensions reads the content of anyExt.
func (s *scanner) extensions(n *field.Node, e *element) {
	for _, child := range e.children {
		if of := s.schema.extensions[child.name]; of != nil && child.space == s.space {
			s.descend(s.add(n, child.name, s.spanOf(child)), child, of, field.Breach)
		} else {
			s.addUnread(n, child)
		}
	}
}

func (s *scanner) descend(n *field.Node, e *element, of *shape, gravity field.Gravity) {
	s.path = append(s.path, n.Name)
	s.read(n, e, of, gravity)
	s.path = s.path[:len(s.path)-1]
}

func (s *scanner) attributes(n *field.Node, e *element, of *shape) {
	for _, a := range e.attributes {
		span := s.span(a.start, a.end)
		i := slices.IndexFunc(of.attributes, func(r attributeRule) bool { return r.claims(a, e) })
		if i < 0 {
			name := attributeName(a)
			s.addAttribute(n, name, a)
			typed := s.isWrapped(e, of) || of.value != nil && e.decryption != nil
			if of.closed && a.space != instanceSpace && (a.name != "type" || !typed) {
				s.fault(name, s.unknownAttribute(), span, "no such attribute on "+e.name, quote(a.value))
			}
			continue
		}
		rule := &of.attributes[i]
		name := "@" + rule.name
		switch {
		case rule.later:
			s.fault(name, field.Tolerated, span, "no such attribute in Release 17", "an attribute of a later release")
		case a.name == rule.draft:
			s.fault(name, rule.gravity, span, "the name "+rule.name, quote(a.name)+draftForm)
		case a.name != rule.name:
			s.fault(name, rule.gravity, span, "the name "+rule.name, quote(a.name))
		}
		if child, readable := s.addAttribute(n, name, a); readable {
			s.assign(child, name, span, a.value, rule.value, rule.gravity)
		}
	}
	for _, rule := range of.attributes {
		if rule.required && !slices.ContainsFunc(e.attributes, func(a attribute) bool { return rule.claims(a, e) }) {
			s.missing(n, "@"+rule.name, rule.gravity, "the attribute "+rule.name+" on "+e.name+": "+rule.value.expected, "no such attribute")
		}
	}
}

func (s *scanner) unknownAttribute() field.Gravity {
	if s.release > schemaRelease {
		return field.Tolerated
	}
	return field.Breach
}

// claims reports whether a is the rule's attribute, or a misspelling of a
// required one that is absent.
func (r *attributeRule) claims(a attribute, of *element) bool {
	if a.space != "" || a.name == r.name {
		return a.space == ""
	}
	return r.required && (a.name == r.draft || strings.EqualFold(a.name, r.name)) &&
		!slices.ContainsFunc(of.attributes, func(b attribute) bool { return b.space == "" && b.name == r.name })
}
