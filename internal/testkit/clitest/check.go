package clitest

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
)

// Checked is what came of mcptt-ss check.
type Checked struct {
	Status   int `json:"-"`
	Verdict  verdict.Verdict
	Warnings []string
	Messages []CheckedMessage
}

// CheckedMessage is the result of one message.
type CheckedMessage struct {
	Source, Message, Template string
	Verdict                   verdict.Verdict
	Findings                  []verdict.Finding
	Unchecked                 []verdict.Unchecked
	Packet                    struct{ Time time.Time }
}

// Check runs mcptt-ss check with the arguments.
func Check(t testing.TB, args ...string) Checked {
	t.Helper()
	var complaints bytes.Buffer
	cmd := exec.CommandContext(t.Context(), Binary(t), append([]string{"check", "--json"}, args...)...)
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	var exit *exec.ExitError
	if err != nil && !errors.As(err, &exit) {
		t.Fatal(err)
	}
	c := Checked{Status: cmd.ProcessState.ExitCode()}
	if err := json.Unmarshal(output, &c); err != nil {
		t.Fatalf("check %s: exit status %d, %v\n%s", strings.Join(args, " "), c.Status, err, &complaints)
	}
	return c
}

// PIXITFile writes the identities, options and rules that a run used, for check.
func (o Outcome) PIXITFile(t testing.TB) string {
	t.Helper()
	items := map[string]string{}
	for name, value := range o.Setups[0].PIXIT {
		for _, prefix := range []string{"px_MCPTT_", "pc_", "ss_priority_", "ss_auth", "ss_security", "ss_profile", "ss_scscf_uri", "ss_mbms_uri", "ss_cms_uri", "ss_gms_uri", "ue_release"} {
			if strings.HasPrefix(name, prefix) && value != "(secret)" && !strings.HasPrefix(value, "[") {
				items[name] = value
			}
		}
	}
	return WritePIXIT(t, items)
}

// WritePIXIT writes the items to a new file, and returns its path.
func WritePIXIT(t testing.TB, items map[string]string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "device.yaml")
	text, err := json.Marshal(items)
	if err == nil {
		err = os.WriteFile(path, text, 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}
