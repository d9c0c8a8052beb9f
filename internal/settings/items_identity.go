package settings

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

var identityItems = topic{"Identities", []item{
	{
		name: "px_MCPTT_Server_A_URI", preset: "sip:mcptt-orig-part@mcptt.example.test", essential: true,
		help:  "The participating MCPTT function, to which the client addresses its requests.",
		value: text(func(p *PIXIT) *string { return &p.ServerURI }, parseURI),
	}, {
		name: "px_MCPTT_Client_A_ID", preset: "sip:ue-a@ims.example.test", essential: true,
		help:  "The URI that the client puts in From.",
		value: text(func(p *PIXIT) *string { return &p.ClientID }, parseURI),
	}, {
		name: "px_MCPTT_User_A_ID", preset: "sip:ue-a@ims.example.test", essential: true,
		help:  "The public user identity that the client registers.",
		value: text(func(p *PIXIT) *string { return &p.PublicID }, parseURI),
	}, {
		name: "ss_implicit_identities", example: `["sip:+15550177@ims.example.test", "tel:+15550177"]`,
		help: "Further public user identities, sip: or tel:, that are registered with px_MCPTT_User_A_ID. " +
			"The client may use any of them, and the first is its default.",
		value: list(func(p *PIXIT) *[]string { return &p.Implicit }),
	}, {
		name: "px_MCPTT_ID_User_A", preset: "sip:user-a@mcptt.example.test", essential: true,
		help:  "The MCPTT ID of the device's user.",
		value: text(func(p *PIXIT) *string { return &p.UserA }, parseURI),
	}, {
		name: "px_MCPTT_ID_User_B", preset: "sip:user-b@mcptt.example.test", essential: true,
		help:  "The MCPTT ID of the other user, whom the simulator plays.",
		value: text(func(p *PIXIT) *string { return &p.UserB }, parseURI),
	}, {
		name: "px_MCPTT_Group_A_ID", preset: "sip:group-a@mcptt.example.test", essential: true,
		help:  "The MCPTT group that the user calls.",
		value: text(func(p *PIXIT) *string { return &p.GroupA }, parseURI),
	}, {
		name: "ss_home_domain", preset: "the host of px_MCPTT_User_A_ID", example: "ims.example.test",
		help:  "The home network's domain: the target of REGISTER and the realm of challenges.",
		value: text(func(p *PIXIT) *string { return &p.HomeDomain }, parseDomain),
		derive: func(p *PIXIT) string {
			_, host := userAndHost(p.PublicID)
			p.HomeDomain = uriHost(host)
			return "px_MCPTT_User_A_ID"
		},
	}, {
		name: "ue_impi", preset: "user@host of px_MCPTT_User_A_ID", example: "ue-a@ims.example.test",
		help:  "The private user identity: the user name in Authorization.",
		value: text(func(p *PIXIT) *string { return &p.IMPI }, parseIMPI),
		derive: func(p *PIXIT) string {
			user, host := userAndHost(p.PublicID)
			p.IMPI = strings.TrimPrefix(user+"@"+uriHost(host), "@")
			return "px_MCPTT_User_A_ID"
		},
	}, {
		name: "ue_name", example: "Example PTT-100, firmware 2.4.1",
		help:  "What reports call the device: its make, model and software version.",
		value: text(func(p *PIXIT) *string { return &p.DeviceName }, verbatim),
	}, {
		name: "ue_firmware", example: "2.4.1",
		help:  "The device's firmware version, for the report. Results of different firmware are not merged.",
		value: text(func(p *PIXIT) *string { return &p.Firmware }, verbatim),
	}, {
		name: "ue_serial", example: "SN-004217",
		help:  "The device's serial number, for the report.",
		value: text(func(p *PIXIT) *string { return &p.Serial }, verbatim),
	},
}}

// maxImplicit is the most entries of ss_implicit_identities.
const maxImplicit = 30

// Identities returns the implicit registration set (TS 23.228 5.2.1a), with the
// default identity first. A px_MCPTT_Client_A_ID that was given is one of them.
func (p *PIXIT) Identities() []string {
	all := append(slices.Clip(p.Implicit), p.PublicID)
	if p.ClientID != p.PublicID && p.origins["px_MCPTT_Client_A_ID"].set {
		all = append(all, p.ClientID)
	}
	var set []string
	for _, id := range all {
		if !slices.ContainsFunc(set, func(other string) bool { return sipuri.Equal(id, other) }) {
			set = append(set, id)
		}
	}
	return set
}

var telURI = regexp.MustCompile(`(?i)^tel:(\+[-.()]*\d[-.()\d]*|[-.()\da-f*]+(;[^;]+)*;phone-context=[^;]+)(;[^;]+)*$`)

func checkImplicit(identities []string) error {
	if len(identities) > maxImplicit {
		return fmt.Errorf("want at most %d identities", maxImplicit)
	}
	for _, id := range identities {
		_, malformed := sipuri.Parse(id)
		if _, notSIP := parseURI(id); notSIP != nil && (malformed != nil || !telURI.MatchString(id)) {
			return fmt.Errorf("%q is not a URI such as sip:name@example.test or tel:+15550177", id)
		}
	}
	return nil
}

// userAndHost splits a URI that parseURI accepted. The host has no brackets.
func userAndHost(text string) (user, host string) {
	uri, err := sipuri.Parse(text)
	if err != nil {
		return "", ""
	}
	return uri.User, uri.Host
}

// uriHost returns host as a URI spells it.
func uriHost(host string) string {
	if strings.Contains(host, ":") {
		return "[" + host + "]"
	}
	return host
}
