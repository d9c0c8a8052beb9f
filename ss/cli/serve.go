package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/serve"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func serveCommand() *cobra.Command {
	var (
		device pixitFlags
		tables templatesFlag
		out    string
	)
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Run the network with no script, and judge what clients send",
		Long: `Run the P-CSCF, the S-CSCF and the MCPTT server for the users and groups in ss_users
and ss_groups. Their clients register, affiliate, call each other and talk. Every
message that they send is judged, and findings are printed as they are made.
With ut_driver: web, a page shows them too, in a live ladder.

The record is saved as it grows, and Ctrl-C or SIGTERM completes it. The exit status is that
of its verdict: 3 if nobody registered, or a client's requests were all refused.`,
		Example: `  mcptt-ss serve --pixit device.yaml

  # In another terminal, play user B
  mcptt-ss client --pixit device.yaml --user user-b`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			p, badPIXIT := device.load(false)
			set, badTemplates := tables.load()
			if err := errors.Join(badPIXIT, badTemplates); err != nil {
				return err
			}
			ctx, stop := run.UntilSignal(cmd.Context())
			defer stop()
			console := reports.NewConsole(cmd.OutOrStdout())
			page, err := openServePage(p)
			if err != nil {
				return err
			}
			defer page.close()
			service, err := serve.Open(p, set, console)
			if err != nil {
				return err
			}
			folder := runFolder{out: out, console: console}
			if err := folder.claim(); err != nil {
				stop()
				service.Run(ctx) // which closes its ports
				return err
			}
			if os.Getenv("GOGC") == "" { // judging keeps little and allocates much
				debug.SetGCPercent(300)
			}
			if os.Getenv("GOMAXPROCS") == "" { // one goroutine does the work, and waking a second thread for each packet costs more than it saves
				runtime.GOMAXPROCS(1)
			}
			service.Keep(func(r reports.Result) bool { return folder.try(r, 0) })
			greet(console, service.PIXIT())
			result := page.run(ctx, service, console)
			err = folder.saver.Finish(result)
			if console.RunEnded(result, folder.dir); err != nil {
				return err
			}
			return exitFor(result.Verdict)
		},
	}
	device.add(cmd)
	tables.add(cmd)
	cmd.Flags().StringVar(&out, "out", "", "write the record to this new or empty `DIR` (default: a new one under mcptt-runs)")
	return cmd
}

// greet says whom the network serves, and where.
func greet(console *reports.Console, p *settings.PIXIT) {
	const shown = 10
	for _, u := range p.Users()[:min(shown, len(p.Users()))] {
		line := fmt.Sprintf("user   %s registers as %s", u.ID, p.As(u).PublicID)
		if u.Simulated {
			line += ", and is simulated until then"
		}
		console.Say(line)
	}
	for _, g := range p.Groups()[:min(shown, len(p.Groups()))] {
		console.Say(fmt.Sprintf("group  %s, members: %d", g.ID, len(g.Members)))
	}
	if len(p.Users()) > shown || len(p.Groups()) > shown {
		console.Say(fmt.Sprintf("in all, users: %d, groups: %d", len(p.Users()), len(p.Groups())))
	}
	if p.UsesHTTP() {
		console.Say("HTTPS at " + p.HTTPS.Origin())
	}
	console.Say("Serving at " + p.Listen.String() + " (UDP and TCP). Ctrl-C stops it and writes the record.")
}
