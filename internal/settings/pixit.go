// Package settings loads and holds every setting of a run, secrets included. A case
// sees only the part that the top-level package pixit has.
package settings

import (
	"fmt"
	"net/netip"
	"time"
)

// PIXIT is the checked value of every item. docs/pixit.md describes them.
// Printing it or encoding it as JSON never shows a secret.
type PIXIT struct {
	// EmptyFiles are the files that set no item.
	EmptyFiles []string
	// DeviceFile is the name of the --device overlay, if there is one.
	DeviceFile string

	DeviceName string // ue_name
	Firmware   string // ue_firmware
	Serial     string // ue_serial
	ServerURI  string // px_MCPTT_Server_A_URI
	PCSCFURI   string // px_MCPTT_PCSCF_A_URI
	ClientID   string // px_MCPTT_Client_A_ID
	PublicID   string // px_MCPTT_User_A_ID
	UserA      string // px_MCPTT_ID_User_A
	UserB      string // px_MCPTT_ID_User_B
	GroupA     string // px_MCPTT_Group_A_ID
	SCSCFURI   string // ss_scscf_uri
	HomeDomain string // ss_home_domain
	IMPI       string // ue_impi
	// Implicit is ss_implicit_identities. Identities gives the whole set.
	Implicit []string
	// Priority holds Resource-Priority r-values, such as "mcpttp.8".
	Priority struct{ Emergency, ImminentPeril, Normal string }

	Listen         netip.AddrPort // ss_listen; port 0 is any free port
	Advertise      string         // ss_advertise: a host, without brackets
	ProtectedPort  uint16         // ss_protected_port; 0 is any free port
	TLSPort        uint16         // ss_tls_port; 0 is any free port
	MediaPorts     PortRange      // ss_media_ports
	GrantedExpires uint32         // ss_granted_expires, in seconds

	Auth         Auth         // ss_auth
	AKAAlgorithm AKAAlgorithm // ue_aka_algorithm
	K            [16]byte     `json:"-"` // ue_k
	OPc          [16]byte     `json:"-"` // ue_opc, or derived from ue_op
	AMF          [2]byte      `json:"-"` // ue_amf
	SQN          uint64       `json:"-"` // ue_sqn
	Password     string       `json:"-"` // ue_password
	Digests      []string     // ss_digest_algorithms
	RESBytes     int          // ue_res_bytes
	Security     Security     // ss_security
	Encrypt      bool         // ss_ipsec_encrypt

	Profile       Profile        // ss_profile
	Release       int            // ue_release
	Reset         Reset          // ue_reset
	StepTimeout   time.Duration  // ss_step_timeout
	Silence       time.Duration  // ss_silence
	ResponseDelay time.Duration  // ss_response_delay
	UserDelay     time.Duration  // ss_user_delay
	BootTimeout   time.Duration  // ue_boot_timeout
	WebListen     netip.AddrPort // ut_web_listen
	UTTimeout     time.Duration  // ut_timeout; 0 is no limit, for a person
	GuardTimeout  time.Duration  // ss_guard_timeout: the limit on a whole case, never 0

	Driver  Driver   // ut_driver
	Command []string // ut_command
	URL     string   `json:"-"` // ut_url, which may hold credentials

	RefFaults      []string  // ref_faults
	RefHabits      []string  // ref_habits
	RefBreakdown   Breakdown // ref_breakdown
	RefBreakdownAt int       // ref_breakdown_at
	RefTransport   Transport // ref_transport
	RefIPsec       string    // ref_ipsec
	RefTLS         TLSStart  // ref_tls
	RefAuthorise   Authorise // ref_authorise

	Services Services
	Location Location
	Calls    Calls
	Floor    Floor
	Link     Link
	Serve    Serve

	SignIn    SignIn
	Documents Documents
	Keys      Keys
	HTTPS     HTTPS
	TLS       TLS

	op        [16]byte
	options   map[string]*bool // the PICS
	labItems  map[string]*string
	origins   map[string]origin
	directory directory
}

