package settings

import (
	"cmp"
	"encoding/base64"
	"errors"
	"net/url"
	"strings"
	"time"
)

// Keys holds the items about key management, and what the keys protect.
type Keys struct {
	KMS        bool // pc_key_management
	CSK        bool // pc_csk
	GMK        bool // pc_group_keys
	PCK        bool // pc_private_call_keys
	Encryption bool // pc_xml_encryption
	Signatures bool // pc_xml_signatures
	Speech     bool // pc_srtp
	Floor      bool // pc_srtcp

	URI       string        // ss_kms_uri; see KMSURI
	Secret    string        `json:"-"` // ss_kms_secret
	Period    uint32        // ss_key_period, in seconds
	Offset    uint32        // ss_key_offset, in seconds
	UID       UIDForm       // ss_mikey_uid
	Route     KMSRoute      // ss_kms_route
	Server    string        // ss_csk_identity
	ClockSkew time.Duration // ss_mikey_clock_skew
	Time      time.Duration // ue_key_time

	Wrap    KeyWrap  // ss_kms_key_wrap
	TrK     [32]byte `json:"-"` // ss_kms_transport_key
	TrKName string   // ss_kms_transport_key_id
}

// KeyWrap is how the KMS sends a user's keys.
type KeyWrap string

// The values of ss_kms_key_wrap.
const (
	NoKeyWrap      KeyWrap = "none"
	PaddedKeyWrap  KeyWrap = "padded"
	DerivedKeyWrap KeyWrap = "derived"
)

// UIDForm is how a UID becomes the identifier of ECCSI and SAKKE.
type UIDForm string

// The values of ss_mikey_uid.
const (
	UIDOctets UIDForm = "octets"
	UIDBase64 UIDForm = "base64"
)

// KMSRoute is the way by which a client that has an HTTP proxy reaches the KMS.
type KMSRoute string

// The values of ss_kms_route.
const (
	KMSByProxy KMSRoute = "proxy"
	KMSDirect  KMSRoute = "direct"
)

// UsesCSK reports whether a layer that needs the client-server key is on.
func (k Keys) UsesCSK() bool { return k.CSK || k.Encryption || k.Signatures || k.Floor }

// UsesGMK reports whether a layer that needs group keys is on.
func (k Keys) UsesGMK() bool { return k.GMK || k.Speech }

// UsesPCK reports whether a layer that needs private call keys is on.
func (k Keys) UsesPCK() bool { return k.PCK || k.Speech }

// Used reports whether any layer that needs the KMS is on.
func (k Keys) Used() bool { return k.KMS || k.UsesCSK() || k.UsesGMK() || k.UsesPCK() }

// KMSURI returns the URI by which the KMS names itself.
func (p *PIXIT) KMSURI() string { return cmp.Or(p.Keys.URI, p.HTTPS.Origin()) }

func parseKMSURI(s string) (string, error) {
	if !strings.Contains(s, "://") {
		return parseDomain(s)
	}
	if u, err := url.Parse(s); err != nil || !strings.HasPrefix(s, "https://") || u.Host == "" {
		return "", errors.New("want a name, or a URL such as https://kms.example.test:8443")
	}
	return s, nil
}

// checkKeys checks the rules that span keyItems.
func (l *loader) checkKeys() {
	k := l.pixit.Keys
	if id, err := base64.StdEncoding.DecodeString(k.TrKName); k.Wrap == DerivedKeyWrap && (err != nil || len(id) != 4) {
		l.conflict("want the base64 of a 32-bit ID, such as AAAAAQ==, since ss_kms_key_wrap is derived", "ss_kms_transport_key_id")
	}
}

