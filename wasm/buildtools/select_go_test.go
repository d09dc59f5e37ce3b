package main

import (
	"bytes"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/wasm/buildtools/gomirror"
)

// A machine has make, the usual tools, and testdata/go, which takes its behaviour from the environment.
type machine struct{ folder, bin string }

func newMachine(t *testing.T) machine {
	m := machine{t.TempDir(), t.TempDir()}
	for _, folder := range []string{"core", "js/instance", "npm", "wasm/buildtools/gomirror"} {
		require.NoError(t, os.MkdirAll(filepath.Join(m.folder, folder), 0o755))
	}
	install := func(from, to string) {
		content, err := os.ReadFile(from)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(to, content, 0o755))
	}
	for _, file := range []string{
		"Makefile", "go.mod", "js/instance/abi.js", "wasm/buildtools/select-go.sh", "wasm/buildtools/gomirror/toolchains.txt",
	} {
		install(filepath.Join("../..", file), filepath.Join(m.folder, file))
	}
	install("testdata/go", filepath.Join(m.bin, "go"))
	for _, tool := range strings.Fields("make sh sed tr find mkdir cmp cp mv rm") {
		path, err := exec.LookPath(tool)
		require.NoError(t, err)
		require.NoError(t, os.Symlink(path, filepath.Join(m.bin, tool)))
	}
	return m
}

func (m machine) run(environment string, program string, arguments ...string) (stdout, stderr string, err error) {
	command := exec.Command(filepath.Join(m.bin, program), arguments...)
	var messages bytes.Buffer
	command.Dir, command.Stderr = m.folder, &messages
	command.Env = append(strings.Split(environment, ","), "PATH="+m.bin)
	output, err := command.Output()
	return string(output), messages.String(), err
}

// build returns the toolchain that made the module, and what was said meanwhile.
func (m machine) build(t *testing.T, environment string, arguments ...string) (toolchain, messages string) {
	t.Helper()
	stdout, stderr, err := m.run(environment, "make", append(arguments, "--silent", "wasm")...)
	require.NoError(t, err, stderr)
	assert.Empty(t, stdout)
	module, err := os.ReadFile(filepath.Join(m.folder, "build/wren.wasm"))
	require.NoError(t, err)
	return strings.TrimSpace(string(module)), stderr
}

var (
	known          = gomirror.Toolchains()
	oldest, newest = known[0], known[len(known)-1]
)

func TestAKnownReleaseServesAsItIs(t *testing.T) {
	for _, toolchain := range known {
		release := version.Lang(toolchain)
		for _, installed := range []string{toolchain, release + ".0", release + ".99", release + "rc1", toolchain + "-X:simd", toolchain + " (Red Hat)"} {
			for _, setting := range []string{"", "local", "auto"} {
				used, messages := newMachine(t).build(t, "OWN_VERSION="+installed+",GOTOOLCHAIN="+setting)
				assert.Equal(t, installed, used)
				assert.Empty(t, messages)
			}
		}
	}
}

func TestAnyOtherGoDownloadsTheNewestKnownToolchain(t *testing.T) {
	for _, installed := range []string{"go1.21.0", "go1.99.1", version.Lang(oldest) + "0.1", "devel go1.99-0a1b2c3 Mon"} {
		for _, setting := range []string{"", "local", "go1.22.0"} {
			used, messages := newMachine(t).build(t, "OWN_VERSION="+installed+",CACHED=go1.22.0,GOTOOLCHAIN="+setting)
			assert.Equal(t, newest, used)
			assert.Contains(t, messages, "is asked to download "+newest)
		}
	}
	used, _ := newMachine(t).build(t, "OWN_VERSION=go1.99.1", "GOTOOLCHAIN=local")
	assert.Equal(t, newest, used)
}

func TestAToolchainOnTheMachineComesBeforeADownload(t *testing.T) {
	for cached, expected := range map[string]string{oldest: oldest, oldest + " " + newest: newest} {
		used, messages := newMachine(t).build(t, "OWN_VERSION=go1.99.1,CACHED="+cached)
		assert.Equal(t, expected, used)
		assert.Empty(t, messages)
	}
}

func TestTheModuleFollowsAChangeOfToolchain(t *testing.T) {
	m := newMachine(t)
	for _, toolchain := range []string{oldest, newest, oldest} {
		used, _ := m.build(t, "OWN_VERSION="+oldest, "GOTOOLCHAIN="+toolchain)
		assert.Equal(t, toolchain, used)
	}
}

func TestWithNoToolchainToBeHadMakeSaysWhatToInstall(t *testing.T) {
	assertRefused := func(m machine, environment, reason string) {
		stdout, stderr, err := m.run(environment, "make", "--silent", "run")
		assert.Error(t, err)
		assert.Empty(t, stdout)
		assert.Contains(t, stderr, reason)
		assert.Contains(t, stderr, "Install Go "+strings.TrimPrefix(version.Lang(oldest), "go")+" or ")
		_, stderr, err = m.run(environment, "make", "clean")
		assert.NoError(t, err, stderr)
	}
	m := newMachine(t)
	assertRefused(m, "OWN_VERSION=go1.99.1,GOPROXY=off", "this is go1.99.1, and it could not get "+newest)
	assertRefused(m, "OWN_VERSION=go1.19.8", "this is go1.19.8, and it could not get "+newest)
	assertRefused(m, "OWN_VERSION="+oldest+",GOPROXY=off,GOTOOLCHAIN="+newest, "the go command fails")
	require.NoError(t, os.Remove(filepath.Join(m.bin, "go")))
	assertRefused(m, "OWN_VERSION=", "there is no go command")
}

func TestOthersAreTheReleasesNotChosen(t *testing.T) {
	m := newMachine(t)
	for i, toolchain := range known {
		stdout, stderr, err := m.run("OWN_VERSION="+version.Lang(toolchain)+".0", "sh", "wasm/buildtools/select-go.sh", "others")
		require.NoError(t, err, stderr)
		assert.Equal(t, slices.Delete(slices.Clone(known), i, i+1), strings.Fields(stdout))
	}
}
