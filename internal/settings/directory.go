package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// User is an entry of ss_users.
type User struct {
	// ID is the MCPTT ID, and Name its user part.
	ID, Name string
	// Priority orders the queue for the floor, and Preempts takes the floor from a user who does not.
	Priority uint8
	Preempts bool
	// Dispatcher may read and change the affiliation of other users.
	Dispatcher bool
	// Alerts is the right to raise emergency alerts.
	Alerts bool
	// Simulated has the network answer for the user while no client does.
	Simulated bool

	entry *entry
}

// Group is an entry of ss_groups.
type Group struct {
	ID, Name string
	// Members are MCPTT IDs, spelt as in ss_users.
	Members []string
	// Type is prearranged or chat, or "" for either.
	Type string
	// Explicit has a member unaffiliated until it asks.
	Explicit bool
	// Limit is the most participants in a call, or 0 for any number.
	Limit int
	// Partner is "" unless a partner system owns the group.
	Partner Partner
	// Includes are the IDs of the partner groups that its calls reach too.
	Includes []string
}

// Partner is how a partner system answers a call to one of its groups.
type Partner string

// The values of a group's key partner.
const (
	PartnerInvites Partner = "invites"
	PartnerLists   Partner = "lists"
)

type directory struct {
	userEntries, groupEntries []*entry // nil unless given
	users                     []User
	groups                    []Group
}

var (
	userKeys = []entryKey{
		{name: "id", item: "px_MCPTT_ID_User_A"}, {name: "identity", item: "px_MCPTT_User_A_ID"},
		{name: "from", item: "px_MCPTT_Client_A_ID"}, {name: "impi", item: "ue_impi"},
		{name: "algorithm", item: "ue_aka_algorithm"}, {name: "k", item: "ue_k"}, {name: "op", item: "ue_op"}, {name: "opc", item: "ue_opc"},
		{name: "sqn", item: "ue_sqn"}, {name: "password", item: "ue_password"},
		{name: "username", item: "px_MCX_User_A_username"}, {name: "signin_password", item: "px_MCX_User_A_password"},
		{name: "organisation", item: "ss_organisation"},
		{name: "implicit", list: true},
		{name: "priority"}, {name: "preempts"}, {name: "dispatcher"}, {name: "alerts"}, {name: "simulated"},
	}
	groupKeys = []entryKey{
		{name: "id"}, {name: "name"}, {name: "members", list: true}, {name: "type"}, {name: "affiliation"},
		{name: "limit"}, {name: "partner"}, {name: "includes", list: true},
	}
)

// Users returns ss_users, or its default.
func (p *PIXIT) Users() []User { return p.directory.users }

// Groups returns ss_groups, or its default.
func (p *PIXIT) Groups() []Group { return p.directory.groups }

// As returns a copy of the settings in which u, one of Users, is user A.
func (p *PIXIT) As(u User) *PIXIT {
	q, _ := p.as(u.entry) // Load has checked it
	return q
}

func (p *PIXIT) as(e *entry) (*PIXIT, error) {
	q := *p
	q.origins = maps.Clone(p.origins)
	given := func(key string) bool { return e.values[key] != nil }
	for _, k := range userKeys {
		if k.item == "" || !given(k.name) {
			continue
		}
		if err := setText(&q, find(k.item), e.text(k.name)); err != nil {
			return nil, fmt.Errorf("%s: %w", k.name, err)
		}
		q.origins[k.item] = origin{set: true}
	}
	derive := func(item string) { q.origins[item] = origin{set: q.origins[find(item).derive(&q)].set} }
	name, _ := userAndHost(q.UserA)
	other := !sipuri.Equal(q.UserA, p.UserA)
	if other && !given("identity") {
		q.PublicID = "sip:" + url.PathEscape(name) + "@" + p.HomeDomain
	}
	if other || given("implicit") {
		q.Implicit = e.values["implicit"]
		if err := checkImplicit(q.Implicit); given("implicit") && err != nil {
			return nil, fmt.Errorf("implicit: %w", err)
		}
	}
	if other && !given("username") {
		q.SignIn.User = name
	}
	if moved := other || given("identity"); moved && !given("from") {
		q.ClientID, q.origins["px_MCPTT_Client_A_ID"] = q.PublicID, q.origins["px_MCPTT_User_A_ID"]
	}
	if (other || given("identity")) && !given("impi") {
		derive("ue_impi")
	}
	if !given("opc") && (given("op") || p.origins["ue_opc"].place == "") {
		derive("ue_opc")
	}
	if q.AKAAlgorithm != p.AKAAlgorithm {
		derive("ue_res_bytes")
	}
	if sipuri.Equal(q.UserA, p.UserB) {
		q.UserB = p.UserA
	}
	if given("op") && given("opc") {
		return nil, errors.New("give op or opc, not both")
	}
	if _, err := parseIMPI(q.IMPI); err != nil {
		return nil, fmt.Errorf("impi: %w", err)
	}
	return &q, nil
}

// Named returns the one of ids that name is, in full or as its user part.
func Named(name string, ids []string) (string, error) {
	var found []string
	for _, id := range ids {
		if user, _ := userAndHost(id); sipuri.Equal(name, id) || name == user {
			found = append(found, id)
		}
	}
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		return "", fmt.Errorf(`"%s" is not one of %s`, textfile.Clip(name, 100), textfile.Clip(strings.Join(ids, ", "), 500))
	}
	return "", fmt.Errorf(`"%s" may be %s: write the whole ID`, name, strings.Join(found, " or "))
}

func entryOf(pairs ...string) *entry {
	e := &entry{values: map[string][]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		e.values[pair[0]] = pair[1:]
	}
	return e
}

