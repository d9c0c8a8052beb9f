package main

import (
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/mcptt-ss/mcptt-ss/"

// layers lists the packages from the top down. A package belongs to the longest
// name that holds it, and may import only from its own layer and those below.
var layers = [][]string{
	{"cmd"},
	{"testcases"},
	{"ss/cli"},
	{"ss"},
	{"internal/mode"},
	{"reports", "pixit"},
	{"internal/network"},
	{"internal/device"},
	{"internal/record"},
	{"internal/judge"},
	{"templates"},
	{"internal/crypto/pki"}, // it finds the certificates that the PIXIT names
	{"internal/settings"},
	{"internal/wire"},
	{"internal/crypto"},
	{"internal/base"},
}

// apart lists what a package may not reach, even through others.
var apart = map[string][]string{
	// The reference client tests the judge, so it shares none of its reading or judging.
	"internal/device/refclient": {"templates", "internal/judge", "internal/wire/scan"},
	// A mode is thin, and shares nothing with another but through the layers below.
	"internal/mode/check": {"internal/mode/run", "internal/mode/serve", "internal/network"},
	"internal/mode/run":   {"internal/mode/check", "internal/mode/serve"},
	"internal/mode/serve": {"internal/mode/check", "internal/mode/run"},
}

func within(pkg, name string) bool { return pkg == name || strings.HasPrefix(pkg, name+"/") }

// layerOf returns -1 for a package that is in no layer.
func layerOf(pkg string) int {
	layer, longest := -1, ""
	for i, names := range layers {
		for _, name := range names {
			if within(pkg, name) && len(name) > len(longest) {
				layer, longest = i, name
			}
		}
	}
	return layer
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Deps " "}}`, ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		pkg, ours := strings.CutPrefix(words[0], module)
		if !ours {
			continue
		}
		if layerOf(pkg) < 0 {
			t.Errorf("%s is in the binary, but in none of its layers", pkg)
		}
		for _, word := range words[1:] {
			used, ours := strings.CutPrefix(word, module)
			if !ours {
				continue
			}
			checked++
			if layerOf(used) < layerOf(pkg) || slices.ContainsFunc(apart[pkg], func(name string) bool { return within(used, name) }) {
				t.Errorf("%s depends on %s", pkg, used)
			}
		}
	}
	if checked == 0 {
		t.Fatal("go list showed no imports")
	}
}

// A listing of any folder should explain it.
func TestNoFolderIsCrowded(t *testing.T) {
	const mostLayers, mostFiles = 12, 45
	if entries, err := os.ReadDir("../../internal"); err != nil || len(entries) > mostLayers {
		t.Errorf("internal has %d entries, %v", len(entries), err)
	}
	listing, err := exec.Command("go", "list", "-f", "{{len .GoFiles}} {{.ImportPath}}", module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		count, pkg, _ := strings.Cut(strings.TrimSpace(line), " ")
		if files, _ := strconv.Atoi(count); files > mostFiles {
			t.Errorf("%s has %d source files", pkg, files)
		}
	}
}
