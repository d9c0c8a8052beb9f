package settings_test

import (
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func TestLocationSlips(t *testing.T) {
	for set, want := range map[string]string{
		"ss_cell_b=001-01-1":                  "two cells of one PLMN",
		"ss_cell_a=262-01-7":                  "two cells of one PLMN",
		"ss_cell_c=001-01-9":                  "another PLMN",
		"ss_cell_a=0010100000001":             "MCC-MNC-ID",
		"ss_location_interval=1500ms":         "whole number of seconds",
		"ss_mbms_tmgi=A1":                     "6 hex digits",
		"ss_mbms_general_purpose=239.1.1.1:0": "a port",
	} {
		if _, err := settings.Load(settings.Sources{Sets: []string{set}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want an error with %q", set, err, want)
		}
	}
}
