package support

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// eachMatch calls found with the folder's name and the two groups of every match in the files.
func eachMatch(t *testing.T, files, pattern string, found func(folder, first, second string)) {
	paths, err := filepath.Glob(files)
	require.NoError(t, err)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(string(text), -1) {
			found(filepath.Base(filepath.Dir(path)), match[1], match[2])
		}
	}
}

// Whoever changes one of two twins must be told of the other. tests/js/vm/twins.test.js compares what they do.
func TestTwinsNameEachOther(t *testing.T) {
	var inRoutines, inGo []string
	eachMatch(t, "routines/*.wat", `;; Twin: (.+)\nfunc (\S+)`, func(_, functions, routine string) {
		for function := range strings.SplitSeq(functions, ", ") {
			inRoutines = append(inRoutines, function+" and "+routine)
		}
	})
	eachMatch(t, "../../*/*.go", `// Twin: the support routine (\S+)\nfunc (?:\(.*?\) )?(\w+)`, func(folder, routine, function string) {
		inGo = append(inGo, folder+"."+function+" and "+routine)
	})
	require.NotEmpty(t, inGo)
	assert.ElementsMatch(t, inRoutines, inGo)
}
