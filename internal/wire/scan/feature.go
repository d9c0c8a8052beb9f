package scan

import (
	"net/url"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// isFeatureTag is the enc-feature-tag rule of RFC 3840 9.
func isFeatureTag(name string) bool {
	switch name {
	case "audio", "automata", "class", "duplex", "data", "control", "mobility", "description", "events", "priority",
		"methods", "schemes", "application", "video", "language", "type", "isfocus", "actor", "text", "extensions":
		return true
	}
	return name[0] == '+'
}

// holdsURNs reports whether the tag's values are percent-encoded URNs.
func holdsURNs(name string) bool { return name == "+g.3gpp.icsi-ref" || name == "+g.3gpp.iari-ref" }

// featureTag adds a field for each value of the tag.
func (v *value) featureTag(p *param) {
	spoil := func(expected string) {
		reference := "RFC 3840 9"
		if holdsURNs(p.name) {
			reference += "; TS 24.229 7.2A.8"
		}
		v.s.add(v.node, p.name, p.value, field.Text, p.span).Broken = true
		v.s.fault(v.name+"/"+p.name, expected, unfold(v.s.at(p.span)), reference, p.span)
	}
	switch {
	case p.name[0] == '+' && (len(p.name) == 1 || !letter.has(p.name[1]) || strings.ContainsAny(p.name[1:], "*_+`~")):
		spoil("a feature tag name: +, a letter, then letters, digits or any of !'.-%")
	case p.hasValue && !p.quoted && holdsURNs(p.name) && strings.Contains(p.value, ":"):
		spoil("a quoted value with each colon written as %3A; the bare URN is the draft form")
	case p.malformed != "" && p.malformed != expectGenValue:
		spoil(p.malformed)
	case !p.hasValue:
		v.s.add(v.node, p.name, "", field.Token, p.span)
	case !p.quoted:
		spoil("a value in double quotes")
	case strings.HasPrefix(p.value, "<"):
		if inner, closed := strings.CutSuffix(p.value[1:], ">"); closed {
			v.s.add(v.node, p.name, inner, field.Text, p.span)
		} else {
			spoil("a string value that ends with >")
		}
	case strings.Count(p.value, ",")+len(v.node.Children) > maxParams:
		spoil(tooManyParams())
	default:
		before := len(v.node.Children)
		for item := range strings.SplitSeq(p.value, ",") {
			text, expected := tagValue(p.name, item)
			if expected != "" {
				v.node.Children = v.node.Children[:before]
				spoil(expected)
				return
			}
			v.s.add(v.node, p.name, text, field.Token, p.span)
		}
	}
}

// tagValue decodes one tag-value, or says what was expected in its place.
func tagValue(name, item string) (text, expected string) {
	bare := strings.TrimPrefix(item, "!")
	switch {
	case strings.EqualFold(item, "TRUE"): // the same as the tag alone
		return "", ""
	case isNumericTagValue(bare):
		return item, ""
	case holdsURNs(name) && strings.Contains(item, ":"):
		return "", "each colon written as %3A; the bare URN is the draft form"
	case !token.spans(bare) || strings.Contains(bare, "!"):
		return "", "tokens, with a comma and no white space between them"
	case holdsURNs(name):
		decoded, err := url.PathUnescape(item)
		if err != nil {
			return "", "two hex digits after each %, such as %3A for a colon"
		}
		return decoded, ""
	default:
		return item, ""
	}
}

func isNumericTagValue(text string) bool {
	text, numeric := strings.CutPrefix(text, "#")
	if !numeric {
		return false
	}
	signed := func(number string) bool {
		return isReal(strings.TrimPrefix(number, "+")) || isReal(strings.TrimPrefix(number, "-"))
	}
	for _, relation := range [...]string{">=", "<=", "="} {
		if number, found := strings.CutPrefix(text, relation); found {
			return signed(number)
		}
	}
	low, high, _ := strings.Cut(text, ":")
	return signed(low) && signed(high)
}

// predicate reads "*" and its feature tags (RFC 3841 10, RFC 6809 6).
func (v *value) predicate() bool {
	if !v.mark('*') {
		return false
	}
	v.node.Value = "*"
	if !v.params() {
		return false
	}
	for _, flag := range v.node.Children {
		if flag.Name != "require" && flag.Name != "explicit" {
			continue
		}
		for _, tag := range v.node.Children {
			if isFeatureTag(tag.Name) {
				v.s.link(tag, flag)
			}
		}
	}
	return true
}
