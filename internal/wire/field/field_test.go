package field

import (
	"slices"
	"testing"
)

func TestEquality(t *testing.T) {
	for _, c := range []struct {
		kind Kind
		a, b string
		want bool
	}{
		{Text, "a", "A", false},
		{Token, "Auto", "AUTO", true},
		{URI, "sip:a@EXAMPLE.test", "sip:%61@example.test", true},
		{URI, "sip:a@example.test", "sip:A@example.test", false},
		{Boolean, "1", "true", true},
		{Boolean, "0", "true", false},
		{Boolean, "TRUE", "true", false},
		{Number, "070", "70", true},
		{Number, "x", "y", false},
	} {
		if c.kind.Equal(c.a, c.b) != c.want || c.kind.Equal(c.b, c.a) != c.want {
			t.Errorf("kind %d: %q and %q: want equal to be %t", c.kind, c.a, c.b, c.want)
		}
	}
}

func TestSelection(t *testing.T) {
	root := &Node{}
	root.Add("Via", "one", Token, Span{}).Add("branch", "b1", Text, Span{})
	root.Add("via", "two", Token, Span{}).Add("branch", "b2", Text, Span{})
	root.Add("element", "xml", Text, Span{}).Exact = true
	root.Add("Via", "two", Token, Span{}).Broken = true
	for path, want := range map[string][]string{
		"VIA/branch":         {"b1", "b2"},
		"Via[2]/branch":      {"b2"},
		"Via[4]":             nil,
		"Via[=TWO]":          {"two"},
		"Via[branch=b1]":     {"one"},
		"Via[branch=a/b]":    nil,
		"element":            {"xml"},
		"Element":            nil,
		"Via/branch/nothing": nil,
	} {
		if got := root.Texts(path); !slices.Equal(got, want) || root.Has(path) != (want != nil) {
			t.Errorf("%s selects %q, want %q", path, got, want)
		}
	}
}

func TestBadPaths(t *testing.T) {
	for _, path := range []string{"", "a/", "a//b", "a[0]", "a[1", "a[x]", "a[1]b", "a b"} {
		if _, err := ParsePath(path); err == nil {
			t.Errorf("%q is taken for a path", path)
		}
	}
}
