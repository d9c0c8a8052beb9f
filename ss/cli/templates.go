package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
)

// templatesFlag is the flag of every command that uses templates.
type templatesFlag struct {
	dir string
	cmd *cobra.Command
}

func (f *templatesFlag) add(cmd *cobra.Command) {
	f.cmd = cmd
	cmd.Flags().StringVar(&f.dir, "templates", "", "replace or add templates from the YAML files in `DIR`")
}

func (f *templatesFlag) load() (*templates.Set, error) {
	return templates.Load(f.dir, labTemplates(f.cmd)...)
}

func templatesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "templates",
		Short: "List, read or export the message tables",
		Example: `  mcptt-ss templates list
  mcptt-ss templates show 5.5.2.5.1-1
  mcptt-ss templates export my-templates`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(templatesListCommand(), templatesShowCommand(), templatesExportCommand())
	return cmd
}

// describe returns the templates with these IDs, or all of them.
func (f *templatesFlag) describe(ids []string) ([]templates.Info, error) {
	set, err := f.load()
	if err != nil {
		return nil, err
	}
	if len(ids) == 0 {
		ids = set.IDs()
	}
	infos := make([]templates.Info, len(ids))
	errs := make([]error, len(ids))
	for i, id := range ids {
		infos[i], errs[i] = set.Describe(id)
	}
	return infos, errors.Join(errs...)
}

func templatesListCommand() *cobra.Command {
	var tables templatesFlag
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the templates",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			infos, err := tables.describe(nil)
			if err != nil {
				return err
			}
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(w, "ID\tKIND\tTITLE")
			for _, kind := range []templates.Kind{templates.KindMessage, templates.KindBody, templates.KindShared, templates.KindSend} {
				for _, info := range infos {
					if info.Own {
						info.Title += " (from " + info.File + ")"
					}
					if info.Patches != nil {
						info.Title += " (patched by " + strings.Join(info.Patches, ", ") + ")"
					}
					if info.Kind == kind {
						fmt.Fprintf(w, "%s\t%s\t%s\n", textfile.Safe(info.ID), kind, textfile.Safe(info.Title))
					}
				}
			}
			return w.Flush()
		},
	}
	tables.add(cmd)
	return cmd
}

func templatesShowCommand() *cobra.Command {
	var (
		tables         templatesFlag
		basis          string
		asYAML, asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "show [ID...]",
		Short: "Print a table's rows, with those of the tables that it refers to",
		Long:  "Print a table's rows, with those of the tables that it refers to.\nWith no ID, print the table of every message.",
		Example: `  mcptt-ss templates show 5.5.2.5.1-1
  mcptt-ss templates show 5.5.2.5.1-1 --yaml
  mcptt-ss templates show --basis unconfirmed`,
		RunE: func(cmd *cobra.Command, ids []string) error {
			if !slices.Contains([]verdict.Basis{"", verdict.Core, verdict.Table, verdict.Unconfirmed}, verdict.Basis(basis)) {
				return fmt.Errorf("--basis %s: write core, table or unconfirmed", basis)
			}
			infos, err := tables.describe(ids)
			if err != nil {
				return err
			}
			infos = slices.DeleteFunc(infos, func(info templates.Info) bool { return len(ids) == 0 && info.Kind != templates.KindMessage })
			for i := range infos {
				infos[i].Rows = slices.DeleteFunc(infos[i].Rows, func(r templates.RowInfo) bool { return basis != "" && string(r.Basis) != basis })
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), infos)
			}
			for i, info := range infos {
				printTemplate(cmd.OutOrStdout(), info, i == 0, asYAML || info.Rows == nil)
			}
			return nil
		},
	}
	tables.add(cmd)
	cmd.Flags().StringVar(&basis, "basis", "", "print only the rows with this `BASIS`: core, table or unconfirmed")
	cmd.Flags().BoolVar(&asYAML, "yaml", false, "print the template as it is written")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the rows as JSON")
	cmd.MarkFlagsMutuallyExclusive("yaml", "json")
	cmd.MarkFlagsMutuallyExclusive("yaml", "basis")
	return cmd
}

func printTemplate(w io.Writer, info templates.Info, first, asYAML bool) {
	say := func(format string, args ...any) { fmt.Fprintln(w, textfile.Safe(fmt.Sprintf(format, args...))) }
	if asYAML {
		if !first {
			say("---")
		}
		for line := range strings.Lines(info.Source) {
			say("%s", strings.TrimRight(line, "\r\n"))
		}
		return
	}
	if !first {
		say("")
	}
	say("%s  %s  (%s)", info.ID, info.Title, info.File)
	if info.Patches != nil {
		say("Patched by: %s", strings.Join(info.Patches, ", "))
	}
	if len(info.Conditions) > 0 {
		say("Conditions: %s", strings.Join(info.Conditions, " "))
	}
	for _, row := range info.Rows {
		say("  %s", row.Path)
		say("    expected  %s", row.Expected)
		if row.Condition != "" {
			say("    if        %s", row.Condition)
		}
		say("    basis     %s: %s; %s", row.Basis, row.Reference, row.Row)
	}
}

func templatesExportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "export DIR",
		Short: "Write the built-in templates into a new folder, to edit and use with --templates",
		Example: `  mcptt-ss templates export my-templates
  mcptt-ss check invite.sip --templates my-templates`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("templates export needs one argument: a new or empty folder")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := templates.Export(args[0], labTemplates(cmd)...); err != nil {
				return err
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote the templates. Use them with --templates %s\n", textfile.Safe(args[0]))
			return err
		},
	}
}
