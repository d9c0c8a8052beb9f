package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// pixitFlags are the flags of every command that needs a PIXIT.
type pixitFlags struct {
	files, sets []string
	stderr      func() io.Writer
	// warned holds the files that have had their warning.
	warned []string
}

func (f *pixitFlags) add(cmd *cobra.Command) {
	f.stderr = cmd.ErrOrStderr
	// Arrays, as a slice flag would split a value at its commas.
	cmd.Flags().StringArrayVar(&f.files, "pixit", nil, "read PIXIT items from a YAML `FILE` (repeatable; later wins)")
	cmd.Flags().StringArrayVar(&f.sets, "set", nil, "set one PIXIT item, as `NAME=VALUE` (repeatable; wins over files)")
}

// load starts from the reference client's profile when reference is true and
// no file was given.
func (f *pixitFlags) load(reference bool, overlays ...string) (*settings.PIXIT, error) {
	p, err := settings.Load(settings.Sources{Files: slices.Concat(f.files, overlays), Sets: f.sets, Reference: reference && len(f.files) == 0})
	if err != nil {
		return nil, err
	}
	for _, file := range p.EmptyFiles {
		if !slices.Contains(f.warned, file) && os.Getenv(jobVariable) == "" {
			f.warned = append(f.warned, file)
			fmt.Fprintf(f.stderr(), "mcptt-ss: warning: %s sets nothing: it is empty, or has only comments\n", textfile.Safe(file))
		}
	}
	return p, nil
}

func pixitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pixit",
		Short: "Write or check the settings that describe a device",
		Example: `  mcptt-ss pixit init > device.yaml
  mcptt-ss pixit show --pixit device.yaml`,
		// Without these, cobra answers a misspelt subcommand with help and status 0.
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(pixitInitCommand(), pixitShowCommand())
	return cmd
}

func pixitInitCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented PIXIT file",
		Long:  "Write a commented file of every item to standard output, or to FILE, which must be new.",
		Example: `  mcptt-ss pixit init > device.yaml
  mcptt-ss pixit init device.yaml`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 && args[0] != "-" {
				return writeStarter(args[0])
			}
			_, err := io.WriteString(cmd.OutOrStdout(), settings.Starter())
			return err
		},
	}
}

func writeStarter(path string) error {
	// The file will hold keys, so only its owner may read it.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists already and was left as it is: name a new file", path)
	}
	if err != nil {
		return err
	}
	_, err = file.WriteString(settings.Starter())
	return errors.Join(err, file.Close())
}

func pixitShowCommand() *cobra.Command {
	var flags pixitFlags
	cmd := &cobra.Command{
		Use:   "show",
		Short: "Check a PIXIT and print the values that a run would use",
		Long: `Check a PIXIT and print the values that a run would use, each with where it came from.
Secrets are masked. With no --pixit, this is the reference client's profile.`,
		Example: `  mcptt-ss pixit show --pixit lab.yaml --pixit device.yaml
  mcptt-ss pixit show --pixit device.yaml --set ss_profile=core`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return errors.New("pixit show takes no arguments: name a file with --pixit FILE")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			p, err := flags.load(true)
			if err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), p.Show())
			return err
		},
	}
	flags.add(cmd)
	return cmd
}
