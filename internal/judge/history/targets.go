package history

import (
	"slices"

	"github.com/mcptt-ss/mcptt-ss/internal/judge/classify"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// targets are the groups and users that the PIXIT names. A capture does not
// show which of them the user asked for.
type targets struct {
	groups, users, all []string
	// settings are those of each user in ss_users.
	settings []*settings.PIXIT
}

func isSet(p *settings.PIXIT, name string) bool {
	_, set, _ := p.Lookup(name)
	return set
}

func configuredTargets(p *settings.PIXIT) targets {
	values := func(names ...string) (set []string) {
		for _, name := range names {
			if value, isSet, _ := p.Lookup(name); isSet && value != "" {
				set = append(set, value)
			}
		}
		return set
	}
	t := targets{groups: values("px_MCPTT_Group_A_ID", "px_MCPTT_Group_B_ID"), users: values("px_MCPTT_ID_User_B")}
	for _, g := range p.Groups() {
		if isSet(p, "ss_groups") {
			t.groups = append(t.groups, g.ID)
		}
	}
	for _, u := range p.Users() {
		if isSet(p, "ss_users") {
			t.users, t.settings = append(t.users, u.ID), append(t.settings, p.As(u))
		}
	}
	t.all = slices.Concat([]string{p.Documents.ChatGroup}, t.groups, t.users)
	return t
}

// offer leaves the target unknown when the PIXIT names none of its kind.
func (t targets) offer(request *Message) {
	kind := t.groups
	if !classify.TypeOf(request.Fields).OfGroup() {
		kind = t.users
	}
	if len(kind) > 0 {
		request.Context.Values["target"] = t.all
	}
}

// offerGroupType tells the tables if the PIXIT says that a call's target is a chat group.
func (h *History) offerGroupType(request *Message) {
	_, path := classify.Target(request.Fields)
	target := request.Fields.First(path)
	for _, g := range h.pixit.Groups() {
		if g.Type == "chat" && target.Is(g.ID) && (h.live || isSet(h.pixit, "ss_groups") || isSet(h.pixit, "ss_chat_group")) {
			request.value("group-type", "chat")
		}
	}
}

// Alone fills in the context of a client's message that was saved without its
// exchange. It does not show what the user asked for either.
func (h *History) Alone(m *Message) {
	m.identify()
	h.newContext(m, h.settingsFor(m))
	m.Class = classify.Of(m.Fields, classify.Class{})
	new(registration).offerIdentity(m)
	groups := h.targets.groups
	if isSet(h.pixit, "ss_chat_group") && len(groups) > 0 {
		groups = append(slices.Clip(groups), h.pixit.Documents.ChatGroup)
	}
	m.choice("any-group", groups, h.pixit.GroupA)
	m.choice("any-callee", h.targets.users, h.pixit.UserB)
}

// choice gives the templates a list of IDs, unless all that it holds is the one
// that they fall back on, whose finding names its PIXIT item.
func (m *Message) choice(name string, ids []string, usual string) {
	if slices.ContainsFunc(ids, func(id string) bool { return id != usual }) {
		m.Context.Values[name] = slices.Compact(slices.Sorted(slices.Values(ids)))
	}
}

// settingsFor returns those of the user in ss_users whose client sent a message,
// or else those of user A.
func (h *History) settingsFor(m *Message) *settings.PIXIT {
	if h.targets.settings == nil {
		return h.pixit
	}
	own := m.Fields.First("From")
	if m.status != 0 || m.method == "REGISTER" {
		own = m.Fields.First("To")
	}
	for _, p := range h.targets.settings {
		if own.Is(p.ClientID) || slices.ContainsFunc(p.Identities(), own.Is) {
			return p
		}
	}
	return h.pixit
}
