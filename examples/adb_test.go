//go:build unix

package examples

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/device/uppertester"
)

// fakeADB, like the real one, joins its arguments and has a shell read them.
const fakeADB = `#!/bin/sh
[ "$1 $2 $3" = "-s A1 shell" ] || { echo "adb: device '$2' not found" >&2; exit 1; }
shift 3
exec sh -c "$*"
`

const fakeAM = `#!/bin/sh
printf '%s\0' "$@" >>"$AM_ARGUMENTS"
printf '%s\r\n' "$AM_OUTPUT"
`

// overADB returns the driver's reply, and the arguments that am got on the device.
func overADB(t *testing.T, serial, amOutput string, request uppertester.Request) (uppertester.Reply, []string) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "adb"), fakeADB)
	write(t, filepath.Join(dir, "am"), fakeAM)
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("AM_ARGUMENTS", filepath.Join(dir, "arguments"))
	t.Setenv("AM_OUTPUT", amOutput)
	reply := uppertester.Exec([]string{"adb/driver.sh", serial, "org.ptt"}).Do(t.Context(), request)
	got, _ := os.ReadFile(filepath.Join(dir, "arguments")) // absent if am never ran
	return reply, strings.Split(strings.TrimSuffix(string(got), "\x00"), "\x00")
}

func TestTextStaysTextThroughADB(t *testing.T) {
	request := uppertester.Request{Action: uppertester.Indication}
	request.Params.Text = "it's '; echo a; ' $(echo b) `echo c` \"$HOME\" * \\n %s  two spaces\nžluť"
	want, err := json.Marshal(request)
	if err != nil {
		t.Fatal(err)
	}
	reply, got := overADB(t, "A1", "Broadcasting: Intent { (has extras) }\r\n"+
		`Broadcast completed: result=0, data="{"result": "no", "detail": "it's dark"}"`, request)
	if !slices.Equal(got, []string{"broadcast", "-n", "org.ptt/.UpperTester", "--es", "request", string(want)}) {
		t.Errorf("am got %q, want the request %s", got, want)
	}
	if reply != (uppertester.Reply{Result: uppertester.No, Detail: "it's dark"}) {
		t.Errorf("the reply is %+v", reply)
	}
}

func TestADBDriverReplies(t *testing.T) {
	for _, c := range []struct {
		serial, output string
		action         uppertester.Action
		result         uppertester.Result
		am, detail     string
	}{
		{"A1", "Status: ok", uppertester.PowerOn, uppertester.OK, "start", ""},
		{"A1", "Error type 3", uppertester.PowerOn, uppertester.Error, "start", "did not start: Error type 3"},
		{"A1", "", uppertester.PowerOff, uppertester.OK, "broadcast", ""},
		{"A1", "Broadcast completed: result=0", uppertester.HangUp, uppertester.Error, "broadcast", "did not reply"},
		{"B2", "", uppertester.PowerOff, uppertester.Error, "", "device 'B2' not found"},
	} {
		reply, got := overADB(t, c.serial, c.output, uppertester.Request{Action: c.action})
		if reply.Result != c.result || !strings.Contains(reply.Detail, c.detail) || got[0] != c.am {
			t.Errorf("%+v: the reply is %+v, and am got %q", c, reply, got)
		}
	}
}

func TestTheAppLogsOffBeforeItIsStopped(t *testing.T) {
	reply, got := overADB(t, "A1", `Broadcast completed: result=0, data="{"result": "ok"}"`, uppertester.Request{Action: uppertester.PowerOff})
	if len(got) != 8 || got[0] != "broadcast" || !strings.Contains(got[5], `"power_off"`) || got[6] != "force-stop" || reply.Result != uppertester.OK {
		t.Errorf("the reply is %+v, and am got %q", reply, got)
	}
}
