//go:build soak

package testcases_test

import "testing"

func TestSoakRandomHabits(t *testing.T) { passesWithRandomSets(t, 3, 52) }

func TestSoakHabitsHideNoFault(t *testing.T) { catchesWithHabits(t, 1) }
