//go:build soak

package testcases_test

import "testing"

func TestSoakBreakdowns(t *testing.T) {
	for _, way := range []string{"die", "hang", "deaf"} {
		t.Run(way, func(t *testing.T) { sweep(t, 48, nil, way) })
	}
}
