package cli

import (
	"errors"
	"fmt"
	"net/netip"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/check"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

func checkCommand() *cobra.Command {
	var (
		device              pixitFlags
		tables              templatesFlag
		checker             check.Checker
		conditions, clients []string
		out                 string
		asJSON              bool
	)
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Judge a capture, or saved SIP messages",
		Long: `Judge what a client sent. A file is a capture (pcap or pcapng, perhaps gzipped),
or text with one SIP message or several; - is standard input.

The template is picked from the message, and conditions are inferred from its content.
Rows that need a PIXIT item that you did not set, or a message that was not seen, are
listed as not checked. If no message was judged, or a client goes on in TLS or encrypted
ESP, the exit status is 3 unless a message fails.`,
		Example: `  mcptt-ss check field.pcapng --pixit device.yaml
  mcptt-ss check field.pcap.gz --pixit device.yaml --client 192.0.2.7 --out results
  mcptt-ss check invite.sip --pixit device.yaml --cond EMERGENCY-CALL --cond MANUAL=false
  mcptt-ss check logs/*.sip --pixit device.yaml --set ss_profile=core --json`,
		Args: func(_ *cobra.Command, files []string) error {
			if len(files) == 0 {
				return errors.New("check needs a file: a capture or SIP messages, or - for standard input")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, files []string) error {
			var errs [5]error
			var inputs []*check.Input
			checker.PIXIT, errs[0] = device.load(false)
			checker.Templates, errs[1] = tables.load()
			checker.Forced, errs[2] = parseConditions(conditions)
			checker.Clients, errs[3] = parseClients(clients)
			inputs, errs[4] = check.Open(files, cmd.InOrStdin())
			if err := errors.Join(errs[:]...); err != nil {
				return err
			}
			return checkInputs(&checker, inputs, newCheckOutput(cmd, asJSON), out)
		},
	}
	device.add(cmd)
	tables.add(cmd)
	cmd.Flags().StringVar(&checker.Template, "template", "", "judge by the template with this `ID` instead of picking one")
	cmd.Flags().StringArrayVar(&conditions, "cond", nil, "say what was asked for: a condition's `NAME`, or NAME=false (repeatable)")
	cmd.Flags().StringArrayVar(&clients, "client", nil, "judge the client at this `ADDRESS` or ADDRESS:PORT of a capture (repeatable; default: every client)")
	cmd.Flags().StringVar(&out, "out", "", "also write the reports of a run to this new or empty `DIR`")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	return cmd
}

func checkInputs(checker *check.Checker, inputs []*check.Input, output *checkOutput, out string) error {
	var record *check.Record
	if out == "" {
		collectLessOften()
	} else if _, err := reports.NewFolder(out); err != nil {
		return err
	} else {
		record = check.NewRecord(checker)
	}
	for _, input := range inputs {
		warnings, err := checker.Check(input, func(m *check.Message) error {
			if record != nil {
				record.Add(m)
			}
			if m.Unread != "" {
				output.addUnread(input.Name, m.Unread)
			}
			return output.add(append(m.Missing, m.Results...))
		})
		if err != nil {
			return err
		}
		if output.warn(input.Name, warnings); record != nil {
			record.EndInput(input, warnings)
		}
	}
	var unsaved error
	if record != nil {
		unsaved = reports.Write(out, record.Result())
	}
	if err := checker.UnusedConditions(); err != nil {
		return errors.Join(unsaved, err)
	}
	if err := errors.Join(unsaved, output.end()); err != nil {
		return err
	}
	return exitFor(output.verdict)
}

// collectLessOften trades memory for speed, up to a limit. Judging keeps little
// and allocates much, so by default the collector would run all the time.
func collectLessOften() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetGCPercent(600)
		debug.SetMemoryLimit(56 << 20)
	}
}

func parseConditions(flags []string) (map[string]bool, error) {
	forced := map[string]bool{}
	for _, flag := range flags {
		name, value, given := strings.Cut(flag, "=")
		if given && value != "true" && value != "false" {
			return nil, fmt.Errorf("--cond %s: write NAME or NAME=false", flag)
		}
		forced[name] = value != "false"
	}
	return forced, nil
}

func parseClients(flags []string) ([]netip.AddrPort, error) {
	var clients []netip.AddrPort
	for _, flag := range flags {
		client, err := netip.ParseAddrPort(flag)
		if err != nil {
			host, err := netip.ParseAddr(strings.Trim(flag, "[]"))
			if err != nil {
				return nil, fmt.Errorf("--client %s: write an IP address, perhaps with a port, such as 192.0.2.7 or [2001:db8::7]:5060", flag)
			}
			client = netip.AddrPortFrom(host, 0)
		}
		clients = append(clients, netip.AddrPortFrom(client.Addr().Unmap().WithZone(""), client.Port()))
	}
	return clients, nil
}
