// Package testcases lists the test cases, and has the procedures that a lab's
// own cases can use.
//
// The cases are in a folder for each area. A case's file is named for its ID:
// invite.emergency-alert is in callcontrol/invite_emergency_alert.go, and 6.1.1.2
// in groupcall/tc_6_1_1_2.go. To add a case, write its file and name it in the
// area's cases.go. The procedures that areas share are in internal/procedure.
package testcases

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/ss"
	"github.com/mcptt-ss/mcptt-ss/testcases/affiliation"
	"github.com/mcptt-ss/mcptt-ss/testcases/alert"
	"github.com/mcptt-ss/mcptt-ss/testcases/callcontrol"
	"github.com/mcptt-ss/mcptt-ss/testcases/floor"
	"github.com/mcptt-ss/mcptt-ss/testcases/groupcall"
	"github.com/mcptt-ss/mcptt-ss/testcases/location"
	"github.com/mcptt-ss/mcptt-ss/testcases/mbms"
	"github.com/mcptt-ss/mcptt-ss/testcases/preestablished"
	"github.com/mcptt-ss/mcptt-ss/testcases/privatecall"
	"github.com/mcptt-ss/mcptt-ss/testcases/registration"
	"github.com/mcptt-ss/mcptt-ss/testcases/settings"
	"github.com/mcptt-ss/mcptt-ss/testcases/signin"
)

// All returns every case: the named families, and then the cases modelled on
// TS 36.579-2 in the order of their numbers.
func All() []ss.TestCase {
	all := slices.Concat(
		registration.Cases(), signin.Cases(), settings.Cases(), affiliation.Cases(), alert.Cases(),
		callcontrol.Cases(), groupcall.Cases(), privatecall.Cases(), preestablished.Cases(),
		floor.Cases(), location.Cases(), mbms.Cases(),
	)
	slices.SortStableFunc(all, func(a, b ss.TestCase) int { return slices.Compare(place(a.ID()), place(b.ID())) })
	return all
}

// namedOrder orders the named cases by family, the part of an ID before the dot,
// or by whole ID. A family keeps the order of its area's list, and one that is
// not here follows those that are.
var namedOrder = []string{
	"register", "invite", "message", "settings", "affiliation", "alert", "location", "mbms",
	"incoming", "call", "body", "floor", "call.cancel", "signin", "config",
}

// place is the key by which All sorts a case.
func place(id string) []int {
	parts := strings.Split(id, ".")
	for _, name := range []string{id, parts[0]} {
		if i := slices.Index(namedOrder, name); i >= 0 {
			return []int{i}
		}
	}
	key := []int{len(namedOrder)}
	for _, part := range parts {
		number, err := strconv.Atoi(part)
		if err != nil {
			break
		}
		key = append(key, number)
	}
	return key
}
