// Package script finds the suites of Wren test scripts and judges a run of one.
//
// A script states what it should do in comments (see [Expectations]). This
// package knows nothing of any VM: a runner interprets [Script.Source] as
// [Script.Module], serves imports with [Resolve] and [Script.Load], records
// what happens in an [Outcome] and hands that to [Script.Check]. So every way
// of running Wren is held to the same suites by the same rules.
package script

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// modulePrefix stands for a suite's directory in module names, which some
// scripts' expectations spell out.
const modulePrefix = "./test/"

const extension = ".wren"

// A Suite is a directory tree of scripts.
type Suite struct {
	Name string
	Dir  string
	// External marks a suite kept beside the repository, which may be absent.
	External bool
}

// Suites lists every suite, present or not.
func Suites() []Suite {
	_, file, _, _ := runtime.Caller(0)
	tests := filepath.Join(filepath.Dir(file), "..", "..")
	shared := filepath.Join(tests, "..", "..", "shared")
	return []Suite{
		{Name: "scripts", Dir: filepath.Join(tests, "scripts")},
		{Name: "conformance", Dir: filepath.Join(shared, "conformance"), External: true},
		{Name: "reported", Dir: filepath.Join(shared, "reported"), External: true},
	}
}

// A Script is one runnable test.
type Script struct {
	Name   string // its path within the suite, without the extension
	Module string // the module to run it as
	Source []byte
	Expect Expectations

	suite Suite
}

// huge lists the scripts that allocate hundreds of thousands of objects.
var huge = []string{
	"language/deeply_nested_gc",
	"language/many_reallocations",
	"random/sample_count_multiple",
	"random/sample_count_one",
}

// SkipIfHuge is for runs that collect after every allocation, which would take
// minutes or hours on a few scripts.
func (s Script) SkipIfHuge(t *testing.T) {
	t.Helper()
	if slices.Contains(huge, s.Name) {
		t.Skip("allocates too much to collect after every allocation")
	}
}

// Scripts reads the suite's runnable scripts, in lexical order.
func (s Suite) Scripts() ([]Script, error) {
	var scripts []Script
	tree := os.DirFS(s.Dir)
	err := fs.WalkDir(tree, ".", func(file string, _ fs.DirEntry, err error) error {
		name, isScript := strings.CutSuffix(file, extension)
		if err != nil || !isScript {
			return err
		}
		source, err := fs.ReadFile(tree, file)
		if err != nil || bytes.Contains(source, []byte("// nontest")) {
			return err
		}
		scripts = append(scripts, Script{
			Name:   name,
			Module: modulePrefix + name,
			Source: source,
			Expect: ParseExpectations(source),
			suite:  s,
		})
		return nil
	})
	return scripts, err
}

// Each calls run in a subtest for every script of every suite. An absent
// external suite is reported as skipped.
func Each(t *testing.T, run func(*testing.T, Script)) {
	t.Helper()
	for _, suite := range Suites() {
		t.Run(suite.Name, func(t *testing.T) {
			if _, err := os.Stat(suite.Dir); suite.External && os.IsNotExist(err) {
				t.Skipf("%s is absent", suite.Dir)
			}
			scripts, err := suite.Scripts()
			if err != nil {
				t.Fatal(err)
			}
			if len(scripts) == 0 {
				t.Fatalf("no scripts in %s", suite.Dir)
			}
			for _, s := range scripts {
				t.Run(s.Name, func(t *testing.T) { run(t, s) })
			}
		})
	}
}

// Resolve names the module that importer means by name. A name that starts
// with "./" or "../" is relative to the importer; any other stands as it is.
func Resolve(importer, name string) string {
	if !strings.HasPrefix(name, "./") && !strings.HasPrefix(name, "../") {
		return name
	}
	return "./" + path.Join(path.Dir(importer), name)
}

// Load returns the source of a resolved module of the script's suite.
func (s Script) Load(module string) (source []byte, found bool) {
	name, inSuite := strings.CutPrefix(module, modulePrefix)
	if !inSuite {
		return nil, false
	}
	source, err := fs.ReadFile(os.DirFS(s.suite.Dir), name+extension)
	return source, err == nil
}