var keyItems = topic{"Keys and protection", []item{
	layer("pc_key_management", "The client gets the KMS's certificate and its user's keys over HTTPS.",
		func(p *PIXIT) *bool { return &p.Keys.KMS }),
	layer("pc_csk", "The client uploads a client-server key (CSK) when it asks for service authorisation.",
		func(p *PIXIT) *bool { return &p.Keys.CSK }),
	layer("pc_group_keys", "The client subscribes to its groups' keys (GMK).",
		func(p *PIXIT) *bool { return &p.Keys.GMK }),
	layer("pc_private_call_keys", "The offer of a private call carries a key (PCK), whichever side calls.",
		func(p *PIXIT) *bool { return &p.Keys.PCK }),
	layer("pc_xml_encryption", "Sensitive values in XML bodies are encrypted under the CSK, both ways. It implies pc_csk.",
		func(p *PIXIT) *bool { return &p.Keys.Encryption }),
	layer("pc_xml_signatures", "XML bodies are signed under the CSK, both ways. It implies pc_csk.",
		func(p *PIXIT) *bool { return &p.Keys.Signatures }),
	layer("pc_srtp", "Speech is SRTP under the GMK or the PCK. It implies pc_group_keys and pc_private_call_keys.",
		func(p *PIXIT) *bool { return &p.Keys.Speech }),
	layer("pc_srtcp", "Floor control is SRTCP under the CSK. It implies pc_csk.",
		func(p *PIXIT) *bool { return &p.Keys.Floor }),
	option("pc_MCPTT_CSKDownload", "The client takes a new CSK from the server in a MESSAGE."),
	{
		name: "ss_kms_uri", example: "kms.mcptt.example.test",
		help: "The KMS's URI in its certificate and in every UID: a name, which need not resolve, or an https URL. " +
			"Without it, that is the URL that the initial UE configuration gives for the KMS.",
		value: text(func(p *PIXIT) *string { return &p.Keys.URI }, parseKMSURI),
	}, {
		name: "ss_kms_secret", preset: "kms-test-secret", secret: true,
		help:  "The text from which the KMS's master secrets are derived. While it is the same, a device's stored keys stay good.",
		value: text(func(p *PIXIT) *string { return &p.Keys.Secret }, verbatim),
	}, {
		name: "ss_key_period", preset: "2592000",
		help:  "How many seconds a user's keys last.",
		value: number(func(p *PIXIT) *uint32 { return &p.Keys.Period }, 1, 1<<32-1),
	}, {
		name: "ss_key_offset", preset: "0",
		help:  "How many seconds after the start of 1900 the first key period begins.",
		value: number(func(p *PIXIT) *uint32 { return &p.Keys.Offset }, 0, 1<<31-1),
	}, {
		name: "ss_mikey_uid", preset: "octets",
		help:  "Whether ECCSI and SAKKE take a UID as its 32 octets or as its base64 text. TS 33.180 leaves that open.",
		value: oneOf(func(p *PIXIT) *UIDForm { return &p.Keys.UID }, UIDOctets, UIDBase64),
	}, {
		name: "ss_kms_route", preset: "proxy",
		help:  "Under pc_http_proxy, whether KMS requests are expected at the proxy, or may come directly as TS 33.180 allows.",
		value: oneOf(func(p *PIXIT) *KMSRoute { return &p.Keys.Route }, KMSByProxy, KMSDirect),
	}, {
		name: "ss_kms_key_wrap", preset: "none",
		help: "With padded, a user's keys are wrapped under ss_kms_transport_key by RFC 3394, and padded as the official test suite does. " +
			"With derived, the wrapping key is derived from it for each user, and the signing key is padded too.",
		value: oneOf(func(p *PIXIT) *KeyWrap { return &p.Keys.Wrap }, NoKeyWrap, PaddedKeyWrap, DerivedKeyWrap),
	}, {
		name: "ss_kms_transport_key", preset: "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f", secret: true,
		help:  "The transport key (TrK) that the device has, in hexadecimal.",
		value: hexBytes(32, func(p *PIXIT, key []byte) { p.Keys.TrK = [32]byte(key) }),
	}, {
		name: "ss_kms_transport_key_id", preset: "trk-1",
		help:  "The name by which the device knows that key. With derived it is the key's 32-bit ID in base64, by default AAAAAQ==.",
		value: text(func(p *PIXIT) *string { return &p.Keys.TrKName }, verbatim),
		derive: func(p *PIXIT) string {
			if p.Keys.TrKName = "trk-1"; p.Keys.Wrap == DerivedKeyWrap {
				p.Keys.TrKName = "AAAAAQ=="
			}
			return "ss_kms_key_wrap"
		},
	}, {
		name: "ue_key_time", preset: "30s",
		help:  "How much longer than ue_boot_timeout the client may take to ask for service authorisation when it has keys to get and check.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Keys.Time }),
	}, {
		name: "ss_csk_identity", preset: "px_MCPTT_Server_A_URI", example: "sip:mcptt@mcptt.example.test",
		help:  "The identity to which the client encrypts its CSK, and which signs one that is downloaded.",
		value: text(func(p *PIXIT) *string { return &p.Keys.Server }, parseURI),
		derive: func(p *PIXIT) string {
			p.Keys.Server = p.ServerURI
			return "px_MCPTT_Server_A_URI"
		},
	}, {
		name: "ss_mikey_clock_skew", preset: "5m0s",
		help:  "How far the time in a client's MIKEY message may be from the simulator's without a warning.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.Keys.ClockSkew }),
	},
}}
