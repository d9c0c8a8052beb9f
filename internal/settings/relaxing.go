package settings

import (
	"strconv"
	"time"
)

// lenient has the items that decide how strictly a client is judged, and tells
// whether a value lets more pass than the usual one.
var lenient = []struct {
	name   string
	looser func(value, usual string) bool
}{
	{"ss_profile", differs}, {"ue_release", below},
	{"ss_step_timeout", above}, {"ss_silence", below}, {"ss_timer_tolerance", above},
	{"ss_media_in_flight", above}, {"ue_position_tolerance", above}, {"ss_mikey_clock_skew", above},
}

func differs(value, usual string) bool { return value != usual }
func above(value, usual string) bool   { return amount(value) > amount(usual) }
func below(value, usual string) bool   { return amount(value) < amount(usual) }

// amount reads a duration or a number.
func amount(text string) float64 {
	if d, err := time.ParseDuration(text); err == nil {
		return d.Seconds()
	}
	number, _ := strconv.ParseFloat(text, 64)
	return number
}

// Relaxing names those of a result's items that judge a client less strictly
// than the defaults do, as in "ss_profile: core".
func Relaxing(values map[string]string) (items []string) {
	for _, l := range lenient {
		it, value := find(l.name), values[l.name]
		ownDefault := values["ut_driver"] == string(DriverBuiltin) && it.reference != "" && !l.looser(value, it.reference)
		if value != "" && l.looser(value, it.preset) && !ownDefault {
			items = append(items, l.name+": "+value)
		}
	}
	return items
}
