package refclient

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/spelling"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// AllHabits stands for every habit in ref_habits.
const AllHabits = "all"

type habitName string

// habit is a legal freedom that a procedure takes where [Client.does] says so.
// Any set of habits makes a correct client, and none hides a fault.
type habit struct{ does, source string }

// Habit is a legal freedom that ref_habits can turn on.
type Habit struct {
	Name   string
	Does   string
	Source string // the clause that leaves the freedom, and any stack that takes it
}

// Habits lists every habit, by name.
func Habits() []Habit {
	var all []Habit
	for name, h := range join(procedures()...).habits {
		all = append(all, Habit{string(name), h.does, h.source})
	}
	slices.SortFunc(all, func(a, b Habit) int { return strings.Compare(a.Name, b.Name) })
	return all
}

// CheckNames reports each name in ref_faults and ref_habits that the client
// does not know, with the nearest that it does.
func CheckNames(p *settings.PIXIT) error {
	faults, habits := []string{}, []string{AllHabits}
	for _, fault := range Faults() {
		faults = append(faults, fault.Name)
	}
	for _, h := range Habits() {
		habits = append(habits, h.Name)
	}
	return errors.Join(unknownNames("fault", p.RefFaults, faults), unknownNames("habit", p.RefHabits, habits))
}

func unknownNames(kind string, names, known []string) error {
	var errs []error
	for _, name := range names {
		if !slices.Contains(known, name) {
			nearest, _ := spelling.Nearest(name, known)
			errs = append(errs, fmt.Errorf("ref_%[1]ss: unknown %[1]s %q; did you mean %q?", kind, name, nearest))
		}
	}
	return errors.Join(errs...)
}

func (c *Client) does(name habitName) bool {
	return slices.Contains(c.pixit.RefHabits, string(name)) || slices.Contains(c.pixit.RefHabits, AllHabits)
}
