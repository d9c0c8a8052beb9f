package ss

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/formatter"
	"github.com/onsi/gomega"

	"github.com/mcptt-ss/mcptt-ss/internal/backstage"
	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/device/operator"
	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/judge/templates"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
)

// complete fills in what the zero value leaves out.
func complete(c backstage.Config) (_ backstage.Config, err error) {
	if len(c.Variants) == 0 {
		p, err := settings.Load(settings.Sources{Reference: true})
		if err != nil {
			return c, err
		}
		c.Variants = []backstage.Variant{{PIXIT: p}}
	}
	for _, v := range c.Variants {
		if err := refclient.CheckFaults(v.PIXIT.RefFaults); err != nil {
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

// runSuite runs the cases as one Ginkgo suite, and returns the whole record.
func runSuite(t ginkgo.GinkgoTestingT, config backstage.Config, cases []TestCase) (reports.Result, error) {
	r := &run{result: reports.Result{Schema: reports.Schema, Started: time.Now(), Tables: evidence.Tables{}}}
	if r.config, r.err = complete(config); r.err != nil {
		return reports.Result{}, r.err
	}
	planned := r.plan(cases)
	if err := r.openPage(); err != nil {
		return reports.Result{}, err
	}
	defer r.closePage()
	defer r.closeBench()
	if r.useVariant(0); r.err != nil {
		return reports.Result{}, r.err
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
			ginkgo.It(record.Name()+" "+c.title, ginkgo.Label(c.id), watchdog, func(ctx ginkgo.SpecContext) {
				r.spec(ctx, c, i)
			})
		}
	})
	suite, reporter := ginkgo.GinkgoConfiguration()
	suite.Timeout, suite.GracePeriod = 365*24*time.Hour, 5*time.Second
	if config.Console != nil {
		formatter.ColorableStdOut = io.Discard
	}
	if t == nil {
		t = noTest{}
	}
	gomega.RegisterFailHandler(ginkgo.Fail)
	ginkgo.RunSpecs(t, "MCPTT conformance", suite, reporter)
	r.save()
	return r.result, r.err
}

type noTest struct{}

func (noTest) Fail() {}

type run struct {
	config backstage.Config
	result reports.Result
	err    error
	// bench serves the variant with that index.
	bench   *bench
	variant int
	// page is the operator's, or nil.
	page *operator.Console
}

// plan lays out the result, and returns the case of each of its records. Setups
// are described before ports are bound, so that like runs have like setups.
func (r *run) plan(cases []TestCase) (planned []TestCase) {
	for i, v := range r.config.Variants {
		setup := evidence.NewSetup(v.PIXIT, r.config.Templates)
		setup.Variant = v.Name
		r.result.Setups = append(r.result.Setups, setup)
		for _, c := range cases {
			for _, record := range results.Planned(c.describe(), v.Name, i, r.config.Repeat) {
				r.result.Cases, planned = append(r.result.Cases, record), append(planned, c)
			}
		}
	}
	return planned
}

// useVariant opens a variant's bench, once the last has let go of its ports.
func (r *run) useVariant(index int) {
	if r.err != nil || r.bench != nil && r.variant == index {
		return
	}
	r.closeBench()
	v := r.config.Variants[index]
	r.variant = index
	if r.bench, r.err = openBench(r.config, v.PIXIT, r.result.Tables, r.page); r.err != nil {
		if v.Name != "" {
			r.err = fmt.Errorf("variant %s: %w", v.Name, r.err)
		}
		return
	}
	for _, note := range r.bench.notes() {
		if !slices.Contains(r.result.Notes, note) {
			r.result.Notes = append(r.result.Notes, note)
		}
	}
}

func (r *run) closeBench() {
	if r.bench != nil {
		r.bench.close()
		r.bench = nil
	}
}

// spec is the body of a case's Ginkgo spec. The verdict is ours, because Ginkgo
// has no inconclusive state; every verdict but pass fails the spec.
func (r *run) spec(ctx ginkgo.SpecContext, c TestCase, index int) {
	record := &r.result.Cases[index]
	if r.useVariant(record.Setup); r.err != nil {
		ginkgo.Skip(r.err.Error())
	}
	if applies, reason := c.applies(r.bench.pixit); !applies {
		record.Status, record.Reason = reports.NotApplicable, reason
		r.ended(index)
		ginkgo.Skip(reason)
	}
	r.config.Console.CaseStarted(record.Name(), c.title)
	sim := newSim(ctx, r.bench, c)
	sim.goLive(index, *record)
	played := sim.play()
	played.Variant, played.Repeat, played.Setup = record.Variant, record.Repeat, record.Setup
	*record = played
	r.ended(index)
	ginkgo.AddReportEntry("verdict", record.Verdict, ginkgo.ReportEntryVisibilityFailureOrVerbose)
	if record.Verdict != verdict.Pass {
		ginkgo.Fail(fmt.Sprintf("%s: %s", record.Verdict, record.Reason))
	}
}

func (r *run) ended(index int) {
	r.config.Console.CaseEnded(r.result.Cases[index])
	if r.page != nil {
		r.page.Show(index, r.result.Cases[index], r.result.Tables)
	}
	r.save()
}

func (r *run) save() {
	r.result.Seconds = time.Since(r.result.Started).Seconds()
	r.result.Summarise()
	if r.page != nil {
		r.page.Count(r.result)
	}
	if r.config.Save != nil && r.err == nil {
		r.err = r.config.Save(r.result)
	}
}