// readDirectory makes the users and groups, once every other item is known.
func (l *loader) readDirectory() {
	if len(l.problems) > 0 {
		return
	}
	p, d := l.pixit, &l.pixit.directory
	users, groups := d.userEntries, d.groupEntries
	if users == nil {
		users = []*entry{entryOf("id", p.UserA, "priority", "3"), entryOf("id", p.UserB, "priority", "2", "simulated", "true")}
	}
	if groups == nil {
		groups = []*entry{entryOf("id", p.GroupA, "name", p.Documents.GroupName), entryOf("id", p.Services.GroupB, "name", "Group B")}
		if chat := p.Documents.ChatGroup; !sipuri.Equal(chat, p.GroupA) && !sipuri.Equal(chat, p.Services.GroupB) {
			groups = append(groups, entryOf("id", chat, "name", "Chat group", "type", "chat"))
		}
	}
	var ids, partners []string
	taken := map[string]bool{}
	l.eachEntry("ss_users", users, func(e *entry) error {
		u, err := p.user(e, taken)
		if err == nil {
			d.users, ids = append(d.users, u), append(ids, u.ID)
		}
		return err
	})
	for _, e := range groups {
		if e.values["partner"] != nil {
			partners = append(partners, strings.TrimSpace(e.text("id")))
		}
	}
	if len(l.problems) > 0 {
		return
	}
	l.eachEntry("ss_groups", groups, func(e *entry) error {
		g, err := group(e, ids, partners)
		if err == nil && slices.ContainsFunc(d.groups, func(other Group) bool { return sipuri.Equal(other.ID, g.ID) }) {
			err = fmt.Errorf("%s is in the list already", g.ID)
		}
		if err == nil {
			d.groups = append(d.groups, g)
		}
		return err
	})
}

// eachEntry reports what is wrong with an entry at its own line. One of the
// defaults that cannot be used, as when users A and B are the same, is left out.
func (l *loader) eachEntry(name string, list []*entry, read func(*entry) error) {
	for i, e := range list {
		err, at := errors.New("has no id"), l.pixit.origins[name]
		if e.values["id"] != nil {
			err = read(e)
		}
		if file, found := strings.CutSuffix(at.place, ":"+strconv.Itoa(at.line)); found && e.line > 0 {
			at.place, at.line = file+":"+strconv.Itoa(e.line), e.line
		}
		if err != nil && at.set {
			l.fail(at, "%s: entry %d: %v", name, i+1, err)
		}
	}
}

func (p *PIXIT) user(e *entry, taken map[string]bool) (User, error) {
	q, err := p.as(e)
	if err != nil {
		return User{}, err
	}
	u, priority := User{ID: q.UserA, Alerts: true, entry: e}, 1
	name, host := userAndHost(u.ID)
	u.Name = cmp.Or(name, u.ID)
	var identities []string
	for _, id := range append([]string{q.PublicID}, q.Implicit...) {
		if user, domain := userAndHost(id); domain != "" {
			id = user + "@" + strings.ToLower(domain)
		} else {
			id = strings.NewReplacer("-", "", ".", "", "(", "", ")", "").Replace(strings.ToLower(id))
		}
		if !slices.Contains(identities, "identity "+id) {
			identities = append(identities, "identity "+id)
		}
	}
	for _, key := range slices.Concat([]string{"id " + name + "@" + strings.ToLower(host)}, identities, []string{"username " + q.SignIn.User}) {
		if taken[key] {
			return u, fmt.Errorf("another user has the %s", key)
		}
		taken[key] = true
	}
	flag := func(to *bool) binding { return boolean(func(*PIXIT) *bool { return to }) }
	err = cmp.Or(e.read("priority", number(func(*PIXIT) *int { return &priority }, 0, 255)), e.read("preempts", flag(&u.Preempts)),
		e.read("dispatcher", flag(&u.Dispatcher)), e.read("alerts", flag(&u.Alerts)), e.read("simulated", flag(&u.Simulated)))
	u.Priority = uint8(priority)
	return u, err
}

func group(e *entry, users, partners []string) (Group, error) {
	g, affiliation := Group{Members: users}, ""
	err := cmp.Or(e.read("id", text(func(*PIXIT) *string { return &g.ID }, parseURI)),
		e.read("name", text(func(*PIXIT) *string { return &g.Name }, verbatim)),
		e.read("type", oneOf(func(*PIXIT) *string { return &g.Type }, "prearranged", "chat")),
		e.read("affiliation", oneOf(func(*PIXIT) *string { return &affiliation }, "implicit", "explicit")),
		e.read("limit", number(func(*PIXIT) *int { return &g.Limit }, 2, 65535)),
		e.read("partner", oneOf(func(*PIXIT) *Partner { return &g.Partner }, PartnerInvites, PartnerLists)),
		e.resolve("members", users, &g.Members), e.resolve("includes", partners, &g.Includes))
	name, _ := userAndHost(g.ID)
	g.Name, g.Explicit = cmp.Or(g.Name, name, g.ID), affiliation == "explicit"
	return g, err
}

// read sets a key's value, if it is given, by a binding that needs no PIXIT.
func (e *entry) read(key string, b binding) error {
	if e.values[key] == nil {
		return nil
	}
	if err := setText(nil, &item{name: key, value: b}, e.text(key)); err != nil {
		return fmt.Errorf("%s: %w", key, err)
	}
	return nil
}

func (e *entry) resolve(key string, among []string, to *[]string) error {
	if e.values[key] == nil {
		return nil
	}
	if len(among) == 0 && key == "includes" {
		return errors.New("includes: no group has the key partner")
	}
	*to = nil
	for _, name := range e.values[key] {
		id, err := Named(name, among)
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		if !slices.Contains(*to, id) {
			*to = append(*to, id)
		}
	}
	return nil
}
