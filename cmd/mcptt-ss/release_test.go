package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/base/verdict"
	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
	"github.com/mcptt-ss/mcptt-ss/reports"
)

func TestMain(m *testing.M) { clitest.Main(m) }

// TestWhatLabsKeepFromAReleaseStillWorks is described in testdata/releases/README.md.
func TestWhatLabsKeepFromAReleaseStillWorks(t *testing.T) {
	for _, file := range (release{t, "."}).glob("testdata/releases/*.zip") {
		t.Run(filepath.Base(file), func(t *testing.T) {
			dir := t.TempDir()
			archive, err := zip.OpenReader(file)
			if err != nil {
				t.Fatal(err)
			}
			defer archive.Close()
			if err := os.CopyFS(dir, archive); err != nil {
				t.Fatal(err)
			}
			for name, test := range map[string]func(release){
				"Go names": release.names, "cases and lab": release.code, "templates": release.templates,
				"PIXIT files": release.pixits, "runs": release.runs, "results": release.results, "checks": release.checks,
			} {
				t.Run(name, func(t *testing.T) { test(release{t, dir}) })
			}
		})
	}
}

// release is the folder of one release's files.
type release struct {
	*testing.T
	dir string
}

func (r release) glob(pattern string) []string {
	r.Helper()
	names, err := fs.Glob(os.DirFS(r.dir), pattern)
	if len(names) == 0 {
		r.Fatalf("no %s: %v", pattern, err)
	}
	return names
}

func (r release) read(name string) string {
	r.Helper()
	if !filepath.IsAbs(name) {
		name = filepath.Join(r.dir, name)
	}
	data, err := os.ReadFile(name)
	if err != nil {
		r.Fatal(err)
	}
	return string(data)
}

func (r release) write(name, text string) {
	r.Helper()
	name = filepath.Join(r.dir, name)
	_ = os.MkdirAll(filepath.Dir(name), 0o777) // if it fails, so does the write
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		r.Fatal(err)
	}
}

func (r release) decode(text string, into any) {
	r.Helper()
	if err := json.Unmarshal([]byte(text), into); err != nil {
		r.Fatal(err)
	}
}

// exec runs a program in the folder, wants that exit status, and returns its standard output.
func (r release) exec(status int, program string, args ...string) string {
	r.Helper()
	var complaints bytes.Buffer
	cmd := exec.CommandContext(r.Context(), program, args...)
	cmd.Dir, cmd.Stderr, cmd.Env = r.dir, &complaints, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	output, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != status {
		r.Fatalf("%s: %v, want exit status %d\n%s%s", strings.Join(args, " "), err, status, output, &complaints)
	}
	return string(output)
}

// recorded is the part of a result.json that must not change.
type recorded struct {
	Verdict reports.Verdict
	Cases   []struct {
		ID       string
		Verdict  reports.Verdict
		Findings []verdict.Finding
	}
}

func statusOf(v reports.Verdict) int {
	return map[reports.Verdict]int{reports.Pass: 0, reports.Fail: 1}[v]
}

