package postlink

import (
	"fmt"
	"strings"

	"wrenwasm/wasm/buildtools/gomirror"
)

// An unknownLayout is how a step panics when the module is not as a known release of Go links it. Finish makes it an error.
type unknownLayout string

func expect(holds bool, otherwise string) {
	if !holds {
		panic(unknownLayout(otherwise))
	}
}

func (reason unknownLayout) errorFor(goVersion string) error {
	return fmt.Errorf("cannot finish a module linked by %s: %s. To use a toolchain whose code and data the build knows, "+
		"set GOTOOLCHAIN=%s", goVersion, string(reason), strings.Join(gomirror.Toolchains(), " or GOTOOLCHAIN="))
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
