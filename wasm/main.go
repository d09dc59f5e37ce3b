//go:build wasip1

// Command wasm is package core as a WebAssembly reactor. docs/wasm-abi.md
// describes its exports and imports.
//
// It is a flat translation. A VM, a task and a handle are numbers; bytes come
// in through the buffers of transfer.go, and go out as an address and a length.
// An export that refuses its arguments calls the misuse import, and its result
// then means nothing.
package main

import (
	"math"

	"wrenwasm/core"
)

func main() {}

// machine is a VM with what the translation keeps for it.
type machine struct {
	*core.VM
	id          uint32
	memoryLimit int
	tasks       map[uint32]*core.Task
	// report is that of the last reload, until the host takes it.
	report []byte
}

var (
	// machines is indexed by id. No VM has the id zero.
	machines  = []*machine{nil}
	vacantIDs []uint32
	// freed stands in for a VM that does not exist, and refuses every call.
	freed = &machine{VM: core.FreedVM()}
)

func machineOf(id uint32) *machine {
	if int(id) < len(machines) && machines[id] != nil {
		return machines[id]
	}
	return freed
}

// ok reports whether err is nil, and tells the host if not.
func ok(err error) bool {
	if err != nil {
		refuse(err.(*core.Misuse))
	}
	return err == nil
}

func refuse(misuse *core.Misuse) { hostMisuse(int32(misuse.Kind), misuse.Message) }

// checked returns a value, and tells the host of its error.
func checked[T any](value T, err error) T {
	if err != nil {
		refuse(err.(*core.Misuse))
	}
	return value
}

// size converts a limit that may be infinite or have a fraction.
func size(limit float64) int { return int(math.Ceil(max(min(limit, 1<<40), -1))) }

//go:wasmexport vm_new
func vmNew(timeLimit, memoryLimit, maxCallDepth float64, jit uint32, pollsInterrupt, collectAlways bool, hotThreshold int32) uint32 {
	return addMachine(core.NewVM, timeLimit, memoryLimit, maxCallDepth, jit, pollsInterrupt, collectAlways, hotThreshold)
}

func addMachine(newVM func(core.Config) (*core.VM, error), timeLimit, memoryLimit, maxCallDepth float64, jit uint32, pollsInterrupt, collectAlways bool, hotThreshold int32) uint32 {
	expectGarbage(garbagePerVM)
	m := &machine{id: uint32(len(machines)), memoryLimit: size(memoryLimit)}
	last := len(vacantIDs) - 1
	if last >= 0 {
		m.id = vacantIDs[last]
	}
	config := m.callbacks(pollsInterrupt)
	if timeLimit <= math.MaxFloat64 {
		config.TimeLimit = timeLimit
	}
	config.MemoryLimit, config.MaxCallDepth = m.memoryLimit, size(maxCallDepth)
	config.JIT = core.JIT(min(jit, math.MaxUint8))
	config.CollectAlways, config.HotThreshold = collectAlways, int(hotThreshold)

	if m.VM = checked(newVM(config)); m.VM == nil {
		return 0
	}
	if last >= 0 {
		machines[m.id], vacantIDs = m, vacantIDs[:last]
	} else {
		machines = append(machines, m)
	}
	return m.id
}

//go:wasmexport vm_free
func vmFree(vm uint32) int32 {
	unreleased, err := machineOf(vm).Free()
	if ok(err) {
		machines[vm], vacantIDs = nil, append(vacantIDs, vm)
	}
	return int32(unreleased)
}

//go:wasmexport collect_garbage
func collectGarbage(vm uint32) { ok(machineOf(vm).CollectGarbage()) }

// collectGarbageFor ends as a task does: with Success, or Paused if there is more to do.
//
//go:wasmexport collect_garbage_for
func collectGarbageFor(vm uint32, milliseconds float64) uint32 {
	if checked(machineOf(vm).CollectGarbageFor(milliseconds)) {
		return uint32(core.Success)
	}
	return uint32(core.Paused)
}

//go:wasmexport memory_usage
func memoryUsage(vm uint32) float64 { return float64(checked(machineOf(vm).MemoryUsage())) }

//go:wasmexport code_call
func codeCall(vm, routine, args uint32) uint64 { return machines[vm].CodeCall(routine, args) }
