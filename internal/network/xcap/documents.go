// Package xcap is the configuration and group management servers (TS 24.484,
// TS 24.481): documents rendered from the PIXIT, served read-only by XCAP.
package xcap

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Root is the path of both servers' XCAP root.
const Root = "/xcap-root/"

// AUID is a kind of document, and the first segment of its selector.
type AUID string

// The kinds of document.
const (
	InitialConfiguration AUID = "org.3gpp.mcptt.ue-init-config"
	UEConfiguration      AUID = "org.3gpp.mcptt.ue-config"
	UserProfile          AUID = "org.3gpp.mcptt.user-profile"
	ServiceConfiguration AUID = "org.3gpp.mcptt.service-config"
	Group                AUID = "org.openmobilealliance.groups"
	// Capabilities says what the server has (RFC 4825 12).
	Capabilities AUID = "xcap-caps"
	// GroupKeys is served by package keying.
	GroupKeys AUID = "org.3gpp.MCPTT-GKTP"
)

// Names reports whether a URL or a selector is of this kind of document.
func (a AUID) Names(reference string) bool { return strings.Contains("/"+reference, "/"+string(a)+"/") }

// Concerns reports whether a subscription's resource is of this kind, or is the collection of all.
func (a AUID) Concerns(resource string) bool { return a.Names(resource) || Relative(resource) == "" }

// Right is something that a user profile may allow, and names a value of its template.
type Right string

// The rights that can be withdrawn.
const (
	Alerts        Right = "alerts"
	PriorityCalls Right = "priority-calls"
)

// Store is the documents. It belongs to the network's goroutine.
type Store struct {
	// Withdrawn is the right that the user profile lacks, or "".
	Withdrawn Right

	pixit    *settings.PIXIT
	composer compose.Composer
	edition  string
	// users is nil in a test run, which has the documents of user A and of groups A and B and the chat group.
	users []*settings.PIXIT
}

// New returns a store of the documents that follow from p.
func New(p *settings.PIXIT, composer compose.Composer) *Store {
	return &Store{pixit: p, composer: composer, edition: rand.Text()}
}

// Reconfigure makes the documents follow from other settings.
func (s *Store) Reconfigure(p *settings.PIXIT) { s.pixit, s.composer.PIXIT = p, p }

// Reissue gives every document a new entity tag, so that no copy is current.
func (s *Store) Reissue() { s.edition = rand.Text() }

// Document is one document.
type Document struct {
	templates.Rendered
	// Name suits a file.
	Name string
	// ETag has no quotes.
	ETag string
}

type group struct {
	id, name, file      string
	members, priorities []string
	chat                bool
}

func (s *Store) groups() []group {
	p := s.pixit
	if s.users != nil {
		return configuredGroups(p)
	}
	members, priorities := []string{p.UserA, p.UserB}, []string{"3", "2"}
	return []group{
		{p.GroupA, p.Documents.GroupName, "group-a.xml", members, priorities, false},
		{p.Services.GroupB, "Group B", "group-b.xml", members, priorities, false},
		{p.Documents.ChatGroup, "Chat group", "group-chat.xml", members, priorities, true},
	}
}

// GroupsOf returns the IDs of the groups that a user is a member of.
func (s *Store) GroupsOf(user string) (ids []string) {
	for _, g := range s.groups() {
		if slices.Contains(g.members, user) {
			ids = append(ids, g.id)
		}
	}
	return ids
}

// All returns every document, as for a device whose ID is not known.
func (s *Store) All() []Document {
	all := []Document{s.initialConfiguration(""), s.ueConfiguration(""), s.userProfile(), s.serviceConfiguration()}
	for _, g := range s.groups() {
		all = append(all, s.group(g))
	}
	return all
}

