package core

import (
	"unsafe"

	"wrenwasm/core/internal/interp"
)

// plumbing is a VM as the module's exports see it. The type has no public name,
// so its methods are neither in the documentation nor promised to anyone.
type plumbing VM

// Plumbing is for this repository's WebAssembly module alone. What it returns
// is no part of the API, and may change in any release.
func Plumbing(vm *VM) *plumbing { return (*plumbing)(vm) }

// SuspendedWindow adds to SlotWindow where the VM keeps whether the run that ended
// last did so because its fiber yielded or suspended itself, rather than returned.
func (vm *plumbing) SuspendedWindow() unsafe.Pointer {
	if vm.refusal != nil {
		return nil
	}
	return unsafe.Pointer(&vm.machine.HasSuspended)
}

// LimitStacks makes calls fail with "Stack overflow." once their frames take
// about so many bytes, also below MaxCallDepth. Zero is no limit.
func (vm *plumbing) LimitStacks(bytes int) error {
	if vm.refusal == nil {
		vm.machine.LimitStacks(bytes)
	}
	return vm.refusal
}

// BytesSource copies to a slot the string whose bytes another holds, and reports whether that one holds a string's bytes.
func (vm *plumbing) BytesSource(slot, textSlot int) (bool, error) {
	v := (*VM)(vm).slot(slot)
	if v == nil {
		return false, (*VM)(vm).badSlot(slot)
	}
	text, isBytes := vm.machine.BytesSource(*v)
	if !isBytes {
		return false, nil
	}
	return true, (*VM)(vm).set(textSlot, text)
}

// NewTask returns a task with a number, which is not zero.
func (vm *plumbing) NewTask(id uint32) *Task { return &Task{id: id} }

// Join puts a task in a group, or with zero in none. A script may transfer to a
// fiber that waits in a foreign method in another task of its group. That task
// is then woken: it can only be cancelled.
func (vm *plumbing) Join(task *Task, group uint32) { task.state.Group = group }

// TakeWoken returns the number of one of a group's tasks that have been woken, or zero.
func (vm *plumbing) TakeWoken(group uint32) (uint32, error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	return idOf(vm.machine.TakeWoken(group)), nil
}

// Importer returns the number of the task of which IsImporting is true, or zero.
func (vm *plumbing) Importer(module string) (uint32, error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	return idOf(vm.machine.Importer(module)), nil
}

func idOf(state *interp.Task) uint32 {
	if state == nil {
		return 0
	}
	return state.Owner.(*Task).id
}

// HoldTask makes a debugger's pause of where a suspended task is. A nil one ends that pause.
func (vm *plumbing) HoldTask(task *Task) error {
	err := (*Tools)(vm).checkAttached()
	if err == nil && task == nil {
		vm.debugger.Hold(nil)
	} else if err == nil {
		if err = (*VM)(vm).checkSuspended(task); err == nil {
			vm.debugger.Hold(&task.state)
		}
	}
	return err
}

// ChargeNotice says whether the time in a debugger's notice is the run's own, and returns whether the run may go on.
func (vm *plumbing) ChargeNotice(isCharged bool) (bool, error) {
	err := (*Tools)(vm).checkAttached()
	return err == nil && vm.debugger.ChargeNotice(isCharged), err
}
