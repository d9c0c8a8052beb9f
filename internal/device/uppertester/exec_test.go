//go:build unix

package uppertester

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func shell(script string) Driver { return Exec([]string{"sh", "-c", script, "driver"}) }

func TestExec(t *testing.T) {
	for _, tt := range []struct {
		script string
		result Result
		detail string
	}{
		{`echo; echo log >&2`, OK, ""},
		{`read -r line; case "$1 $line" in 'call {"action":"call"'*'"alert":true}}') ;; *) exit 1;; esac`, OK, ""},
		{`printf '\357\273\277{"result":"no","detail":"busy"}\r\n'`, No, "busy"},
		{`echo '{"result":"no"}'; echo no device >&2; exit 3`, Error, "exit status 3: no device"},
		{`echo done`, Error, "but sent done"},
		{`yes`, Error, "printed more than"},
	} {
		expect(t, shell(tt.script).Do(t.Context(), alertCall), tt.result, tt.detail)
	}
	expect(t, Exec([]string{"./missing"}).Do(t.Context(), alertCall), Error, "./missing")
}

// fifo makes a named pipe, $FIFO, on which a test and a command wait for each other.
func fifo(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("FIFO", path)
	return path
}

func TestExecKillsChildren(t *testing.T) {
	path := fifo(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reply := make(chan Reply)
	go func() { reply <- shell(`(sleep 20; echo survived) >"$FIFO" & wait`).Do(ctx, alertCall) }()
	child, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer child.Close()
	cancel()
	expect(t, <-reply, Error, "stopped")
	if said, _ := io.ReadAll(child); len(said) > 0 {
		t.Errorf("the child %s", said)
	}
}

func TestExecLeavesAStartedClientRunning(t *testing.T) {
	path := fifo(t)
	expect(t, shell(`(exec 3>"$FIFO"; echo log && echo alive >&3) &`).Do(t.Context(), Request{Action: PowerOn}), OK, "")
	if said, err := os.ReadFile(path); string(said) != "alive\n" {
		t.Errorf("the client said %q, %v", said, err)
	}
}
