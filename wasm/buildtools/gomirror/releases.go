// Package gomirror holds all that the build knows of the inside of Go: how its linker lays out a module, and what
// its runtime does with that. Its twin within the module is core/internal/goruntime. No other package may hold such a
// number, layout or name. The shapes of Go's code are the exception: postlink matches those on the module itself.
//
// Each declaration of the two packages says what it mirrors, and the tests compare that with the source of the
// toolchain that runs them:
//
//	//mirror:whole runtime.functab       a struct of the same size, whose fields stand where their tags' fields do
//	//mirror:start runtime.g             the same, but it may end sooner
//	//mirror:value internal/abi.Struct   a constant of the same value
//	//mirror:function                    a constant that names a function
//	//mirror:text runtime/proc.go TEXT   the file has that text, in which a verb such as %d stands for the constant
//	//mirror:only go1.26 go1.27          in other releases, the declaration is not compared
//
// docs/contributing.md has the steps for a new release.
package gomirror

import (
	_ "embed"
	"go/version"
	"strings"
)

// toolchains names one toolchain of each known release, oldest first. The Makefile reads it too.
//
//go:embed toolchains.txt
var toolchains string

// Toolchains returns one toolchain of each known release, oldest first.
func Toolchains() []string { return strings.Fields(toolchains) }

// moduleDataOf has an entry for each line of toolchains.txt.
var moduleDataOf = map[string]func() ModuleData{
	"go1.26": func() ModuleData { return new(moduleData126) },
	"go1.27": func() ModuleData { return new(moduleData127) },
}

// NewModuleData returns a pointer to the struct that a version of Go has, or nil if its release is not known.
func NewModuleData(goVersion string) ModuleData {
	if newData := moduleDataOf[releaseOf(goVersion)]; newData != nil {
		return newData()
	}
	return nil
}

// releaseOf ignores the experiments, or the packager's name, that may follow a version.
func releaseOf(goVersion string) string {
	number, _, _ := strings.Cut(goVersion, " ")
	return version.Lang(number)
}
