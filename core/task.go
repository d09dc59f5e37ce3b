package core

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// A Task is a run that can return to the host before it has finished. Give a
// zero Task to Run or CallAt. While the result is Waiting or Paused, pass it to
// Resume or Cancel. Time spent away does not count towards the time limit.
type Task struct {
	// id is the number by which the module's host knows the task.
	id    uint32
	vm    *VM
	state interp.Task
}

func (t *Task) start(vm *VM) (*interp.Task, error) {
	if t == nil {
		return nil, nil
	}
	if t.vm != nil {
		return nil, wrongState("the task has already been started")
	}
	t.vm, t.state.Owner = vm, t
	return &t.state, nil
}

func (vm *VM) checkSuspended(task *Task) error {
	if vm.refusal == nil && (task == nil || task.vm != vm || !task.state.IsSuspended()) {
		return wrongState("the task is not waiting or paused in this VM")
	}
	return vm.refusal
}

// IsImporting reports whether a task is waiting or paused in the body of a
// module that it imports, unless that body has defined all its variables and
// waits in a loop.
func (vm *VM) IsImporting(task *Task, module string) (bool, error) {
	return vm.refusal == nil && task != nil && vm.machine.Importer(module) == &task.state, vm.refusal
}

// IsBeingImported reports whether IsImporting is true of any task.
func (vm *VM) IsBeingImported(module string) (bool, error) {
	return vm.refusal == nil && vm.machine.Importer(module) != nil, vm.refusal
}

// Wait makes the task end as Waiting when the current foreign method,
// ResolveModule or LoadModule returns. After the last two, resuming tries the
// import again.
func (vm *VM) Wait() error {
	if vm.refusal == nil && !vm.machine.Wait() {
		return wrongState("only a foreign method or a module loader, in an asynchronous run, can wait")
	}
	return vm.refusal
}

// Resume continues a task. The value in the slot becomes the result of the
// foreign method that waited or, with isError, aborts the task's fiber. The
// same slot then gets the task's result.
func (vm *VM) Resume(task *Task, slot int, isError bool) (Result, error) {
	if err := vm.checkSuspended(task); err != nil {
		return RuntimeError, err
	}
	given := vm.slot(slot)
	if given == nil {
		return RuntimeError, vm.badSlot(slot)
	}
	if isError {
		if *given == heap.Null {
			return RuntimeError, vm.doesNotHold(slot, "an error")
		}
		vm.lastAbort = *given
	}
	wasLoading := vm.begin()
	value, status := vm.machine.Resume(&task.state, *given, isError)
	return vm.end(wasLoading, slot, value, status), nil
}

// Cancel ends a task that is waiting, paused or woken. No more of its code runs.
func (vm *VM) Cancel(task *Task) error {
	isWoken := vm.refusal == nil && task != nil && task.vm == vm && task.state.IsWoken()
	if !isWoken {
		if err := vm.checkSuspended(task); err != nil {
			return err
		}
	}
	vm.machine.Cancel(&task.state)
	return nil
}
