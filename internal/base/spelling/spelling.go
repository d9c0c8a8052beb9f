// Package spelling finds the name that somebody probably meant.
package spelling

import (
	"math"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that is most like the typed one, whatever its
// case, and the number of edits between them. Of two that are as near, it
// prefers one that only adds to what was typed.
func Nearest(typed string, known []string) (nearest string, edits int) {
	typed, edits = strings.ToLower(typed), math.MaxInt
	for _, name := range known {
		lower := strings.ToLower(name)
		if d := levenshtein.ComputeDistance(typed, lower); d < edits || d == edits && strings.HasPrefix(lower, typed) {
			nearest, edits = name, d
		}
	}
	return nearest, edits
}
