//go:build wasip1

package main

import (
	"strconv"

	"wrenwasm/core"
)

// maxRuns bounds the runs under way in all VMs together, since they share the
// engine's stack.
const maxRuns = 200

// noTask, in place of a task, makes a run synchronous.
const noTask = 0

// asFile, in place of isExpression, runs a bundled file. It is for the package's JavaScript alone,
// and no part of the interface.
const asFile = 256

var (
	runs        int
	tooManyRuns = &core.Misuse{Kind: core.OutOfRange, Message: "Stack overflow. The host cannot re-enter Wren more than " +
		strconv.Itoa(maxRuns) + " levels deep"}
)

// enter counts a run, which leave must end, or refuses it.
func enter() bool {
	if runs == maxRuns {
		refuse(tooManyRuns)
		return false
	}
	runs++
	return true
}

// leave ends a run, and forgets its task unless that is suspended.
func (m *machine) leave(task uint32, result core.Result, err error) int32 {
	runs--
	if ok(err) && task != noTask && result < core.Waiting {
		delete(m.tasks, task)
	}
	return int32(result)
}

// newTask returns the task for a number that the host has chosen, which is nil
// for zero. If the number is in use, core refuses to start that task again.
func (m *machine) newTask(id uint32) *core.Task {
	if id == noTask || m == freed {
		return nil
	}
	if m.tasks == nil {
		m.tasks = map[uint32]*core.Task{}
	}
	if m.tasks[id] == nil {
		m.tasks[id] = core.Plumbing(m.VM).NewTask(id)
	}
	return m.tasks[id]
}

//go:wasmexport interpret
func interpret(vm, module, moduleLength, source, sourceLength uint32, isExpression uint32, resultSlot int32, task uint32) int32 {
	name, text, isValid := takePair(module, moduleLength, source, sourceLength)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	options := core.RunOptions{Expression: isExpression != 0, ResultSlot: int(resultSlot), Task: m.newTask(task)}
	if isExpression == asFile {
		result, err := core.Plumbing(m.VM).RunFile(name, text, options)
		return m.leave(task, result, err)
	}
	result, err := m.Run(name, text, options)
	return m.leave(task, result, err)
}

//go:wasmexport check
func check(vm, module, moduleLength, source, sourceLength uint32) int32 {
	name, text, isValid := takePair(module, moduleLength, source, sourceLength)
	if !isValid || !enter() {
		return 0
	}
	m := machineOf(vm)
	result, err := m.Check(name, text)
	return m.leave(noTask, result, err)
}

//go:wasmexport call
func call(vm uint32, handle float64, receiverSlot int32, task uint32) int32 {
	m := machineOf(vm)
	if task == noTask && runs < maxRuns {
		// The same as below, but for two calls that Go does not inline.
		runs++
		result, err := m.CallAt(handleOf(handle), int(receiverSlot), nil)
		runs--
		return int32(checked(result, err))
	}
	if !enter() {
		return 0
	}
	result, err := m.CallAt(handleOf(handle), int(receiverSlot), m.newTask(task))
	return m.leave(task, result, err)
}

//go:wasmexport stop_run
func stopRun(vm uint32) { machineOf(vm).Stop() }

//go:wasmexport task_wait
func taskWait(vm uint32) { ok(machineOf(vm).Wait()) }

//go:wasmexport task_resume
func taskResume(vm, task uint32, slot int32, isError bool) int32 {
	if !enter() {
		return 0
	}
	m := machineOf(vm)
	result, err := m.Resume(m.tasks[task], int(slot), isError)
	return m.leave(task, result, err)
}

//go:wasmexport task_cancel
func taskCancel(vm, task uint32) {
	if m := machineOf(vm); ok(m.Cancel(m.tasks[task])) {
		delete(m.tasks, task)
	}
}

//go:wasmexport task_join
func taskJoin(vm, task, group uint32) {
	m := machineOf(vm)
	if joining := m.newTask(task); joining != nil {
		core.Plumbing(m.VM).Join(joining, group)
	}
}

//go:wasmexport task_woken
func taskWoken(vm, group uint32) uint32 {
	return checked(core.Plumbing(machineOf(vm).VM).TakeWoken(group))
}

//go:wasmexport get_importer
func getImporter(vm, address, length uint32) uint32 {
	name, isValid := borrow(address, int(length))
	if !isValid {
		return 0
	}
	return checked(core.Plumbing(machineOf(vm).VM).Importer(span(name)))
}

//go:wasmexport abort_fiber
func abortFiber(vm uint32, slot int32) { ok(machineOf(vm).AbortFiber(int(slot))) }

//go:wasmexport abort_with_message
func abortWithMessage(vm, address, length uint32) {
	if message, isValid := borrow(address, int(length)); isValid {
		ok(machineOf(vm).AbortWithMessage(message))
	}
}

//go:wasmexport has_module
func hasModule(vm, address, length uint32) bool {
	name, isValid := borrow(address, int(length))
	return isValid && checked(machineOf(vm).HasModule(span(name)))
}

//go:wasmexport has_variable
func hasVariable(vm, module, moduleLength, name, nameLength uint32) bool {
	moduleName, variable, isValid := takePair(module, moduleLength, name, nameLength)
	return isValid && checked(machineOf(vm).HasVariable(moduleName, span(variable)))
}

//go:wasmexport get_variable
func getVariable(vm, module, moduleLength, name, nameLength uint32, slot int32) {
	if moduleName, variable, isValid := takePair(module, moduleLength, name, nameLength); isValid {
		ok(machineOf(vm).Variable(moduleName, span(variable), int(slot)))
	}
}

//go:wasmexport set_variable
func setVariable(vm, module, moduleLength, name, nameLength uint32, slot int32) bool {
	moduleName, variable, isValid := takePair(module, moduleLength, name, nameLength)
	return isValid && checked(machineOf(vm).SetVariable(moduleName, span(variable), int(slot)))
}

// handleOf returns zero, which is no handle, for a number that is not a whole one.
func handleOf(number float64) core.Handle {
	if h := int64(number); float64(h) == number {
		return core.Handle(h)
	}
	return 0
}

//go:wasmexport make_call_handle
func makeCallHandle(vm, address, length uint32) float64 {
	signature, isValid := borrow(address, int(length))
	if !isValid || length > standingBufferSize && !hasRoomFor(2*int(length)) {
		return 0
	}
	return float64(checked(machineOf(vm).MakeCallHandle(string(signature))))
}

//go:wasmexport get_slot_handle
func getSlotHandle(vm uint32, slot int32) float64 {
	return float64(checked(machineOf(vm).SlotHandle(int(slot))))
}

//go:wasmexport get_slot_reference
func getSlotReference(vm uint32, slot int32) float64 {
	return float64(checked(machineOf(vm).SlotReference(int(slot))))
}

//go:wasmexport referenced_memory
func referencedMemory(vm uint32) float64 { return float64(checked(machineOf(vm).ReferencedMemory())) }

//go:wasmexport set_slot_handle
func setSlotHandle(vm uint32, slot int32, handle float64) {
	ok(machineOf(vm).SetSlotHandle(int(slot), handleOf(handle)))
}

//go:wasmexport release_handle
func releaseHandle(vm uint32, handle float64) { ok(machineOf(vm).ReleaseHandle(handleOf(handle))) }

//go:wasmexport keep_handle
func keepHandle(vm uint32, handle float64) { ok(machineOf(vm).KeepHandle(handleOf(handle))) }
