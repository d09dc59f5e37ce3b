package core_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core"
)

func TestTheCommentOnVMPlacesEachMethodOnce(t *testing.T) {
	comment := regexp.MustCompile(`(?s)// VM is a .*?\ntype VM `).Find(must(os.ReadFile("vm.go")))
	var listed, methods []string
	for _, link := range regexp.MustCompile(`\[VM\.(\w+)\]`).FindAllSubmatch(comment, -1) {
		listed = append(listed, string(link[1]))
	}
	for method := range reflect.TypeFor[*core.VM]().Methods() {
		methods = append(methods, method.Name)
	}
	assert.ElementsMatch(t, methods, listed, "a method that only the module needs belongs in plumbing.go")
}

func TestAnotherModuleCanFollowTheManual(t *testing.T) {
	page := strings.ReplaceAll(string(must(os.ReadFile("../docs/go.md"))), "\r", "")
	block := func(language string) string {
		found := regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(page)
		require.NotNil(t, found, "docs/go.md has no block of %s", language)
		return found[1]
	}
	folder := t.TempDir()
	game := filepath.Join(folder, "game")
	require.NoError(t, os.Symlink(must(filepath.Abs("..")), filepath.Join(folder, "wren-wasm")))
	require.NoError(t, os.Mkdir(game, 0o755))
	require.NoError(t, os.WriteFile(filepath.Join(game, "main.go"), []byte(block("go")), 0o644))

	var complaints strings.Builder
	steps := exec.Command("sh", "-ec", block("sh"))
	steps.Dir, steps.Env, steps.Stderr = game, append(os.Environ(), "GOPROXY=off", "GOWORK=off"), &complaints
	output, err := steps.Output()
	require.NoError(t, err, complaints.String())
	assert.Equal(t, block("text"), string(output))
}
