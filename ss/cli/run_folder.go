package cli

import (
	"github.com/mcptt-ss/mcptt-ss/internal/record/evidence"
	"github.com/mcptt-ss/mcptt-ss/internal/record/reports"
)

// runFolder is claimed once the ports are open, so that a bad start leaves nothing.
type runFolder struct {
	out, dir   string
	shard      *evidence.Shard
	applicable int
	strict     bool
	console    *reports.Console
	saver      *reports.Saver
	failing    bool
}

// describe adds what only the command line knows.
func (f *runFolder) describe(r *reports.Result) {
	r.Shard, r.Applicable, r.Strict = f.shard, f.applicable, f.strict
}

func (f *runFolder) claim() (err error) {
	if f.dir == "" {
		f.dir, err = reports.NewFolder(f.out)
		f.saver = reports.NewSaver(f.dir)
	}
	return err
}

// save fails only if the folder cannot be claimed. The work goes on after any other failure.
func (f *runFolder) save(result reports.Result, changed ...int) error {
	if err := f.claim(); err != nil {
		return err
	}
	f.describe(&result)
	f.try(result, changed...)
	return nil
}

// try reports whether the result was saved, and warns at the first of a series of failures.
func (f *runFolder) try(result reports.Result, changed ...int) bool {
	err := f.saver.Save(result, changed...)
	if err != nil && !f.failing {
		f.console.Say("warning: a save failed, and will be tried again: " + err.Error())
	}
	f.failing = err != nil
	return err == nil
}
