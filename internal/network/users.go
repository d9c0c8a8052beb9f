package network

import "github.com/mcptt-ss/mcptt-ss/internal/settings"

// ServeUsers opens the network to every user in ss_users, in place of user A.
// Core.Subscribers then has them in that order.
func (n *Network) ServeUsers() {
	users := []*settings.PIXIT{}
	for _, u := range n.pixit.Users() {
		users = append(users, n.pixit.As(u))
	}
	n.Core.Serve(users)
	n.Server.Store.Hold(users)
	if n.Provider != nil {
		n.Provider.Users, n.Provider.Owner = users, n.Server.Store.Owner
	}
}
