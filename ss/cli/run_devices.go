package cli

import (
	"cmp"
	"errors"
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// device is one device's PIXIT under each variant.
type device struct {
	file     string
	variants []run.Variant
}

// loadDevices returns at least one device, with at least one variant. Later
// sources win: --pixit, --device, --variant, --set.
func (f *runFlags) loadDevices() ([]device, error) {
	if err := errors.Join(distinctNames("--variant", f.variants), distinctNames("--device", f.devices)); err != nil {
		return nil, err
	}
	var devices []device
	for _, file := range orNone(f.devices) {
		d := device{file: file}
		for _, variant := range orNone(f.variants) {
			overlays := slices.DeleteFunc([]string{file, variant}, func(name string) bool { return name == "" })
			p, err := f.pixit.load(true, overlays...)
			if err != nil {
				return nil, err
			}
			if err := refclient.CheckNames(p); err != nil {
				return nil, err
			}
			_, p.DeviceFile = filepath.Split(file)
			d.variants = append(d.variants, run.Variant{Name: overlayName(variant), PIXIT: p})
		}
		devices = append(devices, d)
	}
	return devices, nil
}

func orNone(files []string) []string {
	if len(files) == 0 {
		return []string{""}
	}
	return files
}

func overlayName(file string) string {
	_, name := filepath.Split(file)
	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}

func distinctNames(flag string, files []string) error {
	for i, file := range files {
		if file == "" {
			return fmt.Errorf("%s is empty; name a PIXIT file", flag)
		}
		for _, earlier := range files[:i] {
			if overlayName(earlier) == overlayName(file) {
				return fmt.Errorf("%s %s and %s would both be called %q in results: rename one", flag, earlier, file, overlayName(file))
			}
		}
	}
	return nil
}

func (d device) has(holds func(*settings.PIXIT) bool) bool {
	return slices.ContainsFunc(d.variants, func(v run.Variant) bool { return holds(v.PIXIT) })
}

// countApplicable counts the cases that apply to any of the devices.
func countApplicable(cases []ss.TestCase, devices []device) (count int) {
	for _, c := range cases {
		if slices.ContainsFunc(devices, func(d device) bool { return d.takes(c) }) {
			count++
		}
	}
	return count
}

func (d device) takes(c ss.TestCase) bool {
	return d.has(func(p *settings.PIXIT) bool {
		applies, _ := run.Case(c).Applies(p)
		return applies
	})
}

// readBaseline refuses, before anything runs, one that the devices cannot be compared with.
func readBaseline(path string, devices []device, set *templates.Set) (results.Saved, error) {
	baseline, err := results.Read(path)
	if err != nil {
		return baseline, err
	}
	var setups []evidence.Setup
	for _, d := range devices {
		for _, v := range d.variants {
			setups = append(setups, evidence.NewSetup(v.PIXIT, set))
		}
	}
	return baseline, results.CheckComparable(baseline, "this run", setups)
}

// checkTogether says why devices cannot be tested at the same time, if they cannot.
func checkTogether(devices []device) error {
	for i, d := range devices {
		if d.has(func(p *settings.PIXIT) bool { return p.Driver == settings.DriverPrompt }) {
			return fmt.Errorf("%s has ut_driver: prompt, and one terminal cannot ask about two devices at once: add --jobs 1", d.file)
		}
		for _, earlier := range devices[:i] {
			clash := func(share func(p, q *settings.PIXIT) bool) bool {
				return d.has(func(p *settings.PIXIT) bool { return earlier.has(func(q *settings.PIXIT) bool { return share(p, q) }) })
			}
			switch {
			case clash(sharePage):
				return fmt.Errorf("%s and %s share ut_web_listen: give each its own, or port 0, or add --jobs 1", earlier.file, d.file)
			case clash(shareMediaPorts) && d.file == earlier.file:
				return errors.New("--jobs above 1 needs free ports, but ss_media_ports names a range")
			case clash(shareMediaPorts):
				return fmt.Errorf("the ss_media_ports of %s and %s overlap: give each its own range, or add --jobs 1", earlier.file, d.file)
			case clash(sharePorts):
				if d.file == earlier.file {
					return errors.New("--jobs above 1 needs free ports, but ss_listen, ss_protected_port or ss_tls_port names one")
				}
				return fmt.Errorf("%s and %s share a port: give each its own ss_listen and ss_protected_port or ss_tls_port, or add --jobs 1", earlier.file, d.file)
			}
		}
	}
	return nil
}

func sharePorts(p, q *settings.PIXIT) bool {
	ports := func(p *settings.PIXIT) []uint16 {
		switch p.Security {
		case settings.SecurityNone:
			return []uint16{p.Listen.Port()}
		case settings.SecurityTLS:
			return []uint16{p.Listen.Port(), p.TLSPort}
		}
		return []uint16{p.Listen.Port(), p.ProtectedPort}
	}
	return shareHost(p.Listen, q.Listen) &&
		slices.ContainsFunc(ports(p), func(port uint16) bool { return port != 0 && slices.Contains(ports(q), port) })
}

func shareMediaPorts(p, q *settings.PIXIT) bool {
	a, b := p.MediaPorts, q.MediaPorts
	return shareHost(p.Listen, q.Listen) && a.First != 0 && b.First != 0 && a.First <= b.Last && b.First <= a.Last
}

func sharePage(p, q *settings.PIXIT) bool {
	a, b := p.WebListen, q.WebListen
	return p.Driver == settings.DriverWeb && q.Driver == settings.DriverWeb && shareHost(a, b) && a.Port() != 0 && a.Port() == b.Port()
}

func shareHost(a, b netip.AddrPort) bool {
	return a.Addr() == b.Addr() || a.Addr().IsUnspecified() || b.Addr().IsUnspecified()
}

// deal returns the device of each case: of those that it applies to, the one
// with the fewest so far.
func deal(cases []ss.TestCase, devices []device) []int {
	owners, load := make([]int, len(cases)), make([]int, len(devices))
	for i, c := range cases {
		best := -1
		for n, d := range devices {
			if d.takes(c) && (best < 0 || load[n] < load[best]) {
				best = n
			}
		}
		if best >= 0 {
			owners[i] = best
			load[best]++
		}
	}
	return owners
}
