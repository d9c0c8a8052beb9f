package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mcptt-ss/mcptt-ss/internal/base/callkind"
	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

const clientCommands = `  call [GROUP|USER] [chat] [emergency [alert]|peril] [manual] [broadcast] [session]
  answer, decline, hangup         take a call that rings, refuse it, or leave one
  talk, release                   press the talk button, and let go of it
  upgrade [peril] [alert]         make the call an emergency, or an imminent peril
  downgrade [peril]               return it to normal
  alert [GROUP], cancel [GROUP]   raise an emergency alert, and cancel it
  affiliate [GROUP], deaffiliate [GROUP]
  open, close                     set up a pre-established session, for call session, and end it
  signin                          fill in the login form, under pc_sign_in
  help, quit`

var clientActions = map[string]uppertester.Action{
	"call": uppertester.Call, "answer": uppertester.Answer, "decline": uppertester.Decline, "hangup": uppertester.HangUp,
	"talk": uppertester.PressPTT, "release": uppertester.ReleasePTT, "upgrade": uppertester.Upgrade, "downgrade": uppertester.Downgrade,
	"alert": uppertester.Alert, "cancel": uppertester.CancelAlert, "affiliate": uppertester.Affiliate, "deaffiliate": uppertester.Deaffiliate,
	"signin": uppertester.SignIn, "open": uppertester.OpenSession, "close": uppertester.CloseSession,
}

// obey works the client by the lines of in, until quit or the end of ctx. At the
// end of the input the client stays on, to be called.
func obey(ctx context.Context, client uppertester.Driver, p *settings.PIXIT, in io.Reader, out io.Writer) {
	lines := make(chan string)
	go func() {
		for scanner := bufio.NewScanner(in); scanner.Scan(); {
			select {
			case lines <- scanner.Text():
			case <-ctx.Done():
				return
			}
		}
	}()
	for {
		select {
		case <-ctx.Done():
			return
		case line := <-lines:
			switch words := strings.Fields(strings.TrimPrefix(line, "\ufeff")); {
			case len(words) == 0:
			case words[0] == "quit":
				return
			case words[0] == "help":
				fmt.Fprintln(out, clientCommands)
			default:
				if err := perform(ctx, client, p, words); err != nil {
					fmt.Fprintln(out, textfile.Safe(words[0]+": "+err.Error()))
				}
			}
		}
	}
}

func perform(ctx context.Context, client uppertester.Driver, p *settings.PIXIT, words []string) error {
	r := uppertester.Request{Action: clientActions[words[0]], Params: uppertester.Params{Type: callkind.Prearranged, Alert: new(false)}}
	if r.Action == "" {
		return errors.New("no such command; help lists them")
	}
	r.Params.Username, r.Params.Password = p.SignIn.User, p.SignIn.Password
	if r.Action == uppertester.Upgrade || r.Action == uppertester.Downgrade {
		r.Params.Priority = callkind.Emergency
	}
	if i := slices.IndexFunc(p.Groups(), func(g settings.Group) bool { return slices.Contains(g.Members, p.UserA) }); i >= 0 && r.Action != uppertester.CancelAlert {
		aim(&r.Params, p, p.Groups()[i].ID)
	}
	for _, word := range words[1:] {
		if err := readWord(&r.Params, p, word); err != nil {
			return err
		}
	}
	if reply := client.Do(ctx, r); reply.Result != uppertester.OK {
		return errors.New(reply.Detail)
	}
	return nil
}

func readWord(params *uppertester.Params, p *settings.PIXIT, word string) error {
	switch word {
	case "chat":
		params.Type = callkind.Chat
	case "emergency":
		params.Priority = callkind.Emergency
	case "peril":
		params.Priority = callkind.ImminentPeril
	case "alert":
		params.Alert = new(true)
	case "manual":
		params.Commencement = callkind.Manual
	case "session":
		params.PreEstablished = true
	case "broadcast":
		params.Broadcast = true
	default:
		ids := userIDs(p)
		for _, g := range p.Groups() {
			ids = append(ids, g.ID)
		}
		id, err := settings.Named(word, ids)
		if err != nil {
			return err
		}
		aim(params, p, id)
	}
	return nil
}

// aim sets the target, and the type of call that it takes.
func aim(params *uppertester.Params, p *settings.PIXIT, id string) {
	params.Target, params.Type = id, callkind.Private
	for _, g := range p.Groups() {
		if g.ID == id {
			params.Type = callkind.Type(cmp.Or(g.Type, string(callkind.Prearranged)))
		}
	}
}

func userIDs(p *settings.PIXIT) []string {
	var ids []string
	for _, u := range p.Users() {
		ids = append(ids, u.ID)
	}
	return ids
}

// asUser returns the settings of the user in ss_users whom name names, or p for no name.
func asUser(p *settings.PIXIT, name string) (*settings.PIXIT, error) {
	if name == "" {
		return p, nil
	}
	ids := userIDs(p)
	id, err := settings.Named(name, ids)
	if err != nil {
		return nil, fmt.Errorf("--user: %w", err)
	}
	return p.As(p.Users()[slices.Index(ids, id)]), nil
}