// PortRange is the ports from First to Last. The zero value is any free port.
type PortRange struct{ First, Last uint16 }

// Auth is how the registrar authenticates the device.
type Auth string

// The values of ss_auth.
const (
	AuthAKA    Auth = "aka"
	AuthDigest Auth = "digest"
	AuthNone   Auth = "none"
)

// AKAAlgorithm is the set of authentication functions in the device's USIM.
type AKAAlgorithm string

// The values of ue_aka_algorithm.
const (
	Milenage AKAAlgorithm = "milenage"
	XOR      AKAAlgorithm = "xor"
)

// Security is the protection between the device and the P-CSCF.
type Security string

// The values of ss_security.
const (
	SecurityNone Security = "none"
	SecAgree     Security = "sec-agree"
	IPsec        Security = "ipsec"
	SecurityTLS  Security = "tls"
)

// HasProtectedPorts reports whether the mechanism is ipsec-3gpp, with ESP or without.
func (s Security) HasProtectedPorts() bool { return s == SecAgree || s == IPsec }

// TLSStart is how the reference client comes to use TLS.
type TLSStart string

// The values of ref_tls.
const (
	TLSAgreed TLSStart = "agreed"
	TLSFirst  TLSStart = "first"
	TLSOnly   TLSStart = "only"
)

// Profile says which requirements may fail a client.
type Profile string

// The values of ss_profile.
const (
	ProfileTable Profile = "table"
	ProfileCore  Profile = "core"
)

// Reset is how the device is made ready for the next case.
type Reset string

// The values of ue_reset.
const (
	ResetPowerCycle Reset = "power-cycle"
	ResetClear      Reset = "clear"
	ResetNone       Reset = "none"
)

// Driver is how user actions reach the device.
type Driver string

// The values of ut_driver.
const (
	DriverBuiltin Driver = "builtin"
	DriverExec    Driver = "exec"
	DriverHTTP    Driver = "http"
	DriverPrompt  Driver = "prompt"
	DriverWeb     Driver = "web"
	DriverNone    Driver = "none"
)

// Transport is what the reference client sends SIP over.
type Transport string

// The values of ref_transport.
const (
	UDP Transport = "udp"
	TCP Transport = "tcp"
)

// Authorise is how the reference client asks for service authorisation.
type Authorise string

// The values of ref_authorise.
const (
	ByPublish  Authorise = "publish"
	ByRegister Authorise = "register"
)

// Known reports whether name is an item.
func Known(name string) bool { return find(name) != nil }

// Names returns the name of every item.
func Names() []string {
	var names []string
	for it := range allItems {
		names = append(names, it.name)
	}
	return names
}

// Lookup returns the present value of an item's field as text, with secrets
// masked. It is set when the user or the reference profile gave it, or it
// derives from an item that they gave. "Any free port" is not set until the
// field holds the port that was bound.
func (p *PIXIT) Lookup(name string) (value string, set, known bool) {
	it := find(name)
	if it == nil {
		return "", false, false
	}
	value = it.text(p)
	return value, p.origins[name].set && (it.unbound == nil || !it.unbound(p)), true
}

// PICS reports whether the device implements the option name. It is false for
// a name that is not a PICS item.
func (p *PIXIT) PICS(name string) bool {
	it := find(name)
	return it != nil && it.isPICS() && it.text(p) == "true"
}

// Format prints the items as Show does, whatever the verb, so that no secret
// reaches a log.
func (p PIXIT) Format(state fmt.State, _ rune) { fmt.Fprint(state, p.Show()) }

// PCSCF returns the address at which a client on this machine reaches the P-CSCF.
func (p *PIXIT) PCSCF() netip.AddrPort {
	host := p.Listen.Addr()
	if host.IsUnspecified() {
		if advertised, err := netip.ParseAddr(p.Advertise); err == nil {
			host = advertised
		} else {
			host = netip.AddrFrom4([4]byte{127, 0, 0, 1})
		}
	}
	return netip.AddrPortFrom(host, p.Listen.Port())
}
