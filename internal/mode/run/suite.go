// Package run runs test cases against a device, as one Ginkgo suite. Package ss
// gives a case its words; this one has the bench, the waiting and the record.
package run

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/onsi/gomega"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/operator"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/internal/wire/field"
)

// Config is the settings of a run. The zero value tests the reference client,
// and leaves the reporting to Ginkgo.
type Config struct {
	Templates *templates.Set
	// Variants are the PIXITs: each case runs once under each.
	Variants []Variant
	// Repeat, if above 1, is how many times each case runs.
	Repeat int
	// Strict makes a mismatch in a preamble or a postamble inconclusive.
	Strict bool
	// Console shows the run in place of Ginkgo's reporter.
	Console *reports.Console
	// Save is given the results so far, not yet summarised: before the first case,
	// and after each with its index. Its error ends the run.
	Save func(r reports.Result, ended ...int) error
	// Context, if it is set, stops the run as a signal does.
	Context context.Context
	// Matched, if it is set, is told of each message that a step matches against a table.
	Matched func(m *field.Message, table string, c templates.Context)
}

// Variant is a named PIXIT.
type Variant struct {
	Name  string
	PIXIT *settings.PIXIT
}

// complete fills in what the zero value leaves out.
func complete(c Config) (_ Config, err error) {
	if len(c.Variants) == 0 {
		p, err := settings.Load(settings.Sources{Reference: true})
		if err != nil {
			return c, err
		}
		c.Variants = []Variant{{PIXIT: p}}
	}
	for _, v := range c.Variants {
		if err := refclient.CheckNames(v.PIXIT); err != nil {
			return c, err
		}
	}
	if c.Console == nil {
		c.Console = reports.NewConsole(ginkgo.GinkgoWriter)
	}
	if c.Templates == nil {
		c.Templates, err = templates.Load("")
	}
	return c, err
}

// Suite runs the cases as one Ginkgo suite, and returns the whole record.
func Suite(t ginkgo.GinkgoTestingT, config Config, cases []Case) (reports.Result, error) {
	r := &suite{result: reports.Result{Schema: reports.Schema, Started: time.Now(), Tables: evidence.Tables{}}}
	if r.config, r.err = complete(config); r.err != nil {
		return reports.Result{}, r.err
	}
	var release func()
	r.stop, release = UntilSignal(cmp.Or(config.Context, context.Background()))
	defer release()
	r.turn = make(chan struct{}, 1)
	planned := r.plan(cases)
	if err := r.openPage(); err != nil {
		return reports.Result{}, err
	}
	defer r.closePage()
	defer r.closeBench()
	if err := r.useBench(0, nil); err != nil {
		return reports.Result{}, err
	}
	if r.save(); r.err != nil {
		return r.result, r.err
	}
	r.announcePage()

	ginkgo.Describe("MCPTT client", ginkgo.Ordered, ginkgo.ContinueOnFailure, func() {
		for i, c := range planned {
			record := &r.result.Cases[i]
			// The guard timer is ours. Ginkgo's is for a case that ignores it.
			watchdog := ginkgo.SpecTimeout(2*r.config.Variants[record.Setup].PIXIT.GuardTimeout + time.Minute)
			ginkgo.It(record.Name()+" "+c.d.Title, c.label(), watchdog, func(ctx ginkgo.SpecContext) {
				r.spec(ctx, c, i)
			})
		}
	})
	limits, reporter := ginkgo.GinkgoConfiguration()
	limits.Timeout, limits.GracePeriod = 365*24*time.Hour, 5*time.Second
	if config.Console != nil {
		formatter.ColorableStdOut = io.Discard
	}
	if t == nil {
		t = noTest{}
	}
	gomega.RegisterFailHandler(ginkgo.Fail)
	ginkgo.RunSpecs(t, "MCPTT conformance", limits, reporter)
	r.awaitCase(limits.GracePeriod)
	r.result.Seconds = time.Since(r.result.Started).Seconds()
	r.result.Summarise()
	return r.result, r.err
}

type noTest struct{}

func (noTest) Fail() {}

