package cli

import (
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version, and the commit that this binary was built from",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			info, _ := debug.ReadBuildInfo()
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "mcptt-ss %s\ncommit %s\n%s %s/%s\n",
				evidence.Version(), commit(info), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}

var pseudoVersion = regexp.MustCompile(`\d{14}-([0-9a-f]{12})$`)

// commit reads what the go command stamped: the revision of a checkout, or the
// version of a module that was installed by name.
func commit(info *debug.BuildInfo) string {
	if info == nil {
		return "unknown"
	}
	stamped := map[string]string{}
	for _, setting := range info.Settings {
		stamped[setting.Key] = setting.Value
	}
	revision, pseudo := stamped["vcs.revision"], pseudoVersion.FindStringSubmatch(info.Main.Version)
	switch {
	case revision != "" && stamped["vcs.modified"] == "true":
		return revision + " with local changes"
	case revision != "":
		return revision
	case pseudo != nil:
		return pseudo[1]
	case info.Main.Sum != "":
		return "tagged " + info.Main.Version
	}
	return "unknown"
}
