package recent

import (
	"slices"
	"testing"
)

func TestForgetsWhatWasUsedLongestAgo(t *testing.T) {
	var forgotten []string
	m := New[int, string](3)
	m.Forgotten = func(value string) { forgotten = append(forgotten, value) }
	m.Put(1, "a", 1)
	m.Put(2, "b", 1)
	m.Put(3, "c", 1)
	m.Get(1)
	m.Put(3, "heavier c", 2)
	if m.Get(2) != "" || m.Get(1) != "a" {
		t.Errorf("the entry to go was not the one used longest ago: %q went", forgotten)
	}
	m.Delete(1)
	m.Put(4, "too heavy", 9)
	if m.Get(4) == "" {
		t.Error("the newest entry was dropped")
	}
	m.ForgetAll()
	if want := []string{"b", "heavier c", "too heavy"}; !slices.Equal(forgotten, want) {
		t.Errorf("forgot %q, want %q", forgotten, want)
	}
}
