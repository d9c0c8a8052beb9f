package templates

import (
	"slices"
	"strings"
)

// targetItems name whom a case has the user call. A row gets them as values of the simulator.
var targetItems = []string{"px_MCPTT_Group_A_ID", "px_MCPTT_Group_B_ID", "px_MCPTT_ID_User_B"}

// suspects names the PIXIT items behind a row's finding that its text leaves out.
// If one of them is wrong, the client may be right.
func (j *judge) suspects(w *row, said string) string {
	var items []string
	for _, item := range slices.Concat(j.itemsOf(w.test), j.itemsDeciding(w.when)) {
		if !strings.Contains(said, item) && !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	if items == nil {
		return ""
	}
	return " (PIXIT: " + strings.Join(items, ", ") + ")"
}

func (j *judge) itemsOf(t *test) (items []string) {
	for _, o := range append([]operand{t.of}, t.operands...) {
		switch values, from, _ := j.resolve(&o); {
		case from == nil || from.message != "":
		case from.item:
			items = append(items, from.name)
		case from.name == "pcscf":
			items = append(items, "px_MCPTT_PCSCF_A_URI")
		default:
			for _, name := range targetItems {
				if value, known := j.item(name); known && slices.Contains(values, value) {
					items = append(items, name)
				}
			}
		}
	}
	return items
}

// itemsDeciding returns the items that a condition reads, but for those of its
// alternatives that do not hold.
func (j *judge) itemsDeciding(e *expr) (items []string) {
	switch {
	case e == nil:
	case e.kind == exprTest:
		return j.itemsOf(e.test)
	case e.kind == exprName:
		return j.itemsDeciding(j.table.conditions[e.slot].expr)
	default:
		for _, term := range e.terms {
			if j.holds(term).truth == j.holds(e).truth || e.kind == exprNot {
				items = append(items, j.itemsDeciding(term)...)
			}
		}
	}
	return items
}
