package gomirror

import (
	"cmp"
	"go/types"
	"go/version"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var repository = os.DirFS("../../..")

func TestMirrorsAgreeWithTheToolchain(t *testing.T) {
	s, release := mustReadSource(t), releaseOf(runtime.Version())
	assert.Contains(t, moduleDataOf, release, "see Moving to a new Go, in docs/contributing.md")
	for _, path := range []string{mirrorPath, goruntimePath} {
		all := s.claims(path)
		require.NotEmpty(t, all)
		for subject, claims := range all {
			if slices.ContainsFunc(claims, func(c claim) bool { return c.kind == "only" && !slices.Contains(strings.Fields(c.argument), release) }) {
				continue
			}
			for _, c := range claims {
				if c.kind != "only" {
					assert.NoError(t, s.compare(c), "%s.%s", subject.Pkg().Name(), subject.Name())
				}
			}
		}
	}
}

func TestWrongMirrorsAreFound(t *testing.T) {
	s := mustReadSource(t)
	found := map[string]string{}
	for subject, claims := range s.claims(wrongPath) {
		err := s.compare(claims[0])
		require.Error(t, err, subject.Name())
		found[subject.Name()] = err.Error()
	}
	for name, message := range map[string]string{
		"otherValue":     "Go's value is 8",
		"otherText":      "lacks the text const PtrSize = 5",
		"goneFunction":   "Go has no runtime.gone",
		"notAFunction":   "Go has type runtime.slice",
		"swappedFields":  "Go's cap has 8 bytes at 16, not 8 at 8",
		"narrowField":    "Go's array has 8 bytes at 0, not 4 at 0",
		"goneField":      `Go has no field "gone"`,
		"untaggedField":  `Go has no field "" for At`,
		"tooShort":       "Go's size is 24, not 16",
		"tooLong":        "Go's size is 24, not 32",
		"wrongEmbedded":  "Go's array has 8 bytes at 0, not 8 at 8",
		"misspelt":       "mirror:hole means nothing",
		"otherArguments": "of shape [] [8], not [8] [8]",
		"otherVariable":  "of shape uintptr, not uint32",
	} {
		assert.Contains(t, found[name], message, name)
	}
}

func TestEveryConstantAndStructSaysWhatItMirrors(t *testing.T) {
	s := mustReadSource(t)
	for _, path := range []string{mirrorPath, goruntimePath} {
		for subject, claims := range s.claims(path) {
			_, isConstant := subject.(*types.Const)
			_, isStruct := subject.Type().Underlying().(*types.Struct)
			// Sections is in our own terms.
			if isConstant || isStruct && subject.Name() != "Sections" {
				assert.NotEmpty(t, claims, subject.Name())
			}
		}
	}
}

func TestOnlyGoruntimeLinksIntoGo(t *testing.T) {
	linkname := regexp.MustCompile(`(?m)^\s*//go:linkname \S+ (\S+)`)
	for _, folder := range []string{"core", "wasm"} {
		require.NoError(t, fs.WalkDir(repository, folder, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.Name() == "testdata" || path == "core/internal/goruntime" {
				return cmp.Or(err, fs.SkipDir)
			}
			if strings.HasSuffix(path, ".go") {
				for _, match := range linkname.FindAllStringSubmatch(read(t, path), -1) {
					assert.Regexp(t, "^wrenwasm/", match[1], path)
				}
			}
			return nil
		}))
	}
}

// The build empties the first, and drops the code that follows a call of the second.
func TestTracerEntriesAndPanickersHaveNoResult(t *testing.T) {
	s := mustReadSource(t)
	symbols := s.packages["runtime"].Scope().Names()
	for method := range s.lookUp("runtime.traceLocker").Type().(*types.Named).Methods() {
		symbols = append(symbols, "traceLocker."+method.Name())
	}
	assert.Subset(t, symbols, append([]string{"traceAdvance", "traceLocker.GCStart", "goPanicIndex"}, panickers...))
	for _, name := range symbols {
		if name = "runtime." + name; FeedsTracer(name) || NeverReturns(name) {
			assert.Zero(t, s.lookUp(name).Type().(*types.Signature).Results().Len(), name)
		}
	}
}

func TestEveryPlaceNamesTheSameReleases(t *testing.T) {
	var releases, numbers []string
	for _, toolchain := range Toolchains() {
		releases = append(releases, releaseOf(toolchain))
		numbers = append(numbers, strings.TrimPrefix(releaseOf(toolchain), "go"))
	}
	assert.Equal(t, slices.SortedFunc(maps.Keys(moduleDataOf), version.Compare), releases)
	// Anything newer would make the oldest release download another.
	assert.Equal(t, []string{"go " + numbers[0]}, regexp.MustCompile(`(?m)^(go|toolchain) \S+`).FindAllString(read(t, "go.mod"), -1))
	assert.Contains(t, read(t, "README.md"), "Go "+strings.Join(numbers, " or "))
}

func TestVersionsMayHaveSuffixes(t *testing.T) {
	for _, toolchain := range Toolchains() {
		for _, goVersion := range []string{toolchain + " X:simd", toolchain + "-X:simd", toolchain + " (Red Hat)", releaseOf(toolchain) + "rc1"} {
			assert.IsType(t, NewModuleData(toolchain), NewModuleData(goVersion), goVersion)
		}
		assert.Nil(t, NewModuleData(releaseOf(toolchain)+"0.1"))
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := fs.ReadFile(repository, path)
	require.NoError(t, err)
	return string(content)
}
