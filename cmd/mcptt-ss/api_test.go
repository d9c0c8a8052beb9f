package main

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/manualtest"
)

// TestManualIsCurrent makes any change to what a lab can name show in docs/api.txt.
func TestManualIsCurrent(t *testing.T) {
	listing, err := exec.Command("go", "list", "-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	a := api{lines: map[string]string{}, aliases: map[*types.TypeName]string{}}
	var exported []types.Object
	for _, path := range slices.Sorted(maps.Keys(compiled)) {
		if name, ours := strings.CutPrefix(path, module); !ours || within(name, "cmd") || isInternal(path) {
			continue
		}
		pkg, err := packages.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if token.IsExported(name) {
				exported = append(exported, pkg.Scope().Lookup(name))
			}
		}
	}
	for _, o := range exported {
		if named, ok := types.Unalias(o.Type()).(*types.Named); ok && isAlias(o) && a.aliases[named.Obj()] == "" {
			a.aliases[named.Obj()] = nameOf(o)
		}
	}
	for _, o := range exported {
		a.declare(o)
	}
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(a.lines)) {
		fmt.Fprintln(&text, name, a.spell(a.lines[name]))
	}
	for line := range strings.Lines(text.String()) {
		if strings.Contains(line, "internal/") {
			t.Errorf("a lab can reach a type that has no public name: %s", line)
		}
	}
	manualtest.Current(t, "../../docs/api.txt", text.String())
}

func isInternal(path string) bool { return strings.Contains(path, "/internal/") }

func isAlias(o types.Object) bool {
	name, isType := o.(*types.TypeName)
	return isType && name.IsAlias()
}

// api describes each name that a lab can use. An internal type goes by its
// public alias, so that moving a package changes nothing here.
type api struct {
	lines   map[string]string
	aliases map[*types.TypeName]string
}

func shortPath(pkg *types.Package) string {
	if path, ours := strings.CutPrefix(pkg.Path(), module); ours {
		return path
	}
	return pkg.Name()
}

func nameOf(o types.Object) string { return shortPath(o.Pkg()) + "." + o.Name() }

func written(t types.Type) string { return types.TypeString(t, shortPath) }

var internalName = regexp.MustCompile(`[\w/]*internal/[\w/]+\.\w+`)

// spell replaces the name of each internal type with its alias.
func (a api) spell(line string) string {
	return internalName.ReplaceAllStringFunc(line, func(name string) string {
		for target, alias := range a.aliases {
			if nameOf(target) == name {
				return alias
			}
		}
		return name
	})
}

func (a api) declare(o types.Object) {
	name := nameOf(o)
	switch o := o.(type) {
	case *types.Const:
		a.lines[name] = fmt.Sprintf("const %s = %s", written(o.Type()), o.Val())
	case *types.Var:
		a.lines[name] = "var " + written(o.Type())
	case *types.Func:
		a.lines[name] = written(o.Type())
	case *types.TypeName:
		a.declareType(name, types.Unalias(o.Type()))
	}
}

func (a api) declareType(name string, named types.Type) {
	receiver := types.Type(types.NewPointer(named))
	switch t := named.Underlying().(type) {
	case *types.Struct:
		a.lines[name] = "struct"
		a.fields(name, t)
	case *types.Interface:
		a.lines[name], receiver = "interface", t
	default:
		a.lines[name] = "type " + written(t)
	}
	for method := range types.NewMethodSet(receiver).Methods() {
		if m := method.Obj(); m.Exported() {
			a.lines[name+"."+m.Name()] = written(m.Type())
		}
	}
}

// fields includes those that an unexported embedded struct promotes.
func (a api) fields(name string, s *types.Struct) {
	for f := range s.Fields() {
		t := f.Type()
		if f.Exported() {
			a.lines[name+"."+f.Name()] = "field " + written(t)
			continue
		}
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		if inner, ok := t.Underlying().(*types.Struct); ok && f.Embedded() {
			a.fields(name, inner)
		}
	}
}
