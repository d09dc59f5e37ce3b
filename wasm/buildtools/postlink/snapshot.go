package postlink

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"

	"wrenwasm/wasm/buildtools/gomirror"
)

// The exports through which a reactor takes part in its snapshot. Neither keeps its name.
const (
	// prepareExport does the program's own start-up, and ends with runtime.GC().
	prepareExport = "prepare_snapshot"
	// idleExport does nothing. A reactor's host may always call _initialize, so it takes that name.
	idleExport       = "initialized"
	initializeExport = "_initialize"
)

// takeSnapshot runs a reactor's start-up, and makes the memory and globals that result its initial ones. So a host
// neither runs that code nor has its engine compile it. Nothing from outside gets in.
func (m *module) takeSnapshot(t *symbolTable) error {
	ctx := context.Background()
	runtime := wazero.NewRuntimeWithConfig(ctx, wazero.NewRuntimeConfigInterpreter())
	defer runtime.Close(ctx)
	instance, err := instantiate(ctx, runtime, m.exportingGlobals())
	if err != nil {
		return err
	}
	live := func() memory {
		all, _ := instance.Memory().Read(0, instance.Memory().Size())
		return all
	}
	call := func(name string) error {
		function := instance.ExportedFunction(name)
		if function == nil {
			return fmt.Errorf("there is no export %s", name)
		}
		_, err := function.Call(ctx)
		return err
	}

	marksGarbage := debugSetting(m.memory, gomirror.MarksGarbage)
	if err := call(initializeExport); err != nil {
		return err
	}
	live().bytes(marksGarbage)[0] = 1
	if err := call(prepareExport); err != nil {
		return err
	}
	clear(live().bytes(marksGarbage))

	m.memory = slices.Clone(live())
	for i := range m.globals {
		m.globals[i].constant.operand = int64(instance.ExportedGlobal(strconv.Itoa(i)).Get())
	}
	m.clearGarbage(t)
	m.clearSpentStacks(t)
	m.clearInitTasks(t)

	m.removeExport(initializeExport)
	m.removeExport(prepareExport)
	for i, e := range m.exports {
		if e.name == idleExport {
			m.exports[i].name = initializeExport
		}
	}
	return nil
}

// exportingGlobals encodes a copy that also exports its globals, each under its index.
func (m module) exportingGlobals() []byte {
	m.exports = slices.Clone(m.exports)
	for i := range m.globals {
		m.exports = append(m.exports, export{strconv.Itoa(i), exportedGlobal, uint64(i)})
	}
	return m.encode()
}

func instantiate(ctx context.Context, runtime wazero.Runtime, file []byte) (api.Module, error) {
	compiled, err := runtime.CompileModule(ctx, file)
	if err != nil {
		return nil, err
	}
	var nanoseconds uint64
	succeed := func(api.Memory, []uint64) {}
	answers := map[string]func(memory api.Memory, arguments []uint64){
		// The clock barely moves, so that no host's is behind it.
		"clock_time_get": func(memory api.Memory, arguments []uint64) {
			nanoseconds++
			memory.WriteUint64Le(uint32(arguments[2]), nanoseconds)
		},
		"random_get": func(memory api.Memory, arguments []uint64) {
			memory.Write(uint32(arguments[0]), bytes.Repeat([]byte{0x5a}, int(uint32(arguments[1]))))
		},
		// There are none, and the sizes are zero already.
		"args_sizes_get":    succeed,
		"environ_sizes_get": succeed,
		"sched_yield":       succeed,
		"code_release":      succeed,
	}
	hosts := map[string]wazero.HostModuleBuilder{}
	for _, imported := range compiled.ImportedFunctions() {
		namespace, name, _ := imported.Import()
		if hosts[namespace] == nil {
			hosts[namespace] = runtime.NewHostModuleBuilder(namespace)
		}
		answer := api.GoModuleFunc(func(_ context.Context, caller api.Module, stack []uint64) {
			if answers[name] == nil {
				panic(fmt.Errorf("start-up called %s.%s, which a snapshot cannot repeat", namespace, name))
			}
			answers[name](caller.Memory(), stack)
			clear(stack)
		})
		hosts[namespace].NewFunctionBuilder().WithGoModuleFunction(answer, imported.ParamTypes(), imported.ResultTypes()).Export(name)
	}
	for _, host := range hosts {
		if _, err := host.Instantiate(ctx); err != nil {
			return nil, err
		}
	}
	return runtime.InstantiateModule(ctx, compiled, wazero.NewModuleConfig().WithStartFunctions())
}

// debugSetting finds the variable behind a GODEBUG setting.
func debugSetting(m memory, name string) span {
	var setting gomirror.DebugSetting
	for at, size := uint64(0), sizeOf(setting); at+size <= uint64(len(m)); at += wordSize {
		m.read(at, &setting)
		text := span{setting.Name[0], setting.Name[1]}
		if text.Size == uint64(len(name)) && text.At < uint64(len(m)-len(name)) && string(m.bytes(text)) == name {
			return span{setting.Variable, 4}
		}
	}
	panic(unknownLayout("there is no setting " + name))
}

// clearGarbage zeroes the objects that the collector has freed. The smallest is a word.
func (m *module) clearGarbage(t *symbolTable) {
	for at := t.End &^ (wordSize - 1); at < uint64(len(m.memory)); at += wordSize {
		if m.memory.word(at) == gomirror.FreedMark<<32|gomirror.FreedMark {
			clear(m.memory.bytes(span{at, wordSize}))
		}
	}
}

// clearSpentStacks zeroes what returned calls have left on the stack of exports and on the system stack, where
// their return addresses would pass for those of calls under way.
func (m *module) clearSpentStacks(t *symbolTable) {
	const belowSP = 2 * wordSize
	var current, system gomirror.Goroutine
	var thread gomirror.Thread
	m.memory.read(uint64(m.globals[gomirror.GoroutineGlobal].constant.operand), &current)
	m.memory.read(current.Thread, &thread)
	m.memory.read(thread.SystemGoroutine, &system)
	_, entry := decodeBody(m.bodies[t.named(gomirror.EntryPoint)])
	systemStack := span{Size: sizeOf(gomirror.SystemStack{})}
	systemStack.At = uint64(entry[0].operand) + gomirror.AboveFirstSP - systemStack.Size
	sp := uint64(m.globals[spGlobal].constant.operand)
	expect(between(current.StackLow, current.StackHigh).holds(sp-belowSP) && system.Thread == current.Thread &&
		systemStack.holds(system.SavedSP-belowSP), "a goroutine has other fields")
	clear(m.memory.bytes(between(current.StackLow, sp-belowSP)))
	clear(m.memory.bytes(between(systemStack.At, system.SavedSP-belowSP)))
}

// clearInitTasks zeroes the lists of each package's init functions, which are not read once they are done.
func (m *module) clearInitTasks(t *symbolTable) {
	for i := range t.InitTasks.Length {
		var task gomirror.InitTask
		functions := m.memory.read(m.memory.word(t.InitTasks.At+i*wordSize), &task)
		expect(task.State == gomirror.InitDone, "a package is not initialised")
		clear(m.memory.bytes(span{functions, uint64(task.Functions) * wordSize}))
	}
}
