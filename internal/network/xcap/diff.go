package xcap

import (
	"net/url"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Diff adds the values of an xcap-diff document for those of a subscription's
// documents that exist, and for the user's documents in its collections (RFC 5875 4.7).
func (s *Store) Diff(user string, resources []string, values compose.Values) {
	values.Set("xcap-root", s.root())
	for _, selector := range Expand(resources, s.selectorsOf(user)) {
		if decoded := unescaped(selector); !strings.Contains(decoded, NodeSeparator) {
			if document, found := s.find(decoded); found {
				values["selector"], values["etag"] = append(values["selector"], selector), append(values["etag"], document.ETag)
			}
		}
	}
}

func unescaped(text string) string {
	decoded, _ := url.PathUnescape(text)
	return decoded
}

// selectorsOf returns the usual selector of each document that a user may read.
func (s *Store) selectorsOf(user string) []string {
	folder := "/users/" + url.PathEscape(user) + "/"
	selectors := []string{
		string(InitialConfiguration) + folder + "mcptt-ue-initial-configuration.xml",
		string(UEConfiguration) + folder + "mcptt-ue-configuration.xml",
		string(UserProfile) + folder + "mcptt-user-profile-1.xml",
		string(ServiceConfiguration) + "/global/service-config.xml",
	}
	for _, id := range s.GroupsOf(user) {
		selectors = append(selectors, string(Group)+"/global/byGroupID/"+url.PathEscape(id))
	}
	return selectors
}

// Expand returns the selectors of a subscription's resources, each once. A
// collection gives way to those of the documents that are in it, spelt as it is.
func Expand(resources, documents []string) (selectors []string) {
	listed := map[string]bool{}
	list := func(selector string) {
		if !listed[selector] {
			listed[selector], selectors = true, append(selectors, selector)
		}
	}
	for _, resource := range resources {
		selector := Relative(resource)
		if selector != "" && !strings.HasSuffix(selector, "/") {
			list(selector)
			continue
		}
		folders := strings.Split(selector, "/")
		folders = folders[:len(folders)-1]
		for _, document := range documents {
			segments := strings.Split(document, "/")
			// A user's folder may have one for each device below it.
			depth := min(len(folders), len(segments)-1)
			if (depth == len(folders) || segments[1] == "users") && slices.EqualFunc(folders[:depth], segments[:depth], sameSegment) {
				list(selector + strings.Join(segments[depth:], "/"))
			}
		}
	}
	return selectors
}

func sameSegment(theirs, ours string) bool {
	theirs, ours = unescaped(theirs), unescaped(ours)
	return theirs == ours || sipuri.Equal(theirs, ours) || sipuri.Equal(strings.TrimPrefix(theirs, "sip:"), ours)
}

// Complete makes an xcap-diff document tell what has changed since the entity
// tags that the subscriber was told, which it brings up to date (RFC 5874 3). It adds
// the elements and attributes that the subscription lists.
func (s *Store) Complete(diff []byte, resources []string, told map[string]string) []byte {
	tree := parse(diff)
	root := tree.Root()
	if root == nil {
		return diff
	}
	for _, document := range root.SelectElements("document") {
		selector, etag := document.SelectAttrValue("sel", ""), document.SelectAttrValue("new-etag", "")
		if previous := told[selector]; previous == etag {
			root.RemoveChild(document)
		} else if previous != "" {
			document.CreateAttr("previous-etag", previous)
		}
		told[selector] = etag
	}
	for _, selector := range Expand(resources, nil) {
		s.describeNode(root, selector, told)
	}
	return written(tree)
}

// describeNode adds the node at a selector, or says that one which was there has gone.
func (s *Store) describeNode(diff *etree.Element, selector string, told map[string]string) {
	path, query, _ := strings.Cut(selector, "?")
	name, within, ofNode := strings.Cut(unescaped(path), NodeSeparator)
	if !ofNode {
		return
	}
	document, found := s.find(name)
	if !found {
		return
	}
	n, err := selectNode(document.Body, within, unescaped(query))
	if n.bindings || err != nil && told[selector] == "" {
		return
	}
	report := diff.CreateElement("element")
	if attributeStep.MatchString(within[strings.LastIndex(within, "/")+1:]) {
		report.Tag = "attribute"
	}
	report.Space, told[selector] = diff.Space, document.ETag
	report.CreateAttr("sel", selector)
	switch {
	case err != nil:
		report.CreateAttr("exists", "false")
		delete(told, selector)
	case n.attribute != nil:
		report.SetText(n.attribute.Value)
	default:
		report.AddChild(n.declaring(n.element.Copy()))
	}
}
