package postlink

import (
	"fmt"
	"go/version"
)

// knownGo is the release whose code shapes and runtime structures this package mirrors. To move to another,
// compare each type here that says "mirrors" with that release's source, and run the tests.
const (
	knownGo        = "go1.26"
	knownToolchain = "go1.26.8"
)

// An unknownLayout is how a step panics when the module is not as knownGo links it. Finish makes it an error.
type unknownLayout string

func expect(holds bool, otherwise string) {
	if !holds {
		panic(unknownLayout(otherwise))
	}
}

func (reason unknownLayout) errorFor(goVersion string) error {
	return fmt.Errorf("cannot finish a module linked by %s: %s. The build knows how %s lays out code and data; "+
		"to use that, set GOTOOLCHAIN=%s", goVersion, string(reason), knownGo, knownToolchain)
}

// goVersion returns the release that the linker names as the module's language.
func (m *module) goVersion() string {
	r := reader{rest: m.custom("producers")}
	r.unsigned()
	if field, _, language, release := r.sized(), r.unsigned(), r.sized(), r.sized(); string(field)+string(language) == "languageGo" {
		return string(release)
	}
	return "an unknown compiler"
}

func expectKnownGo(goVersion string) {
	// A release may be followed by its experiments.
	var release string
	_, _ = fmt.Sscan(goVersion, &release)
	expect(version.Lang(release) == knownGo, "that version is not known")
}