type suite struct {
	config Config
	result reports.Result
	err    error
	// stop ends with a signal, and turn is held by the case in progress.
	stop context.Context
	turn chan struct{}
	// bench serves the variant with that index, with those layers on.
	bench   *bench
	variant int
	layers  []string
	// page is the operator's, or nil.
	page *operator.Console
}

// plan lays out the result, and returns the case of each of its records. Setups
// are described before ports are bound, so that like runs have like setups.
func (r *suite) plan(cases []Case) (planned []Case) {
	for i, v := range r.config.Variants {
		setup := evidence.NewSetup(v.PIXIT, r.config.Templates)
		setup.Variant = v.Name
		r.result.Setups = append(r.result.Setups, setup)
		for _, c := range cases {
			for _, record := range results.Planned(c.Describe(), v.Name, i, r.config.Repeat) {
				r.result.Cases, planned = append(r.result.Cases, record), append(planned, c)
			}
		}
	}
	return planned
}

// useBench opens a variant's bench, once the last has let go of its ports. Only
// the reference client has layers on demand. It is then replaced, as a lab would
// take another device, so it never learns which case runs.
func (r *suite) useBench(index int, layers []string) (err error) {
	if r.bench != nil && r.variant == index && slices.Equal(r.layers, layers) {
		return nil
	}
	r.closeBench()
	v := r.config.Variants[index]
	r.variant, r.layers = index, layers
	if r.bench, err = openBench(r.config, v.PIXIT.WithLayers(layers...), r.result.Tables, r.page); err != nil {
		if v.Name != "" {
			err = fmt.Errorf("variant %s: %w", v.Name, err)
		}
		return err
	}
	for _, note := range r.bench.notes() {
		if !slices.Contains(r.result.Notes, note) {
			r.result.Notes = append(r.result.Notes, note)
		}
	}
	return nil
}

func (r *suite) closeBench() {
	if r.bench != nil {
		r.bench.close()
		r.bench = nil
	}
}

// spec is the body of a case's Ginkgo spec. The verdict is ours, because Ginkgo
// has no inconclusive state; every verdict but pass fails the spec.
func (r *suite) spec(ctx ginkgo.SpecContext, c Case, index int) {
	defer r.takeTurn()()
	if r.stop.Err() != nil {
		ginkgo.AbortSuite(interruption)
	}
	record := &r.result.Cases[index]
	p := r.config.Variants[record.Setup].PIXIT
	if r.err != nil {
		ginkgo.Skip(r.err.Error())
	}
	if applies, reason := c.Applies(p); !applies {
		record.Status, record.Reason = reports.NotApplicable, reason
		r.ended(index)
		ginkgo.Skip(reason)
	}
	layers := c.Layers(p)
	err := r.useBench(record.Setup, layers)
	if err != nil && layers == nil {
		r.err = err
		ginkgo.Skip(err.Error())
	}
	if r.config.Console.CaseStarted(record.Name(), c.d.Title); err != nil {
		record.Status, record.Verdict, record.Reason = reports.Ran, verdict.Error, "the case's layers could not be set up: "+err.Error()
	} else {
		playing, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(r.stop, cancel)()
		x := newExecution(playing, r.bench, c)
		x.goLive(index, *record)
		played := x.play()
		if played.Reason = evidence.MaskText(played.Reason); r.signalled(playing) {
			played = interrupted(*record, played)
		}
		played.Variant, played.Repeat, played.Setup = record.Variant, record.Repeat, record.Setup
		*record = played
	}
	r.ended(index)
	ginkgo.AddReportEntry("verdict", record.Verdict, ginkgo.ReportEntryVisibilityFailureOrVerbose)
	if record.Verdict != verdict.Pass {
		ginkgo.Fail(fmt.Sprintf("%s: %s", record.Verdict, record.Reason))
	}
}

func (r *suite) ended(index int) {
	r.config.Console.CaseEnded(r.result.Cases[index])
	if r.page != nil {
		r.page.Show(index, r.result.Cases[index], r.result.Tables)
	}
	r.save(index)
}

func (r *suite) save(ended ...int) {
	r.result.Seconds = time.Since(r.result.Started).Seconds()
	if r.page != nil {
		r.result.Summarise()
		r.page.Count(r.result)
	}
	if r.config.Save != nil && r.err == nil {
		r.err = r.config.Save(r.result, ended...)
	}
}
