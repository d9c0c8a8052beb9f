package ss

import "github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"

// Do asks for an action of a lab's own, such as "press_sos", which its driver
// knows. A person is shown the action's name.
func (u *User) Do(action string, options ...Option) {
	u.act(uppertester.Action(action), u.params(uppertester.Params{}, options))
}
