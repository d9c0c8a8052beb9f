package xcap

import (
	"slices"
	"strconv"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/network/web"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/sipuri"
)

// Hold gives the store the documents of these users, and of ss_groups.
func (s *Store) Hold(users []*settings.PIXIT) { s.users = users }

func configuredGroups(p *settings.PIXIT) []group {
	priorities := map[string]string{}
	for _, u := range p.Users() {
		priorities[u.ID] = strconv.Itoa(int(u.Priority))
	}
	var groups []group
	for _, configured := range p.Groups() {
		g := group{id: configured.ID, name: configured.Name, members: configured.Members, chat: configured.Type == "chat"}
		for _, member := range g.members {
			g.priorities = append(g.priorities, priorities[member])
		}
		groups = append(groups, g)
	}
	return groups
}

// user returns the settings of the user in whose folder a selector is, or nil.
func (s *Store) user(segments []string) *settings.PIXIT {
	if len(segments) < 3 || segments[1] != "users" {
		return nil
	}
	users, owner := s.users, segments[2]
	if users == nil {
		users = []*settings.PIXIT{s.pixit}
	}
	// Some write "sip:" before an ID that has it already.
	owns := func(u *settings.PIXIT) bool {
		return sipuri.Equal(owner, u.UserA) || sipuri.Equal(strings.TrimPrefix(owner, "sip:"), u.UserA)
	}
	if i := slices.IndexFunc(users, owns); i >= 0 {
		return users[i]
	}
	return nil
}

// Owner returns the MCPTT ID of the user whose document a request is for, or "".
func (s *Store) Owner(r *web.Request) string {
	if user := s.user(strings.Split(Relative(r.Path()), "/")); user != nil {
		return user.UserA
	}
	return ""
}

// of returns the store as one user sees it.
func (s *Store) of(user *settings.PIXIT) *Store {
	own := *s
	own.pixit, own.composer.PIXIT = user, user
	return &own
}