// find returns the document at a decoded selector. Editions of the
// specifications name a user's documents differently, so any name will do.
func (s *Store) find(selector string) (Document, bool) {
	segments := strings.Split(selector, "/")
	if len(segments) < 3 {
		return Document{}, false
	}
	tree, owner, last := segments[1], segments[2], segments[len(segments)-1]
	user := s.user(segments)
	isUser := user != nil
	switch auid := AUID(segments[0]); {
	case auid == InitialConfiguration:
		return s.initialConfiguration(instance(segments)), true
	case auid == Capabilities && selector == string(auid)+"/global/index":
		return s.render("", "document-xcap-caps", compose.Values{}), true
	case auid == UEConfiguration && isUser:
		return s.of(user).ueConfiguration(instance(segments)), true
	case auid == UserProfile && isUser:
		return s.of(user).userProfile(), true
	case auid == ServiceConfiguration && tree == "global" && last == "service-config.xml":
		return s.serviceConfiguration(), true
	case auid == Group && tree == "global" && (owner == "byGroupID" || owner == "byGroup"):
		groups := s.groups()
		if i := slices.IndexFunc(groups, func(g group) bool { return sipuri.Equal(g.id, last) }); i >= 0 {
			return s.group(groups[i]), true
		}
	}
	return Document{}, false
}

// instance returns the device's instance ID, if the selector has one.
func instance(segments []string) string {
	if i := slices.IndexFunc(segments, func(segment string) bool { return strings.HasPrefix(segment, "urn:") }); i >= 0 {
		return segments[i]
	}
	return ""
}

func (s *Store) render(name, template string, values compose.Values) Document {
	content := s.composer.Content(template, values)
	hash := sha256.Sum256(append([]byte(s.edition), content.Body...))
	return Document{content, cmp.Or(name, strings.TrimPrefix(template, "document-")+".xml"), hex.EncodeToString(hash[:8])}
}

func (s *Store) root() string { return s.pixit.HTTPS.Origin() + Root }

func (s *Store) initialConfiguration(device string) Document {
	https := s.pixit.HTTPS
	values := compose.Values{}.Set("instance", device).Set("origin", https.Origin()).Set("xcap-root", s.root()).
		Set("authentication-endpoint", https.Origin()+idms.AuthenticationPath).Set("token-endpoint", https.Origin()+idms.TokenPath)
	values["proxy"] = []string{""}
	if values.Set("kms", s.pixit.KMSURI()); !strings.HasPrefix(s.pixit.KMSURI(), "https://") { // a name says nothing of where it is
		values.Set("kms", https.Origin())
	}
	if https.Proxy {
		values.Set("proxy", https.ProxyURL())
	}
	return s.render("", "document-ue-init-config", values)
}

func (s *Store) groupValues() compose.Values {
	values := compose.Values{}
	for _, g := range s.groups() {
		if slices.Contains(g.members, s.pixit.UserA) {
			values["group"], values["group-name"] = append(values["group"], g.id), append(values["group-name"], g.name)
		}
	}
	return values
}

func (s *Store) ueConfiguration(device string) Document {
	values := s.groupValues().Set("instance", device)
	if values["group"] == nil { // the schema demands a priority for one group
		values.Set("group", s.pixit.GroupA)
	}
	return s.render("", "document-ue-config", values)
}

func (s *Store) userProfile() Document {
	refused := func(u settings.User) bool { return s.users != nil && u.ID == s.pixit.UserA && !u.Alerts }
	alerts := s.Withdrawn != Alerts && !slices.ContainsFunc(s.pixit.Users(), refused)
	return s.render("", "document-user-profile", s.groupValues().
		Set(string(Alerts), strconv.FormatBool(alerts)).Set(string(PriorityCalls), strconv.FormatBool(s.Withdrawn != PriorityCalls)))
}

func (s *Store) serviceConfiguration() Document {
	values, p := compose.Values{}, s.pixit.Priority
	for kind, value := range map[string]string{"emergency": p.Emergency, "imminent-peril": p.ImminentPeril, "normal": p.Normal} {
		namespace, priority, _ := strings.Cut(value, ".")
		values.Set(kind+"-namespace", namespace).Set(kind+"-priority", priority)
	}
	return s.render("", "document-service-config", values)
}

func (s *Store) group(g group) Document {
	values := compose.Values{"member": g.members, "member-priority": g.priorities}.Set("group", g.id).Set("group-name", g.name)
	return s.render(g.file, "document-group", values.Set("invite-members", strconv.FormatBool(!g.chat)))
}
