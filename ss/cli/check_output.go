package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/mcptt-ss/mcptt-ss/internal/base/textfile"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/check"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// checkOutput prints each result as it comes, and keeps only totals.
type checkOutput struct {
	out, errOut io.Writer
	buffer      *bufio.Writer // nil on a terminal
	console     *reports.Console
	json        *json.Encoder // into encoded; nil for text
	encoded     bytes.Buffer

	verdict  verdict.Verdict
	total    int
	counts   map[verdict.Verdict]int
	warnings []string
	// unchecked is that of the captures, which is said once and not for each message.
	unchecked []verdict.Unchecked
	listed    map[verdict.Unchecked]bool
}

func newCheckOutput(cmd *cobra.Command, asJSON bool) *checkOutput {
	o := &checkOutput{
		out: cmd.OutOrStdout(), errOut: cmd.ErrOrStderr(), verdict: verdict.None,
		counts: map[verdict.Verdict]int{}, warnings: []string{}, listed: map[verdict.Unchecked]bool{},
	}
	if file, isFile := o.out.(*os.File); !isFile || !term.IsTerminal(int(file.Fd())) {
		o.buffer = bufio.NewWriterSize(o.out, 64<<10)
		o.out = o.buffer
	}
	o.console = reports.NewConsole(o.out)
	if asJSON {
		o.json = json.NewEncoder(&o.encoded)
		o.json.SetEscapeHTML(false)
	}
	return o
}

func (o *checkOutput) add(results []*check.Result) error {
	for _, r := range results {
		if o.json == nil {
			o.print(r)
		} else if err := o.encode(r); err != nil {
			return err
		}
		o.total++
		o.counts[r.Verdict]++
		o.verdict = verdict.Worst(o.verdict, r.Verdict)
	}
	return nil
}

func (o *checkOutput) addUnread(file, what string) {
	if o.verdict = verdict.Worst(o.verdict, verdict.Inconc); o.json == nil {
		o.console.Findings("INCONC  "+file+"   "+what, nil)
	}
}

func (o *checkOutput) print(r *check.Result) {
	o.console.Findings(strings.ToUpper(string(r.Verdict))+"  "+r.Source+"   "+r.Check(), r.Findings)
	if r.Packet.Number == 0 {
		printUnchecked(o.out, r.Unchecked)
		return
	}
	for _, u := range r.Unchecked {
		if !o.listed[u] {
			o.listed[u], o.unchecked = true, append(o.unchecked, u)
		}
	}
}

var jsonStart = fmt.Sprintf("{\n  \"schema\": %d,\n  \"messages\": [", reports.Schema)

func (o *checkOutput) encode(r *check.Result) error {
	o.encoded.Reset()
	if o.total == 0 {
		o.encoded.WriteString(jsonStart + "\n    ")
	} else {
		o.encoded.WriteString(",\n    ")
	}
	if r.Packet.Number == 0 {
		o.json.SetIndent("    ", "  ")
	} else {
		o.json.SetIndent("", "") // a line for each of a capture's many messages
	}
	if err := o.json.Encode(r); err != nil {
		return err
	}
	_, err := o.out.Write(bytes.TrimSuffix(o.encoded.Bytes(), []byte("\n")))
	return err
}

func (o *checkOutput) warn(file string, warnings []string) {
	for _, warning := range warnings {
		o.warnings = append(o.warnings, file+": "+warning)
	}
}

func (o *checkOutput) end() (err error) {
	if o.json != nil {
		o.encoded.Reset()
		o.json.SetIndent("  ", "  ")
		err = o.json.Encode(o.warnings)
		if o.total == 0 {
			fmt.Fprint(o.out, jsonStart)
		}
		fmt.Fprintf(o.out, "\n  ],\n  \"verdict\": %q,\n  \"warnings\": %s}\n", o.verdict, &o.encoded)
	} else {
		o.printTotals()
	}
	if o.buffer != nil && err == nil {
		err = o.buffer.Flush()
	}
	for _, warning := range o.warnings {
		fmt.Fprintln(o.errOut, "mcptt-ss: warning:", textfile.Safe(warning))
	}
	return err
}

func (o *checkOutput) printTotals() {
	if len(o.unchecked) > 0 {
		fmt.Fprintln(o.out, "\nIn one message or more:")
		printUnchecked(o.out, o.unchecked)
	}
	if o.total != 1 {
		fmt.Fprintf(o.out, "\n%d messages: %d pass, %d fail, %d not judged\n",
			o.total, o.counts[verdict.Pass], o.counts[verdict.Fail], o.counts[verdict.None])
	}
}

// printUnchecked gives a line to each reason.
func printUnchecked(w io.Writer, unchecked []verdict.Unchecked) {
	var reasons []string
	paths := map[string][]string{}
	for _, u := range unchecked {
		if paths[u.Reason] == nil {
			reasons = append(reasons, u.Reason)
		}
		paths[u.Reason] = append(paths[u.Reason], u.Path)
	}
	for _, reason := range reasons {
		fmt.Fprintln(w, textfile.Safe(fmt.Sprintf("  not checked: %s (%s)", strings.Join(paths[reason], ", "), reason)))
	}
}

func printJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
