package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/signal"
	"syscall"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func clientCommand() *cobra.Command {
	var (
		device     pixitFlags
		listFaults bool
		listHabits bool
		user       string
	)
	cmd := &cobra.Command{
		Use:   "client",
		Short: "Run the reference client as its own process",
		Long: `Run the reference client against the network at ss_listen. With ut_driver: http it
takes user actions at ut_url, so one PIXIT file serves both it and mcptt-ss run.
Otherwise it switches itself on, prints what it shows its user, and takes these
commands on standard input. A group or user is named by its ID or the part before the @.

` + clientCommands,
		Example: `  mcptt-ss client --pixit device.yaml --user user-b
  mcptt-ss client --list-faults
  mcptt-ss client --list-habits
  mcptt-ss client --set ut_driver=http --set ut_url=http://127.0.0.1:8090`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if listFaults {
				return printFaults(cmd.OutOrStdout())
			}
			if listHabits {
				return printHabits(cmd.OutOrStdout())
			}
			p, err := device.load(false)
			if err == nil {
				p, err = asUser(p, user)
			}
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			return runClient(ctx, p, cmd.InOrStdin(), cmd.OutOrStdout())
		},
	}
	device.add(cmd)
	cmd.Flags().StringVar(&user, "user", "", "play the user in ss_users with this `ID` (default: user A)")
	cmd.Flags().BoolVar(&listFaults, "list-faults", false, "list the faults that ref_faults can name")
	cmd.Flags().BoolVar(&listHabits, "list-habits", false, "list the habits that ref_habits can name, each with its source")
	cmd.MarkFlagsMutuallyExclusive("list-faults", "list-habits")
	return cmd
}

func printFaults(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, fault := range refclient.Faults() {
		fmt.Fprintf(table, "%s\t%s\n", fault.Name, fault.Breaks)
	}
	return table.Flush()
}

func printHabits(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, habit := range refclient.Habits() {
		fmt.Fprintf(table, "%s\t%s (%s)\n", habit.Name, habit.Does, habit.Source)
	}
	return table.Flush()
}

func runClient(ctx context.Context, p *settings.PIXIT, in io.Reader, out io.Writer) error {
	client, err := refclient.New(p, p.PCSCF())
	if err != nil {
		return err
	}
	defer client.Close()
	defer client.Do(context.WithoutCancel(ctx), uppertester.Request{Action: uppertester.PowerOff})
	if p.Driver == settings.DriverHTTP {
		return serveActions(ctx, client, p.URL, out)
	}
	if reply := client.Do(ctx, uppertester.Request{Action: uppertester.PowerOn}); reply.Result != uppertester.OK {
		return fmt.Errorf("the client did not start: %s", reply.Detail)
	}
	fmt.Fprintf(out, "registering at %s\n", p.PCSCF())
	if signsIn, _, _ := p.Lookup("pc_sign_in"); signsIn == "true" {
		fmt.Fprintln(out, "type signin to fill in the login form")
	}
	client.Display(func(line string) { fmt.Fprintln(out, textfile.Safe(line)) })
	obey(ctx, client, p, in, out)
	return nil
}

func serveActions(ctx context.Context, driver uppertester.Driver, at string, out io.Writer) error {
	address, err := url.Parse(at)
	if err != nil || address.Scheme != "http" || address.Port() == "" {
		return errors.New("ut_url: the client needs an http URL with a port, such as http://127.0.0.1:8090")
	}
	listener, err := net.Listen("tcp", address.Host)
	if err != nil {
		return fmt.Errorf("ut_url: %w", err)
	}
	fmt.Fprintf(out, "taking user actions at http://%s\n", listener.Addr())
	server := &http.Server{Handler: uppertester.Handler(driver, address.Hostname()), ReadHeaderTimeout: 10 * time.Second}
	context.AfterFunc(ctx, func() { server.Close() })
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
