package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

type runFlags struct {
	pixit             pixitFlags
	templates         templatesFlag
	out, baseline     string
	strict            bool
	variants, devices []string
	repeat, jobs      int
	shard             shardFlag
}

const maxRepeat = 10_000

func runCommand(cases []ss.TestCase) *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [CASE...]",
		Short: "Run test cases against a client",
		Long: `Run test cases against the client that --pixit describes, or without it against
the built-in reference client. CASE is an ID, or a prefix that ends at a dot.`,
		Example: `  mcptt-ss run
  mcptt-ss run invite --set ref_faults=omit-location
  mcptt-ss run register.initial invite --pixit device.yaml --out results
  mcptt-ss run --pixit device.yaml --baseline baseline.json
  mcptt-ss run --pixit device.yaml --variant udp.yaml --variant tcp.yaml --repeat 3
  mcptt-ss run --pixit lab.yaml --device left.yaml --device right.yaml
  mcptt-ss run --pixit device.yaml --shard 1/2 --out shard-1`,
		RunE: func(cmd *cobra.Command, names []string) error {
			switch {
			case f.repeat < 1 || f.repeat > maxRepeat:
				return fmt.Errorf("--repeat is %d; it must be from 1 to %d", f.repeat, maxRepeat)
			case f.jobs < 1 && cmd.Flags().Changed("jobs"):
				return fmt.Errorf("--jobs is %d; it must be 1 or more", f.jobs)
			case f.baseline == "" && cmd.Flags().Changed("baseline"):
				return errors.New("--baseline is empty; name a result.json or its folder")
			}
			return f.run(reports.NewConsole(cmd.OutOrStdout()), cases, names)
		},
	}
	f.pixit.add(cmd)
	f.templates.add(cmd)
	addOutFlag(cmd, &f.out)
	flags := cmd.Flags()
	flags.BoolVar(&f.strict, "strict", false, "make a mismatch in a preamble or postamble inconclusive")
	flags.StringVar(&f.baseline, "baseline", "", "exit with 1 only for what is worse than in this earlier `RESULT`")
	flags.IntVar(&f.repeat, "repeat", 1, "run each case `N` times, and mark those whose verdicts differ")
	flags.StringArrayVar(&f.variants, "variant", nil, "run each case under this PIXIT overlay `FILE` (repeatable)")
	flags.StringArrayVar(&f.devices, "device", nil, "share the cases among the devices of each PIXIT overlay `FILE` (repeatable)")
	flags.IntVar(&f.jobs, "jobs", 0, "test `N` devices or reference clients at once (default: every device)")
	flags.Var(&f.shard, "shard", "run only share I of N, counted from 1; report merges the shares")
	return cmd
}

func (f *runFlags) run(console *reports.Console, cases []ss.TestCase, names []string) error {
	selected, err := selectCases(cases, names)
	if err != nil {
		return err
	}
	devices, err := f.loadDevices()
	if err != nil {
		return err
	}
	config := run.Config{Strict: f.strict, Repeat: f.repeat, Console: console, Variants: devices[0].variants}
	if config.Templates, err = f.templates.load(); err != nil {
		return err
	}
	var release func()
	config.Context, release = run.UntilSignal(context.Background())
	defer release()
	if order, isJob := takeJobOrder(); isJob {
		return order.carryOut(config, devices, selected)
	}
	folder := runFolder{out: f.out, console: console, applicable: countApplicable(cases, devices), strict: f.strict}
	if selected, folder.shard, err = f.shard.take(selected); err != nil {
		return err
	}
	var baseline results.Saved
	if f.baseline != "" {
		if baseline, err = readBaseline(f.baseline, devices, config.Templates); err != nil {
			return fmt.Errorf("--baseline: %w", err)
		}
	}

	var result reports.Result
	if config.Save = folder.save; len(devices) == 1 && f.jobs <= 1 {
		result, err = run.Suite(nil, config, run.Cases(selected...))
	} else {
		result, err = runJobs(config, devices, f.jobs, selected)
	}
	if folder.dir == "" {
		return err
	}
	folder.describe(&result)
	gate := result.Verdict
	if f.baseline != "" {
		result.Comparison = new(compareWithin(baseline, result, names))
		gate = result.Comparison.Verdict
	}
	if config.Context.Err() != nil && result.Partial && result.Verdict == verdict.Inconc {
		gate = verdict.Inconc // what a signal kept from running is no regression
	}
	err = errors.Join(err, folder.saver.Finish(result))
	if console.RunEnded(result, folder.dir); err != nil {
		return err
	}
	return exitFor(gate)
}

// compareWithin does not count as missing what the run was not asked for. The
// first shard answers for the cases that no shard has.
func compareWithin(baseline results.Saved, result reports.Result, names []string) evidence.Comparison {
	all := len(baseline.Cases)
	baseline.Cases = slices.DeleteFunc(baseline.Cases, func(c reports.Case) bool {
		if s := result.Shard; s != nil && evidence.ShardOf(max(0, slices.Index(s.Selected, c.ID)), s.Count) != s.Index {
			return true
		}
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return selects(name, c.ID) })
	})
	comparison := results.Compare(baseline, result)
	if outside := all - len(baseline.Cases); outside > 0 {
		comparison.Notes = append(comparison.Notes, fmt.Sprintf("Of the baseline's %d cases, this run's selection leaves out %d.", all, outside))
	}
	return comparison
}
