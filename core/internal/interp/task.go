package interp

import (
	"slices"

	"wrenwasm/core/internal/heap"
)

// taskCost is the memory that a suspended task is taken to cost its host.
const taskCost = 1024

// Task is an entry that can return to the host before it is finished. Pass a
// new one to Interpret or Call. While it is Waiting or Paused it must be
// resumed or cancelled; time spent away does not count towards the limit.
type Task struct {
	// Owner is for the caller.
	Owner any
	// Group, unless zero, lets the tasks that share it wake each other's fibers.
	Group uint32

	fiber heap.Addr
	index int
	spent float64
	// afterPause is not noSignal while the task waits in a debugger's pause.
	afterPause signal
	// waker is the task that has taken this one's fiber out of its wait.
	waker *Task
	// isWoken is true from then until this one is cancelled. It costs as much meanwhile.
	isWoken bool
}

// IsSuspended reports whether the task can be resumed.
func (t *Task) IsSuspended() bool { return t.fiber != 0 }

// IsWoken reports whether another task has taken this one's fiber.
func (t *Task) IsWoken() bool { return t.isWoken }

// Resume continues a suspended task. A task that waits in a foreign method
// gets value as the method's result. With isError, the task's fiber is aborted
// with value instead, wherever it waits.
func (vm *VM) Resume(task *Task, value Value, isError bool) (Value, Status) {
	fiber := vm.takeFiber(task)
	vm.dropTask(task)
	afterPause, mayRun := vm.endPause(task, fiber), vm.begin(task)
	vm.switchTo(fiber)
	switch {
	case !mayRun:
		return vm.end(vm.stopped())
	case afterPause != noSignal:
		return vm.end(vm.run(vm.afterPause(afterPause)))
	case isError && value != heap.Null:
		vm.Raise(value)
		return vm.end(vm.run(failed))
	case fiber.Fiber().IsPaused:
		return vm.end(vm.run(safepoint))
	}
	*vm.reg(vm.PC.Instr().A) = value
	return vm.end(vm.run(resumed))
}

// Cancel aborts a suspended task's fiber, and those waiting for it. It forgets a woken task.
func (vm *VM) Cancel(task *Task) {
	if vm.dropTask(task); task.IsWoken() {
		task.isWoken = false
		return
	}
	fiber := vm.takeFiber(task)
	vm.endPause(task, fiber)
	vm.cutBodiesShort(fiber)
	if vm.abortChain(fiber, vm.NewShortString("The run was cancelled."), false); vm.debugged != nil {
		vm.debugged.debugger.ControlMoved()
	}
}

// suspend parks the running fiber in the entry's task.
func (vm *VM) suspend(isPaused bool) {
	task := vm.entry().task
	vm.hold(isPaused)
	task.fiber, task.index = vm.Fiber, len(vm.tasks)
	vm.tasks = append(vm.tasks, task)
	if vm.Charge(taskCost); vm.tasksByFiber != nil {
		vm.tasksByFiber[task.fiber] = task
	}
}

func (vm *VM) takeFiber(task *Task) heap.Addr {
	fiber := task.fiber
	task.fiber, fiber.Fiber().IsHeld = 0, false
	if vm.tasksByFiber != nil {
		delete(vm.tasksByFiber, fiber)
	}
	return fiber
}

func (vm *VM) dropTask(task *Task) {
	last := len(vm.tasks) - 1
	vm.tasks[task.index], vm.tasks[last].index = vm.tasks[last], task.index
	vm.tasks = slices.Delete(vm.tasks, last, last+1)
	vm.Charge(-taskCost)
}

// sleeperOf returns the task of a held fiber, if the running task may wake it: they
// are of one group, and the fiber waits for the result of a foreign method.
func (vm *VM) sleeperOf(fiber heap.Addr) *Task {
	waker := vm.entry().task
	if waker == nil || waker.Group == 0 || fiber.Fiber().IsPaused {
		return nil
	}
	if vm.tasksByFiber == nil {
		vm.tasksByFiber = map[heap.Addr]*Task{}
		for _, task := range vm.tasks {
			vm.tasksByFiber[task.fiber] = task
		}
		vm.WorkRegardless(NameWork * len(vm.tasks))
	}
	if task := vm.tasksByFiber[fiber]; task != nil && task.Group == waker.Group && task.afterPause == noSignal {
		return task
	}
	return nil
}

// wake takes a fiber that sleeperOf has allowed for the running task.
func (vm *VM) wake(fiber heap.Addr) {
	task := vm.tasksByFiber[fiber]
	vm.takeFiber(task)
	task.waker, task.isWoken, vm.woken = vm.entry().task, true, append(vm.woken, task)
}

// TakeWoken returns one of a group's tasks that have been woken since it was last asked, or nil.
func (vm *VM) TakeWoken(group uint32) *Task {
	for i := len(vm.woken) - 1; i >= 0; i-- {
		if task := vm.woken[i]; task.Group == group || !task.isWoken {
			if vm.woken = slices.Delete(vm.woken, i, i+1); task.isWoken {
				return task
			}
		}
	}
	return nil
}
