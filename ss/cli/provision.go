package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/crypto/pki"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/network/compose"
	"github.com/mcptt-ss/mcptt-ss/internal/network/idms"
	"github.com/mcptt-ss/mcptt-ss/internal/network/xcap"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

func provisionCommand() *cobra.Command {
	var (
		device pixitFlags
		tables templatesFlag
	)
	cmd := &cobra.Command{
		Use:   "provision FOLDER",
		Short: "Export the CA and the documents, for a device that is set up by hand",
		Long: `Write what a device may need before it can reach the simulator into a new or empty
FOLDER: the certificate to trust, the public key of the tokens, and the configuration
and group documents as they are served. No private key is written there.`,
		Example: `  mcptt-ss provision for-device --pixit device.yaml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("provision takes one argument: a new or empty folder")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			folder := args[0]
			if entries, err := os.ReadDir(folder); err == nil && len(entries) > 0 {
				return fmt.Errorf("%s is not empty: name a new or empty folder", folder)
			}
			p, err := device.load(false)
			if err != nil {
				return err
			}
			set, err := tables.load()
			if err != nil {
				return err
			}
			files, err := provisions(p, set)
			if err != nil {
				return err
			}
			if err := os.MkdirAll(folder, 0o777); err != nil {
				return err
			}
			for _, name := range slices.Sorted(maps.Keys(files)) {
				path := filepath.Join(folder, name)
				if err := os.WriteFile(path, files[name], 0o666); err != nil {
					return err
				}
				fmt.Fprintln(cmd.OutOrStdout(), textfile.Safe(path))
			}
			return nil
		},
	}
	device.add(cmd)
	tables.add(cmd)
	return cmd
}

// provisions returns the content of each file, by its name.
func provisions(p *settings.PIXIT, set *templates.Set) (map[string][]byte, error) {
	switch {
	case p.TLS.Folder == settings.NoFolder:
		return nil, errors.New("ss_ca_folder is none, so no later run would have the exported CA and key: name a folder")
	case p.HTTPS.Port == 0 || p.HTTPS.Proxy && p.HTTPS.ProxyPort == 0:
		return nil, errors.New("the documents hold the ports, so ss_https_port and ss_http_proxy_port cannot be 0")
	}
	identity, err := pki.Open(p)
	if err != nil {
		return nil, err
	}
	var failed error
	composer := compose.Composer{Templates: set, PIXIT: p, Failed: func(err error) { failed = err }}
	provider, err := idms.New(p, composer)
	if err != nil {
		return nil, err
	}
	keys, err := json.MarshalIndent(provider.Keys(), "", "  ")
	files := map[string][]byte{"ca.pem": identity.Anchor, "token-keys.json": keys}
	for _, document := range xcap.New(p, composer).All() {
		files[document.Name] = document.Body
	}
	return files, errors.Join(err, failed)
}
