package settings

import (
	"errors"
	"strings"
	"time"
)

// SignIn holds the items about identity management.
type SignIn struct {
	On            bool           // pc_sign_in
	User          string         // px_MCX_User_A_username
	Password      string         `json:"-"` // px_MCX_User_A_password
	Lifetime      time.Duration  // ss_token_lifetime
	ShortLifetime time.Duration  // ss_short_token_lifetime
	Algorithm     TokenAlgorithm // ss_token_algorithm
}

// TokenAlgorithm is how tokens are signed.
type TokenAlgorithm string

// The values of ss_token_algorithm.
const (
	RS256 TokenAlgorithm = "RS256"
	ES256 TokenAlgorithm = "ES256"
)

// Documents holds the items about configuration and group management.
type Documents struct {
	Configuration bool   // pc_configuration
	Groups        bool   // pc_group_documents
	Domain        string // px_MCX_DomainName_Organization_A
	GroupName     string // px_MCPTT_Group_A_Name
	ChatGroup     string // ss_chat_group
	APN           string // px_MCPTT_ALL_APN
	PLMN          string // ss_plmn
	GMSURI        string // ss_gms_uri
	CMSURI        string // ss_cms_uri
}

// UsesHTTP reports whether a layer that runs over HTTPS is on.
func (p *PIXIT) UsesHTTP() bool {
	return p.SignIn.On || p.Documents.Configuration || p.Documents.Groups || p.Keys.Used()
}

var signInItems = topic{"Sign-in and documents", []item{
	layer("pc_sign_in", "The client signs its user in by OpenID Connect, so its access token is checked wherever it shows one.",
		func(p *PIXIT) *bool { return &p.SignIn.On }),
	layer("pc_configuration", "The client subscribes to its UE configuration, user profile and service configuration, and fetches them by XCAP.",
		func(p *PIXIT) *bool { return &p.Documents.Configuration }),
	layer("pc_group_documents", "The client subscribes to its group's document, and fetches it by XCAP.",
		func(p *PIXIT) *bool { return &p.Documents.Groups }),
	layer("pc_http_proxy", "The initial UE configuration names the HTTP proxy, and the client fetches its documents through it.",
		func(p *PIXIT) *bool { return &p.HTTPS.Proxy }),
	{
		name: "px_MCX_User_A_username", preset: "user-a",
		help:  "The name with which the user signs in.",
		value: text(func(p *PIXIT) *string { return &p.SignIn.User }, verbatim),
	}, {
		name: "px_MCX_User_A_password", preset: "sign-in-test-password", secret: true,
		help:  "The password with which the user signs in.",
		value: text(func(p *PIXIT) *string { return &p.SignIn.Password }, verbatim),
	}, {
		name: "ss_token_lifetime", preset: "2h",
		help:  "How long an ID token or an access token lasts.",
		value: duration(func(p *PIXIT) *time.Duration { return &p.SignIn.Lifetime }),
	}, {
		name: "ss_short_token_lifetime", preset: "1m0s", reference: "1s",
		help:  "How long a token lasts in the case that waits for its end.",
		value: bind(func(p *PIXIT) *time.Duration { return &p.SignIn.ShortLifetime }, parseWholeSeconds, time.Duration.String),
	}, {
		name: "ss_token_algorithm", preset: "RS256", reference: "ES256",
		help:  "How tokens are signed. mcptt-ss provision exports the public key.",
		value: oneOf(func(p *PIXIT) *TokenAlgorithm { return &p.SignIn.Algorithm }, RS256, ES256),
	}, {
		name: "px_MCX_DomainName_Organization_A", preset: "the host of px_MCPTT_ID_User_A", example: "mcptt.example.test",
		help:  "The organisation's domain, in the configuration documents.",
		value: text(func(p *PIXIT) *string { return &p.Documents.Domain }, parseDomain),
		derive: func(p *PIXIT) string {
			_, host := userAndHost(p.UserA)
			p.Documents.Domain = uriHost(host)
			return "px_MCPTT_ID_User_A"
		},
	}, {
		name: "px_MCPTT_Group_A_Name", preset: "Group A",
		help:  "The display name of px_MCPTT_Group_A_ID, in the documents.",
		value: text(func(p *PIXIT) *string { return &p.Documents.GroupName }, verbatim),
	}, {
		name: "ss_chat_group", preset: "sip:chat-group@mcptt.example.test",
		help:  "The group of the chat group cases. The documents have it as a chat group, and groups A and B as prearranged ones.",
		value: text(func(p *PIXIT) *string { return &p.Documents.ChatGroup }, parseURI),
	}, {
		name: "px_MCPTT_ALL_APN", preset: "mcptt",
		help:  "The APN of every connection in the initial UE configuration.",
		value: text(func(p *PIXIT) *string { return &p.Documents.APN }, verbatim),
	}, {
		name: "ss_plmn", preset: "00101",
		help:  "The home PLMN in the initial UE configuration: its MCC and MNC.",
		value: text(func(p *PIXIT) *string { return &p.Documents.PLMN }, parseHomePLMN),
	}, {
		name: "ss_gms_uri", preset: "px_MCPTT_Server_A_URI", example: "sip:gms@mcptt.example.test",
		help:  "Where the client subscribes to group documents: GMS-URI in the initial UE configuration.",
		value: text(func(p *PIXIT) *string { return &p.Documents.GMSURI }, parseURI),
		derive: func(p *PIXIT) string {
			p.Documents.GMSURI = p.ServerURI
			return "px_MCPTT_Server_A_URI"
		},
	}, {
		name: "ss_cms_uri", preset: "px_MCPTT_Server_A_URI", example: "sip:cms@mcptt.example.test",
		help:  "Where the client subscribes to its configuration. No document tells it, so set this to what the client uses.",
		value: text(func(p *PIXIT) *string { return &p.Documents.CMSURI }, parseURI),
		derive: func(p *PIXIT) string {
			p.Documents.CMSURI = p.ServerURI
			return "px_MCPTT_Server_A_URI"
		},
	},
}}

func parseHomePLMN(s string) (string, error) {
	if len(s) < 5 || len(s) > 6 || strings.Trim(s, "0123456789") != "" {
		return "", errors.New("want the 5 or 6 digits of an MCC and an MNC, such as 00101")
	}
	return s, nil
}
