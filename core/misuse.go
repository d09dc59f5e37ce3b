package core

import (
	"strconv"

	"wrenwasm/core/internal/heap"
)

// Misuse is the error of a call that was refused.
type Misuse struct {
	Kind    MisuseKind
	Message string
}

func (m *Misuse) Error() string { return m.Message }

// MisuseKind says what was wrong with a call.
type MisuseKind uint8

// The kinds of misuse.
const (
	// WrongState is a handle, a name or a call that is not valid now.
	WrongState MisuseKind = iota
	// WrongType is a slot that holds the wrong kind of value.
	WrongType
	// OutOfRange is a slot, an index or a size that is out of range.
	OutOfRange
)

var (
	errFreed       = &Misuse{WrongState, "this VM has been freed"}
	errFinalizing  = &Misuse{WrongState, "a finalizer may release handles, but not otherwise use its VM"}
	errInterrupted = &Misuse{WrongState, "the interrupt callback cannot use its VM"}
	errOutOfMemory = &Misuse{OutOfRange, "Out of memory. The value does not fit in the VM's memory limit"}
)

func wrongState(message string) error { return &Misuse{WrongState, message} }
func outOfRange(message string) error { return &Misuse{OutOfRange, message} }

// badSlot explains why vm.slot returned nil.
func (vm *VM) badSlot(slot int) error {
	if vm.refusal != nil {
		return vm.refusal
	}
	return outOfRange("slot " + strconv.Itoa(slot) + " is out of range: " + vm.describeSlotCount())
}

func (vm *VM) describeSlotCount() string {
	if count := len(vm.window()); count != 1 {
		return "there are " + strconv.Itoa(count) + " slots (see ensureSlots)"
	}
	return "there is 1 slot (see ensureSlots)"
}

// doesNotHold explains why a slot cannot be read as what is wanted.
func (vm *VM) doesNotHold(slot int, wanted string) error {
	v := vm.slot(slot)
	if v == nil {
		return vm.badSlot(slot)
	}
	return &Misuse{WrongType, "slot " + strconv.Itoa(slot) + " holds " + vm.describe(*v) + ", not " + wanted}
}

func (vm *VM) describe(v heap.Value) string {
	switch vm.typeOf(v) {
	case TypeNull:
		return "null"
	case TypeBool:
		return "a boolean (Bool)"
	case TypeNum:
		return "a number (Num)"
	case TypeString:
		return "a string (String)"
	case TypeList:
		return "a list (List)"
	case TypeMap:
		return "a map (Map)"
	case TypeClass:
		return "the class " + v.Class().Name.Text()
	case TypeForeign:
		return "a foreign object (" + vm.className(v) + ")"
	}
	return "an instance of " + vm.className(v)
}

func quote(name string) string {
	const longest = 200
	if len(name) > longest {
		name = name[:longest] + "..."
	}
	return "'" + name + "'"
}
