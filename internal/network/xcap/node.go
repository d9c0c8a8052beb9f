package xcap

import (
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

// NodeSeparator parts a document's selector from that of a node in it.
const NodeSeparator = "/~~/"

// The grammar of RFC 4825 6.3 and 6.4.
const qName = `(?:[\pL_][-.\pL\pN_]*:)?[\pL_][-.\pL\pN_]*`

var (
	step          = regexp.MustCompile(`^(\*|` + qName + `)(?:\[(\d{1,9})\])?(?:\[@(` + qName + `)=("[^"]*"|'[^']*')\])?(?:/|$)`)
	attributeStep = regexp.MustCompile(`^@` + qName + `$`)
	binding       = regexp.MustCompile(`xmlns\(\s*([^=\s()]+)\s*=\s*([^()]*)\)`)
)

const bindingsStep = "namespace::*"

// errNoNode is for a selector that matches nothing, or more than one node.
var errNoNode = errors.New("no single node")

// node is an element, one of its attributes, or its namespace bindings.
type node struct {
	element   *etree.Element
	attribute *etree.Attr
	bindings  bool
}

// parse reads a document of ours. One that a lab's template has spoilt is empty.
func parse(document []byte) *etree.Document {
	tree := etree.NewDocument()
	if tree.ReadFromBytes(document) != nil {
		return etree.NewDocument()
	}
	return tree
}

func written(tree *etree.Document) []byte {
	text, _ := tree.WriteToBytes() // a buffer never fails
	return text
}

// selectNode follows a decoded node selector, whose prefixes the query binds.
func selectNode(document []byte, selector, query string) (node, error) {
	tree := parse(document)
	if tree.Root() == nil {
		return node{}, errNoNode
	}
	names := namespaces{"": tree.Root().NamespaceURI(), "xml": xmlSpace}
	for _, b := range binding.FindAllStringSubmatch(query, -1) {
		names[b[1]] = b[2]
	}
	at := &tree.Element
	for selector != "" {
		if at != &tree.Element && selector == bindingsStep {
			return node{element: at, bindings: true}, nil
		}
		if at != &tree.Element && attributeStep.MatchString(selector) {
			attribute, err := names.attribute(at, selector[1:])
			return node{element: at, attribute: attribute}, err
		}
		parts := step.FindStringSubmatch(selector)
		if parts == nil {
			return node{}, fmt.Errorf("%q, which is not a step", selector)
		}
		var err error
		if at, err = names.child(at, parts[1], parts[2], parts[3], parts[4]); err != nil {
			return node{}, err
		}
		selector = selector[len(parts[0]):]
	}
	if at == &tree.Element {
		return node{}, errors.New("an empty one")
	}
	return node{element: at}, nil
}

const xmlSpace = "http://www.w3.org/XML/1998/namespace"

// namespaces are those of a selector, by prefix.
type namespaces map[string]string

func (n namespaces) expand(name string) (space, local string, err error) {
	prefix, local, prefixed := strings.Cut(name, ":")
	if !prefixed {
		prefix, local = "", name
	}
	space, bound := n[prefix]
	if !bound {
		return "", "", fmt.Errorf("the prefix %q, which no xmlns() binds", prefix)
	}
	return space, local, nil
}

// child takes one step. position, attribute and quoted are "" where it has no such test.
func (n namespaces) child(parent *etree.Element, name, position, attribute, quoted string) (*etree.Element, error) {
	space, local, err := n.expand(name)
	if _, _, unbound := n.expand(attribute); err != nil || unbound != nil {
		return nil, errors.Join(err, unbound)
	}
	found := slices.DeleteFunc(parent.ChildElements(), func(e *etree.Element) bool {
		return name != "*" && (e.Tag != local || e.NamespaceURI() != space)
	})
	if i, err := strconv.Atoi(position); err == nil {
		if i < 1 || i > len(found) {
			return nil, errNoNode
		}
		found = found[i-1 : i]
	}
	if attribute != "" {
		found = slices.DeleteFunc(found, func(e *etree.Element) bool {
			a, _ := n.attribute(e, attribute)
			return a == nil || a.Value != html.UnescapeString(quoted[1:len(quoted)-1])
		})
	}
	if len(found) != 1 {
		return nil, errNoNode
	}
	return found[0], nil
}

func (n namespaces) attribute(e *etree.Element, name string) (*etree.Attr, error) {
	space, local, err := n.expand(name)
	if err != nil {
		return nil, err
	}
	for i := range e.Attr {
		a := &e.Attr[i]
		switch {
		case a.Key != local || (a.Space == "") != (name == local): // the default namespace is not an attribute's
		case a.Space == "", a.Space == "xml" && space == xmlSpace, a.NamespaceURI() == space:
			return a, nil
		}
	}
	return nil, errNoNode
}

// declaring returns to, which it has given every namespace binding in scope at the node.
func (n node) declaring(to *etree.Element) *etree.Element {
	for e := n.element; e != nil; e = e.Parent() {
		for _, a := range e.Attr {
			declared := func(own etree.Attr) bool { return own.FullKey() == a.FullKey() }
			if (a.Space == "xmlns" || a.FullKey() == "xmlns") && !slices.ContainsFunc(to.Attr, declared) {
				to.CreateAttr(a.FullKey(), a.Value)
			}
		}
	}
	return to
}

// content returns the node as the body of a response (RFC 4825 8.3).
func (n node) content() (mediaType string, body []byte) {
	switch {
	case n.attribute != nil:
		return "application/xcap-att+xml", []byte(`"` + html.EscapeString(n.attribute.Value) + `"`)
	case n.bindings:
		return "application/xcap-ns+xml", written(etree.NewDocumentWithRoot(n.declaring(etree.NewElement(n.element.FullTag()))))
	}
	return "application/xcap-el+xml", written(etree.NewDocumentWithRoot(n.element.Copy()))
}