// failures lists the paths at which findings fail a client.
func failures(findings []verdict.Finding) []string {
	var paths []string
	for _, f := range findings {
		if f.Severity == verdict.Failure {
			paths = append(paths, f.Path)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// verdicts gives a line for each case of a results folder.
func (r release) verdicts(folder string) (overall reports.Verdict, lines []string) {
	r.Helper()
	var result recorded
	r.decode(r.read(filepath.Join(folder, "result.json")), &result)
	for _, c := range result.Cases {
		lines = append(lines, fmt.Sprint(c.ID, " ", c.Verdict, " ", failures(c.Findings)))
	}
	slices.Sort(lines)
	return result.Verdict, lines
}

// wantResult runs a command that writes a result, which must have those verdicts. It returns the result's folder.
func (r release) wantResult(want []string, status int, program string, args ...string) string {
	r.Helper()
	out := filepath.Join(r.TempDir(), "out")
	r.exec(status, program, append(args, "--out", out)...)
	if _, got := r.verdicts(out); !slices.Equal(got, want) {
		r.Errorf("%s gave\n%s\nand not\n%s", strings.Join(args, " "), strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	return out
}

// wantEveryCaseToPass runs the release's cases against the reference client.
func (r release) wantEveryCaseToPass(program string, args ...string) string {
	r.Helper()
	ids := strings.Fields(r.read("cases.txt"))
	var want []string
	for _, id := range ids {
		want = append(want, id+" pass []")
	}
	slices.Sort(want)
	return r.wantResult(want, 0, program, slices.Concat([]string{"run", "--jobs", "6"}, ids, args)...)
}

func (r release) names() {
	today := release{r.T, "../.."}.read("docs/api.txt")
	_, list, _ := strings.Cut(r.read("api.txt"), "-->\n")
	// A lab names an internal type, and so its fields, by its alias.
	aliases := map[string]string{}
	for line := range strings.Lines(list) {
		if alias, internal, found := strings.Cut(strings.TrimSpace(line), " = "); found && !strings.Contains(alias, " ") {
			aliases[internal] = alias
		}
	}
	if list == "" {
		r.Fatal("api.txt lists no names")
	}
	for line := range strings.Lines(list) {
		name, _, _ := strings.Cut(line, " ")
		if strings.Contains(name, "internal/") {
			steps := strings.Split(name, ".")
			name = strings.Join(append([]string{aliases[steps[0]+"."+steps[1]]}, steps[2:]...), ".")
		}
		if name != "" && !strings.Contains(today, "\n"+name+" ") {
			r.Errorf("docs/api.txt has lost %s", line)
		}
	}
}

// code builds the release's lab, and its cases beside it, as an outside module and with no network.
func (r release) code() {
	root, err := filepath.Abs("../..")
	if err != nil {
		r.Fatal(err)
	}
	lab := release{r.T, r.TempDir()}
	if err := os.CopyFS(lab.dir, os.DirFS(filepath.Join(r.dir, "lab"))); err != nil {
		r.Fatal(err)
	}
	// A release's areas import each other, so those imports must lead to the copies.
	cases := os.DirFS(r.dir)
	if err := fs.WalkDir(cases, "testcases", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			lab.write(name, strings.ReplaceAll(r.read(name), `"`+module+"testcases", `"example.com/lab/testcases`))
		}
		return err
	}); err != nil {
		r.Fatal(err)
	}
	lab.write("suite/main.go", `package main
import ("example.com/lab/testcases"; "`+module+`ss/cli")
func main() { cli.Main(testcases.All()...) }`)
	// These stand in for go mod tidy, which would fetch the tests of every dependency.
	_, required, _ := strings.Cut(r.read(filepath.Join(root, "go.mod")), "\nrequire")
	lab.write("go.mod", lab.read("go.mod")+"\nrequire"+required)
	lab.write("go.sum", r.read(filepath.Join(root, "go.sum")))
	lab.exec(0, "go", "mod", "edit", "-replace", path.Clean(module)+"="+root)
	lab.exec(0, "go", "build", "-o", "bin/", ".", "./suite")

	r.wantEveryCaseToPass(filepath.Join(lab.dir, "bin", "suite"))
	program := filepath.Join(lab.dir, "bin", "lab")
	r.wantResult([]string{"lab.options pass []"}, 0, program, "run", "lab")
	r.wantResult([]string{"lab.options fail [Supported]"}, 1, program, "run", "lab", "--set", "px_lab_extension=precondition")
}

// templates judges today's cases, and then their captures, by the release's export.
func (r release) templates() {
	out := r.wantEveryCaseToPass(clitest.Binary(r), "--templates", "templates")
	args := []string{"check", "--templates", "templates", "--pixit", "pixit/init.yaml"}
	for _, name := range (release{r.T, out}).glob("captures/*.pcapng") {
		args = append(args, filepath.Join(out, name))
	}
	r.exec(0, clitest.Binary(r), args...)
}

// pixits wants each item that a file sets to have the value that it had.
func (r release) pixits() {
	for _, file := range r.glob("pixit/*.yaml") {
		setBy := func(shown string) (items []string) {
			for line := range strings.Lines(shown) {
				if strings.Contains(line, "# "+file+":") {
					items = append(items, strings.Join(strings.Fields(line), " "))
				}
			}
			slices.Sort(items)
			return items
		}
		want := setBy(r.read(strings.TrimSuffix(file, ".yaml") + ".shown"))
		if got := setBy(r.exec(0, clitest.Binary(r), "pixit", "show", "--pixit", file)); want == nil || !slices.Equal(got, want) {
			r.Errorf("%s sets %q, want %q", file, got, want)
		}
	}
}

// runs repeats each run, with the release's templates and with today's. A known failure is no regression.
func (r release) runs() {
	for _, run := range r.glob("runs/*") {
		overall, want := r.verdicts(run)
		args := append([]string{"run", "--jobs", "4"}, strings.Fields(r.read(run+"/args"))...)
		out := r.wantResult(want, statusOf(overall), clitest.Binary(r), append(args, "--templates", "templates")...)
		r.exec(0, clitest.Binary(r), "compare", run, out)
		r.wantResult(want, 0, clitest.Binary(r), append(args, "--baseline", run+"/result.json")...)
	}
}

// results wants report to keep all that a stored result holds, and compare to see its failures.
func (r release) results() {
	for _, run := range r.glob("runs/*") {
		overall, want := r.verdicts(run)
		out := r.wantResult(want, statusOf(overall), clitest.Binary(r), "report", run)
		var stored, rewritten struct{ Cases, Setups any }
		r.decode(r.read(run+"/result.json"), &stored)
		r.decode(r.read(filepath.Join(out, "result.json")), &rewritten)
		if lost := missing(stored.Cases, rewritten.Cases) + missing(stored.Setups, rewritten.Setups); lost != "" {
			r.Errorf("report %s changes or loses %s", run, lost)
		}
	}
	if said := r.exec(1, clitest.Binary(r), "compare", "runs/passing", "runs/faulty-invite"); !strings.Contains(said, "REGRESSED  invite.emergency-alert") {
		r.Errorf("compare finds no regression:\n%s", said)
	}
}

// missing names something in one JSON value that another lacks, or is empty.
func missing(old, now any) string {
	switch old := old.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for key, value := range old {
			if lost := missing(value, fields[key]); lost != "" {
				return key + "/" + lost
			}
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(old) {
			return fmt.Sprintf("a list of %d", len(old))
		}
		for i := range old {
			if lost := missing(old[i], items[i]); lost != "" {
				return lost
			}
		}
	default:
		if old != now {
			return fmt.Sprint(old)
		}
	}
	return ""
}

// checks wants each message that the release judged to have the verdict and failures that it had.
func (r release) checks() {
	judged := func(text string) (overall reports.Verdict, lines []string) {
		var c clitest.Checked
		r.decode(text, &c)
		for _, m := range c.Messages {
			if m.Verdict != reports.None {
				lines = append(lines, fmt.Sprint(m.Source, " ", m.Verdict, " ", failures(m.Findings)))
			}
		}
		return c.Verdict, lines
	}
	for _, file := range r.glob("checks/*.json") {
		overall, want := judged(r.read(file))
		args := append([]string{"check", "--json"}, strings.Fields(r.read(strings.TrimSuffix(file, ".json")+".args"))...)
		for _, tables := range []string{"templates", ""} {
			_, got := judged(r.exec(statusOf(overall), clitest.Binary(r), append(args, "--templates", tables)...))
			if lost := slices.DeleteFunc(slices.Clone(want), func(line string) bool { return slices.Contains(got, line) }); want == nil || len(lost) > 0 {
				r.Errorf("%s, with --templates %q, no longer gives\n%s\nbut\n%s", file, tables, strings.Join(lost, "\n"), strings.Join(got, "\n"))
			}
		}
	}
}
