package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mcptt-ss/mcptt-ss/internal/device/refclient"
	"github.com/mcptt-ss/mcptt-ss/internal/mode/run"
	"github.com/mcptt-ss/mcptt-ss/internal/settings"
	"github.com/mcptt-ss/mcptt-ss/ss"
)

// addCompletions teaches the shell the arguments of a command and of those below it.
func addCompletions(cmd *cobra.Command, cases []ss.TestCase) {
	if strings.Contains(cmd.Use, "[CASE...]") {
		cmd.ValidArgsFunction = func(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			return starting(typed, caseCompletions(cases)), cobra.ShellCompDirectiveNoFileComp
		}
	}
	_ = cmd.RegisterFlagCompletionFunc("set", completeItem) // fails where there is no such flag
	for _, below := range cmd.Commands() {
		addCompletions(below, cases)
	}
}

func caseCompletions(cases []ss.TestCase) []cobra.Completion {
	var all []cobra.Completion
	for _, c := range cases {
		if family, _, dotted := strings.Cut(c.ID(), "."); dotted && !slices.Contains(all, family) {
			all = append(all, family)
		}
		all = append(all, cobra.CompletionWithDesc(c.ID(), run.Case(c).Describe().Title))
	}
	return all
}

func completeItem(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var all []cobra.Completion
	before := typed[:strings.LastIndexAny(typed, "=,")+1] // the item, and the names that its list has so far
	switch {
	case strings.HasPrefix(typed, "ref_faults="):
		for _, fault := range refclient.Faults() {
			all = append(all, cobra.CompletionWithDesc(before+fault.Name, fault.Breaks))
		}
		return starting(typed, all), cobra.ShellCompDirectiveNoFileComp
	case strings.HasPrefix(typed, "ref_habits="):
		all = append(all, cobra.CompletionWithDesc(before+refclient.AllHabits, "every habit"))
		for _, habit := range refclient.Habits() {
			all = append(all, cobra.CompletionWithDesc(before+habit.Name, habit.Does))
		}
		return starting(typed, all), cobra.ShellCompDirectiveNoFileComp
	}
	for _, name := range settings.Names() {
		all = append(all, name+"=")
	}
	return starting(typed, all), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

func starting(typed string, all []cobra.Completion) []cobra.Completion {
	return slices.DeleteFunc(all, func(c cobra.Completion) bool { return !strings.HasPrefix(c, typed) })
}
