package uppertester

import (
	"cmp"
	"fmt"
	"strings"
)

// topic is the actions and notices of one kind of procedure. The manual's
// tables and the instructions for a person both come from it.
type topic struct {
	actions []actionEntry
	notices []noticeEntry
}

type actionEntry struct {
	name Action
	// does completes "The user", and params describes the parameters, for the manual.
	does, params string
	instruction  func(Params) string
}

type noticeEntry struct {
	name Notice
	// told completes "Did the device tell its user".
	told, params string
}

var topics = []topic{powerTopic, callTopic, sessionTopic, floorTopic, serviceTopic, locationTopic, signInTopic}

var powerTopic = topic{actions: []actionEntry{
	{PowerOn, "switches the device on, or restarts it", "", fixed("Switch the device on and start its MCPTT client.")},
	{PowerOff, "switches the device off", "", fixed("Switch the device off.")},
	{Indication, "says whether the device showed something", "`notice`, and that notice's own", nil},
}}

func fixed(instruction string) func(Params) string { return func(Params) string { return instruction } }

// String returns the action as an instruction for a person. That of an
// indication is a question.
func (r Request) String() string {
	if r.Action == Indication {
		told := cmp.Or(r.Params.Notice.told(), fmt.Sprintf("%q", words(r.Params.Notice)))
		return "Did the device tell its user " + told + r.Params.details() + "?"
	}
	for _, t := range topics {
		for _, a := range t.actions {
			if a.name == r.Action {
				return a.instruction(r.Params)
			}
		}
	}
	return fmt.Sprintf("Perform the action %q%s.", words(r.Action), r.Params.toTarget())
}

// told returns what the notice tells the user, or "" for an unknown one.
func (n Notice) told() string {
	for _, t := range topics {
		for _, entry := range t.notices {
			if entry.name == n {
				return entry.told
			}
		}
	}
	return ""
}

// Known reports whether any case may ask about the notice.
func Known(n Notice) bool { return n.told() != "" }

func (p Params) toTarget() string {
	if p.Target == "" {
		return ""
	}
	return " to " + p.Target
}

func words[T ~string](name T) string {
	return strings.NewReplacer("-", " ", "_", " ").Replace(string(name))
}
