package interp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/corelib"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/syntax"
)

// testVM is a VM that is its own host. Its clock stands still unless now moves it.
type testVM struct {
	*interp.VM
	t         *testing.T
	output    strings.Builder
	now       func() float64
	interrupt func() bool
	// foreign is every foreign method, and bind is called as each is bound.
	foreign, bind func()
	beforeRun     func()
}

// newVM fills in what config leaves out.
func newVM(t *testing.T, config interp.Config) *testVM {
	t.Helper()
	vm := &testVM{t: t, now: func() float64 { return 1000 }, foreign: func() {}, bind: func() {}, beforeRun: func() {}}
	config.Host, config.Library = testHost{vm}, corelib.Library()
	if config.MemoryLimit == 0 {
		config.MemoryLimit = 256 << 20
	}
	if config.MaxCallDepth == 0 {
		config.MaxCallDepth = 1 << 20
	}
	vm.VM = interp.New(config)
	require.NotNil(t, vm.VM)
	t.Cleanup(vm.Free)
	return vm
}

// run returns the script's error, or else its output.
func (vm *testVM) run(source string) string { return vm.runIn("main", source) }

func (vm *testVM) runIn(module, source string) string {
	vm.output.Reset()
	vm.beforeRun()
	if _, status := vm.Interpret(module, []byte(source), false, nil); status == interp.RuntimeError {
		return vm.Failure.Message
	}
	return vm.output.String()
}

// liveBytes returns the memory in use once the garbage is gone.
func (vm *testVM) liveBytes() int {
	require.True(vm.t, vm.Collect())
	return vm.Usage()
}

// lines joins what line gives for each number below count.
func lines(count int, line func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

type testHost struct{ vm *testVM }

func (h testHost) ResolveModule(_, name string) (string, bool) { return name, true }
func (h testHost) LoadModule(string) ([]byte, bool)            { return nil, false }
func (h testHost) BindForeignClass(_, _ string) uint32         { return 0 }
func (h testHost) CallForeign(uint32)                          { h.vm.foreign() }
func (h testHost) Write(text []byte)                           { h.vm.output.Write(text) }
func (h testHost) Finalize(uint32)                             {}
func (h testHost) MarkRoots()                                  {}
func (h testHost) VisitRoots(*heap.Walk)                       {}
func (h testHost) ForgetUnmarked()                             {}
func (h testHost) Interrupted() bool                           { return h.vm.interrupt() }
func (h testHost) Now() float64                                { return h.vm.now() }

func (h testHost) BindForeignMethod(_, _ string, _ bool, _ string) uint32 {
	h.vm.bind()
	return 1
}

func (h testHost) ReportCompileErrors(_ string, errors []syntax.Error) {
	h.vm.t.Errorf("does not compile: %+v", errors[0])
}
