package geo

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
)

// Cell is an E-UTRAN cell global identifier.
type Cell struct {
	MCC, MNC string
	ID       uint32 // 28 bits
}

var cellSyntax = regexp.MustCompile(`^(\d{3})-(\d{2,3})-(\d+)$`)

// ParseCell reads MCC-MNC-ID, with the ID in decimal.
func ParseCell(text string) (Cell, error) {
	if m := cellSyntax.FindStringSubmatch(text); m != nil {
		if id, err := strconv.ParseUint(m[3], 10, 28); err == nil {
			return Cell{m[1], m[2], uint32(id)}, nil
		}
	}
	return Cell{}, errors.New("want MCC-MNC-ID, such as 001-01-257, with a decimal ID of at most 28 bits")
}

func (c Cell) String() string { return fmt.Sprintf("%s-%s-%d", c.MCC, c.MNC, c.ID) }

// PLMN names the cell's network.
func (c Cell) PLMN() string { return c.MCC + "-" + c.MNC }

// ECGIs returns the ways to write the cell in a location report. The schema
// (TS 24.379 F.3.2) has three digits for the MNC, and does not say on which
// side one of two digits is padded.
func (c Cell) ECGIs() []string {
	ecgi := func(mnc string) string { return fmt.Sprintf("%s%s%028b", c.MCC, mnc, c.ID) }
	if len(c.MNC) == 3 {
		return []string{ecgi(c.MNC)}
	}
	return []string{ecgi(c.MNC + "0"), ecgi("0" + c.MNC)}
}
