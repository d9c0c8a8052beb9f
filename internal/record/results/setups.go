package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// CheckComparable refuses to set a device beside the reference client, which
// is what a forgotten --pixit tests. name is what the error calls the setups.
func CheckComparable(old Saved, name string, setups []evidence.Setup) error {
	kind := func(s evidence.Setup) string {
		if s.IsReference() {
			return evidence.ReferenceClient
		}
		return "device"
	}
	if a, b := gather(old.Setups, kind), gather(setups, kind); a == "" || b == "" || a == b {
		return nil
	}
	return fmt.Errorf("%s tests %.200q and %s tests %.200q: a device's results do not go with the reference client's; is --pixit missing?",
		old.Path, gather(old.Setups, evidence.Setup.Name), name, gather(setups, evidence.Setup.Name))
}

// CheckMergeable refuses results that one verdict cannot speak for: those of
// different firmware, or of a device and the reference client.
func CheckMergeable(saved ...Saved) error {
	builds := make([][3]string, len(saved))
	for i, s := range saved {
		builds[i] = [3]string{gather(s.Setups, item("ue_firmware")), gather(s.Setups, item("ue_name")), agents(s.Result)}
	}
	for i, s := range saved {
		for n, earlier := range saved[:i] {
			if err := CheckComparable(earlier, s.Path, s.Setups); err != nil {
				return err
			}
			for at, sign := range []string{"ue_firmware", "ue_name", "User-Agent"} {
				a, b := builds[n][at], builds[i][at]
				if a == "" || b == "" {
					continue
				}
				if a != b {
					return fmt.Errorf("%s has %s %.200q and %s has %.200q: one report is of one firmware; use compare, or give units of one build the same ue_firmware",
						earlier.Path, sign, a, s.Path, b)
				}
				if sign == "ue_firmware" { // units of one build may have names of their own
					break
				}
			}
		}
	}
	return nil
}

// agents is what a result's one device calls itself. A run shares its cases among
// several devices unevenly, and the reference client has no firmware.
func agents(r reports.Result) string {
	if strings.Contains(gather(r.Setups, evidence.Setup.Name), separator) || slices.ContainsFunc(r.Setups, evidence.Setup.IsReference) {
		return ""
	}
	var names []string
	for _, c := range r.Cases {
		names = append(names, c.UserAgent())
	}
	return distinct(names)
}

const separator = " | "

func distinct(values []string) string {
	slices.Sort(values)
	return strings.Join(slices.DeleteFunc(slices.Compact(values), func(v string) bool { return v == "" }), separator)
}

func gather(setups []evidence.Setup, of func(evidence.Setup) string) string {
	values := make([]string, len(setups))
	for i, s := range setups {
		values[i] = of(s)
	}
	return distinct(values)
}

func item(name string) func(evidence.Setup) string {
	return func(s evidence.Setup) string { return s.PIXIT[name] }
}

// differences words each setting that is not the same in two results, under
// the variants that both have. aName and bName say which result is which.
func differences(a, b reports.Result, aName, bName string) (notes []string) {
	differ := func(what, was, is string) {
		if was != is {
			notes = append(notes, fmt.Sprintf("%s differs: %s in %s, %s in %s.", what, cmp.Or(was, "not set"), aName, cmp.Or(is, "not set"), bName))
		}
	}
	var seen []string
	for _, setup := range b.Setups {
		other := func(s evidence.Setup) bool { return s.Variant != setup.Variant }
		as, bs := slices.DeleteFunc(slices.Clone(a.Setups), other), slices.DeleteFunc(slices.Clone(b.Setups), other)
		if len(as) == 0 || slices.Contains(seen, setup.Variant) {
			continue
		}
		seen = append(seen, setup.Variant)
		// Another version has other items, so the lack of one says nothing.
		oneVersion := as[0].Tool == setup.Tool && as[0].Templates.Digest == setup.Templates.Digest
		names := map[string]string{}
		for _, s := range slices.Concat(as, bs) {
			maps.Copy(names, s.PIXIT)
		}
		for _, name := range slices.Sorted(maps.Keys(names)) {
			if was, is := gather(as, item(name)), gather(bs, item(name)); oneVersion || was != "" && is != "" {
				differ(caseKey{name, setup.Variant}.String(), was, is)
			}
		}
	}
	if a.Applicable > 0 && b.Applicable > 0 { // older results do not say
		given := map[bool]string{true: "given", false: "not given"}
		differ("--strict", given[a.Strict], given[b.Strict])
	}
	if was, is := agents(a), agents(b); was != "" && is != "" {
		differ("User-Agent", was, is)
	}
	return notes
}
