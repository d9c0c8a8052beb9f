package refclient

import (
	"strings"
	"testing"

	ut "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/geo"
)

func TestMoveNamesABadPlace(t *testing.T) {
	for cause, to := range map[string]ut.LocationParams{
		"cell":      {Cell: "00101-1"},
		"latitude":  {Position: &geo.Point{Latitude: -91}},
		"longitude": {Position: &geo.Point{Longitude: 181}},
	} {
		if err := checkMove(ut.Params{LocationParams: to}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("a bad %s gives %v", cause, err)
		}
	}
}
