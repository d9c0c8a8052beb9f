// Package pixit holds the settings that a case reads: what the tester must know
// about a device (PIXIT) and which options the device implements (PICS).
// docs/pixit.md describes the items.
package pixit

import (
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// PIXIT is a case's copy of the settings. It holds no secret, and changing it
// changes nothing in the simulator.
type PIXIT struct {
	// Items reads any item by its name, a lab's own too.
	Items

	UserA        string // px_MCPTT_ID_User_A
	UserB        string // px_MCPTT_ID_User_B
	GroupA       string // px_MCPTT_Group_A_ID
	GroupB       string // px_MCPTT_Group_B_ID
	Organisation string // ss_organisation
	// EmergencyPriority is the r-value that the network serves, such as "mcpttp.8".
	EmergencyPriority string

	StepTimeout      time.Duration // ss_step_timeout
	Silence          time.Duration // ss_silence
	BootTimeout      time.Duration // ue_boot_timeout
	SettleTime       time.Duration // ue_settle_time
	ShortExpires     time.Duration // ss_short_expires
	KeyTime          time.Duration // ue_key_time
	LocationInterval time.Duration // ss_location_interval

	TMGI        string // ss_mbms_tmgi
	ServiceArea uint16 // ss_mbms_service_area

	HasDriver             bool // ut_driver is not none
	ReferenceClient       bool // ut_driver is builtin
	FetchesConfiguration  bool // pc_configuration
	FetchesGroupDocuments bool // pc_group_documents
	// UsesKeys is true when an option needs the user's keys, and UsesGMK when one needs a group's.
	UsesKeys, UsesGMK bool
}

// Items reads items by name.
type Items interface {
	// Lookup returns an item's value as text, with secrets masked. It is set
	// unless it is only a default, and known if there is such an item.
	Lookup(name string) (value string, set, known bool)
	// PICS reports whether the device implements the option name. It is false for
	// a name that is not a PICS item.
	PICS(name string) bool
}

// Sources are the places that items come from, as on the command line. A later
// one wins, and Sets come after Files. With no file, the device is the reference client.
type Sources struct {
	// Files are the paths of YAML files.
	Files []string
	// Sets are NAME=VALUE pairs.
	Sets []string
}

// Declare adds an item of a lab's own, and returns its name. A pc_ item is a PICS
// option whose preset is true or false, and a px_ item is text. Like flag.String,
// it is for a package's variables, and panics at a name that is bad or taken.
func Declare(name, preset, help string) string { return settings.Declare(name, preset, help) }
