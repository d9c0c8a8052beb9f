// Package sipptest has SIPp play an MCPTT client, for tests and benchmarks.
package sipptest

import (
	"bytes"
	"embed"
	"encoding/hex"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"text/template"
)

//go:embed steps/*.xml
var steps embed.FS

// SIPp reads its keys as scenario text, so they are letters and digits.
const (
	k   = "KeyOfTheSIPpUsim"
	op  = "OperatorKey4SIPp"
	amf = "A1"
)

// FloorOffset is how far above its SIP port a client's SDP puts floor control.
// SIPp does not listen there.
const FloorOffset = 7

// Client is SIPp playing an MCPTT client.
type Client struct {
	// User is the user part of its IMS identities.
	User string
	// Transport is SIPp's name for it: u1 or t1.
	Transport string
	// What its INVITE holds.
	Emergency, Alert, Location bool
}

// PIXIT describes SIPp to a simulator that listens on a loopback port, and returns the file's path.
func PIXIT(t testing.TB, port int) string {
	t.Helper()
	return write(t, "sipp.yaml", fmt.Appendf(nil, "ss_listen: 127.0.0.1:%d\nue_k: %q\nue_op: %q\nue_amf: %q\nue_reset: none\n", port,
		hex.EncodeToString([]byte(k)), hex.EncodeToString([]byte(op)), hex.EncodeToString([]byte(amf))))
}

// Scenario joins files of the folder steps into one scenario, and returns its path.
func (c Client) Scenario(t testing.TB, names ...string) string {
	t.Helper()
	files, err := template.ParseFS(steps, "steps/*.xml")
	if err != nil {
		t.Fatal(err)
	}
	privateID := c.User + "@ims.example.test"
	values := struct {
		Client
		Identity, PrivateID, K, OP, AMF string
	}{c, "sip:" + privateID, privateID, k, op, amf}
	text := bytes.NewBufferString(`<?xml version="1.0"?><scenario name="MCPTT client">`)
	for _, name := range names {
		if err := files.ExecuteTemplate(text, name+".xml", values); err != nil {
			t.Fatal(err)
		}
	}
	return write(t, "scenario.xml", append(text.Bytes(), "</scenario>\n"...))
}

func write(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Command returns SIPp on a loopback port from clitest.FreePort, in a folder of its own.
func (c Client) Command(t testing.TB, port int, args ...string) *exec.Cmd {
	sipp := exec.CommandContext(t.Context(), "sipp", append(args,
		"-t", c.Transport, "-nostdin", "-timeout", "60s", "-timeout_error",
		"-auth_uri", "ims.example.test", "-i", "127.0.0.1", "-bind_local", "-p", strconv.Itoa(port),
		"-mi", "127.0.0.1", "-mp", strconv.Itoa(port+2), "-ci", "127.0.0.1", "-cp", strconv.Itoa(port+1),
		"-key", "floor_port", strconv.Itoa(port+FloorOffset))...)
	sipp.Dir = t.TempDir()
	return sipp
}

// Play runs SIPp once from one loopback port against the simulator on another.
// It fails the test unless SIPp got every message that its scenarios wait for.
func (c Client) Play(t testing.TB, port, simulator int, args ...string) {
	t.Helper()
	sipp := c.Command(t, port, append(args, "127.0.0.1:"+strconv.Itoa(simulator), "-m", "1")...)
	const stoppedByScenario = 97 // it has reached a stop_now, which is a scenario's last step
	if output, err := sipp.CombinedOutput(); err != nil && sipp.ProcessState.ExitCode() != stoppedByScenario {
		t.Errorf("SIPp: %v\n%s", err, output)
	}
}
