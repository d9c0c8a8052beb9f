package testcases_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

// passesWith runs the whole suite, and wants no finding from the run or from check.
func passesWith(t *testing.T, habits string) {
	t.Logf("mcptt-ss run --set ref_habits=%s", habits) // shown if the test fails
	run := clitest.Run(t, "--jobs", "6", "--strict", "--set", "ref_habits="+habits)
	if run.Status != 0 {
		t.Errorf("exit status %d:\n%s", run.Status, run.Output)
	}
	for _, c := range run.Cases {
		for _, f := range c.Findings {
			t.Errorf("%s: %s at %s: expected %s, got %s", c.ID, f.Severity, f.Path, f.Expected, f.Got)
		}
	}
	agree(t, run)
}

// passesWithRandomSets tries a set of habits for each seed from first to last.
func passesWithRandomSets(t *testing.T, first, last uint64) {
	for seed := first; seed <= last; seed++ {
		dice := rand.New(rand.NewPCG(seed, 0))
		share := 0.2 + 0.6*dice.Float64()
		var names []string
		for _, habit := range refclient.Habits() {
			if dice.Float64() < share {
				names = append(names, habit.Name)
			}
		}
		t.Run(fmt.Sprint("seed-", seed), func(t *testing.T) { passesWith(t, strings.Join(names, ",")) })
	}
}

func TestNoHabitFailsACase(t *testing.T) {
	t.Parallel()
	t.Run(refclient.AllHabits, func(t *testing.T) { passesWith(t, refclient.AllHabits) })
	passesWithRandomSets(t, 1, 2)
}

// catchesWithHabits wants every nth catch to hold when all habits are on.
func catchesWithHabits(t *testing.T, n int) {
	var catches []catch
	var names []string
	for i, c := range allCatches() {
		if i%n == 0 {
			c.set = append([]string{"ref_habits=" + refclient.AllHabits}, c.set...)
			catches, names = append(catches, c), append(names, c.id+"/"+c.fault)
		}
	}
	eachAtOnce(t, 12, names, func(t *testing.T, i int) { catches[i].check(t) })
	t.Logf("%d runs", len(catches))
}

func TestHabitsHideNoFault(t *testing.T) {
	t.Parallel()
	catchesWithHabits(t, 4)
}

func TestHabitsManualIsCurrent(t *testing.T) {
	table := "\n| Habit | What the client does | Source |\n|---|---|---|\n"
	for _, habit := range refclient.Habits() {
		table += fmt.Sprintf("| `%s` | %s | %s |\n", habit.Name, habit.Does, habit.Source)
	}
	manualtest.Current(t, "../docs/habits.md", table)
}
