// Package evidence holds the parts of a result that let a reader check its
// verdicts: how the run was set up, what became of each row of each table, and
// the messages without their secrets.
package evidence

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const module = "github.com/mcptt-ss/mcptt-ss"

// Setup says what was tested, and with what.
type Setup struct {
	Device    string    `json:"device"`
	Variant   string    `json:"variant,omitempty"`
	Tool      string    `json:"tool"`
	Templates Templates `json:"templates"`
	// PIXIT holds the items that have a value, PICS included.
	PIXIT map[string]string `json:"pixit"`
}

// ReferenceClient is its only name, whatever ue_name says.
const ReferenceClient = "built-in reference client"

// IsReference reports whether the reference client was tested, and no device.
func (s Setup) IsReference() bool { return s.PIXIT["ut_driver"] == string(settings.DriverBuiltin) }

// Name is what reports call the device. An older result may have the reference client under a device's name.
func (s Setup) Name() string {
	if s.IsReference() && !strings.HasPrefix(s.Device, ReferenceClient) {
		return ReferenceClient
	}
	return s.Device
}

// Relaxed names the settings that judge less strictly than the defaults.
func (s Setup) Relaxed() []string { return settings.Relaxing(s.PIXIT) }

// Templates identifies a set of templates.
type Templates struct {
	Digest string `json:"digest"`
	// Changed lists the IDs that a lab's folder added or altered.
	Changed []string `json:"changed,omitempty"`
}

// NewSetup describes a run. It holds no secret.
func NewSetup(p *settings.PIXIT, set *templates.Set) Setup {
	s := Setup{Device: cmp.Or(p.DeviceName, strings.TrimSuffix(p.DeviceFile, filepath.Ext(p.DeviceFile)), p.PublicID), Tool: Version(), PIXIT: map[string]string{}}
	if p.Driver == settings.DriverBuiltin {
		if s.Device = ReferenceClient; p.DeviceFile != "" {
			s.Device += " (" + p.DeviceFile + ")"
		}
	}
	for _, name := range settings.Names() {
		if value, _, _ := p.Lookup(name); value != "" {
			s.PIXIT[name] = value
		}
	}
	if len(p.Command) > 1 { // a driver's arguments may hold its credentials
		s.PIXIT["ut_command"] = "[" + p.Command[0] + ", (arguments not shown)]"
	}
	sum := sha256.New()
	for _, id := range set.IDs() {
		source, changed := set.Source(id)
		fmt.Fprintf(sum, "%d\n%s", len(source), source)
		if changed {
			s.Templates.Changed = append(s.Templates.Changed, id)
		}
	}
	s.Templates.Digest = fmt.Sprintf("sha256:%x", sum.Sum(nil))
	return s
}

// Version is the version of mcptt-ss in this binary. A lab's own binary is named too.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "(devel)"
	}
	for _, dependency := range info.Deps {
		if dependency.Path == module {
			used := cmp.Or(dependency.Replace, dependency)
			return strings.TrimSpace(cmp.Or(used.Version, "(devel)") + " in " + info.Main.Path + " " + info.Main.Version)
		}
	}
	return cmp.Or(info.Main.Version, "(devel)")
}

// Shard says which share of a selection a run took.
type Shard struct {
	// Index counts from 1.
	Index int `json:"index"`
	Count int `json:"count"`
	// Selected lists the IDs of the cases of all shards, in order.
	Selected []string `json:"selected"`
}

// ShardOf returns the shard that takes the selected case at an index. Cases are
// dealt in turn, which spreads a family of slow ones.
func ShardOf(index, count int) int { return index%max(count, 1) + 1 }
