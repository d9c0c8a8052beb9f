package cli

import (
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
	"github.com/mcptt-ss/mcptt-ss/internal/record/results"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// Ginkgo runs one spec at a time in a process, so each device gets a job: this
// binary again, with the same arguments and its order in this variable. A job
// writes no file. It prints on standard error, and reports on standard output.
const jobVariable = "MCPTT_SS_JOB"

type jobOrder struct {
	Device int
	Cases  []string
}

// jobReport is what is new since the job's last.
type jobReport struct {
	Ended  []reports.Case
	Tables evidence.Tables
	Notes  []string
}

func takeJobOrder() (order jobOrder, isJob bool) {
	text := os.Getenv(jobVariable)
	os.Unsetenv(jobVariable) // an exec driver may run mcptt-ss too
	return order, json.Unmarshal([]byte(text), &order) == nil
}

func (o jobOrder) carryOut(config run.Config, devices []device, selected []ss.TestCase) error {
	encoder := gob.NewEncoder(os.Stdout)
	os.Stdout = os.Stderr // where the upper tester addresses a person
	config.Console, config.Variants = reports.NewConsole(os.Stderr), devices[o.Device%len(devices)].variants
	tables := 0
	config.Save = func(r reports.Result, ended ...int) error {
		report := jobReport{Notes: r.Notes}
		for _, i := range ended {
			report.Ended = append(report.Ended, r.Cases[i])
		}
		if len(r.Tables) > tables {
			report.Tables, tables = r.Tables, len(r.Tables)
		}
		return encoder.Encode(report)
	}
	_, err := run.Suite(nil, config, run.Cases(slices.DeleteFunc(selected, func(c ss.TestCase) bool { return !slices.Contains(o.Cases, c.ID()) })...))
	return err
}

// jobs gathers the reports of all jobs into one result.
type jobs struct {
	mu     sync.Mutex
	result reports.Result
	places map[string]int // in result.Cases, by name
	save   func(r reports.Result, ended ...int) error
}

// runJobs is run.Suite for several devices, or several reference clients, at most
// limit at a time. One that breaks down does not stop the others.
func runJobs(config run.Config, devices []device, limit int, cases []ss.TestCase) (reports.Result, error) {
	limit = cmp.Or(limit, len(devices))
	workers := devices
	if len(devices) == 1 {
		if devices[0].has(func(p *settings.PIXIT) bool { return p.Driver != settings.DriverBuiltin }) {
			return reports.Result{}, errors.New("--jobs above 1 needs as many devices: name each with --device")
		}
		workers = slices.Repeat(devices, min(limit, len(cases)))
	}
	if limit > 1 {
		if err := checkTogether(workers); err != nil {
			return reports.Result{}, err
		}
	}
	j := &jobs{result: reports.Result{Schema: reports.Schema, Started: time.Now(), Tables: evidence.Tables{}}, places: map[string]int{}, save: config.Save}
	orders := j.plan(config, devices, cases, deal(cases, workers))
	if err := j.take(jobReport{}); err != nil {
		return j.result, err
	}
	ctx := config.Context
	var group errgroup.Group
	group.SetLimit(limit)
	for _, n := range slices.Sorted(maps.Keys(orders)) {
		group.Go(func() error {
			if err := j.supervise(ctx, jobOrder{n, orders[n]}); err != nil && ctx.Err() == nil {
				return fmt.Errorf("the job for %s ended early: %w", cmp.Or(workers[n].file, "a reference client"), err)
			}
			return nil
		})
	}
	err := group.Wait()
	j.result.Seconds = time.Since(j.result.Started).Seconds()
	j.result.Summarise()
	return j.result, err
}

// plan lays out the result as one process would, and returns each job's cases.
func (j *jobs) plan(config run.Config, devices []device, cases []ss.TestCase, owners []int) map[int][]string {
	variants := len(devices[0].variants)
	for _, d := range devices {
		for _, v := range d.variants {
			setup := evidence.NewSetup(v.PIXIT, config.Templates)
			setup.Variant = v.Name
			j.result.Setups = append(j.result.Setups, setup)
		}
	}
	for n, v := range devices[0].variants {
		for i, c := range cases {
			for _, record := range results.Planned(run.Case(c).Describe(), v.Name, owners[i]%len(devices)*variants+n, config.Repeat) {
				j.places[record.Name()], j.result.Cases = len(j.result.Cases), append(j.result.Cases, record)
			}
		}
	}
	orders := map[int][]string{}
	for i, c := range cases {
		orders[owners[i]] = append(orders[owners[i]], c.ID())
	}
	return orders
}

func (j *jobs) supervise(ctx context.Context, order jobOrder) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	text, err := json.Marshal(order)
	if err != nil {
		return err
	}
	job := exec.CommandContext(ctx, self)
	job.Args, job.Env = os.Args, append(os.Environ(), jobVariable+"="+string(text))
	job.Stdin, job.Stderr = os.Stdin, os.Stdout
	job.Cancel, job.WaitDelay = func() error { return job.Process.Signal(os.Interrupt) }, 10*time.Second
	pipe, err := job.StdoutPipe()
	if err != nil {
		return err
	}
	if err := job.Start(); err != nil {
		return err
	}
	for decoder := gob.NewDecoder(pipe); err == nil; {
		var report jobReport
		if err = decoder.Decode(&report); err == nil {
			err = j.take(report)
		}
	}
	if errors.Is(err, io.EOF) {
		return job.Wait()
	}
	pipe.Close() // which ends the job at its next report
	_ = job.Wait()
	return err
}

func (j *jobs) take(report jobReport) error {
	j.mu.Lock()
	defer j.mu.Unlock()
	var ended []int
	for _, c := range report.Ended {
		ended = append(ended, j.places[c.Name()])
		record := &j.result.Cases[j.places[c.Name()]]
		c.Setup = record.Setup
		*record = c
	}
	maps.Copy(j.result.Tables, report.Tables)
	for _, note := range report.Notes {
		if !slices.Contains(j.result.Notes, note) {
			j.result.Notes = append(j.result.Notes, note)
		}
	}
	j.result.Seconds = time.Since(j.result.Started).Seconds()
	return j.save(j.result, ended...)
}
