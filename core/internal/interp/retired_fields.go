package interp

import (
	"slices"

	"wrenwasm/core/internal/heap"
)

// A field that a class no longer declares is retired: it keeps its slot, without a
// name, for the old code that uses it. Once that code is gone the field is dead, and
// the collector empties it. The slot itself goes when a reload has room to move the
// instances.

type retiredFields struct {
	// classes holds those that may have a slot without a name.
	classes []heap.ClassID
	// emptied sums up the dead fields that the collector was last told of.
	emptied uint64
}

// noteFieldsOf follows any change to a class's slots or their names.
func (vm *VM) noteFieldsOf(class Value) {
	vm.DeadFields, vm.retired.emptied = nil, 0
	if vm.hasUnnamedSlot(class) {
		vm.retired.classes = append(vm.retired.classes, class.Class().ID)
	}
}

func (vm *VM) hasUnnamedSlot(class Value) bool {
	if class == heap.Null {
		return false
	}
	named, previous := 0, byte(' ')
	if names := membersOf(class).fields; names != heap.Null {
		for _, c := range names.Bytes() {
			if c == ' ' && previous != ' ' {
				named++
			}
			previous = c
		}
	}
	return named < vm.ownFieldCount(class)
}

// findDeadFields follows a sweep, and tells the next collection of those that are new.
func (vm *VM) findDeadFields() {
	r := &vm.retired
	if vm.DeadFields = nil; len(r.classes) == 0 {
		return
	}
	listed, isSeen := r.classes, make([]bool, vm.ClassCount())
	r.classes = listed[:0]
	for _, id := range listed {
		if !isSeen[id] && vm.hasUnnamedSlot(vm.Info(id).Class()) {
			r.classes = append(r.classes, id)
		}
		isSeen[id] = true
		vm.WorkRegardless(NameWork)
	}
	inUse := vm.slotsInUse(r.classes)
	if inUse == nil {
		return
	}
	dead, sum := make([]heap.FieldSet, len(inUse)), uint64(0)
	vm.EachSubclass(vm.Info(heap.ObjectID).Class(), func(class Value) bool {
		id := class.Class().ID
		dead[id] = dead[class.Class().Superclass.Class().ID]
		kept := inUse[id]
		for slot := 0; kept != nil && slot < vm.ownFieldCount(class); slot++ {
			if len(kept) > 0 && int(kept[0]) == slot {
				kept = kept[1:]
				continue
			}
			dead[id].Add(vm.inheritedFields(class) + slot)
			sum = (sum + uint64(id)<<8 + uint64(slot)) * 0x9E3779B97F4A7C15
		}
		return true
	})
	if sum != 0 && sum != r.emptied {
		vm.DeadFields = dead
	}
	r.emptied = sum
}

// dropDeadFields takes the slots of dead fields from some of a module's classes. What
// it has no room or time for is left to the next reload.
func (vm *VM) dropDeadFields(m *Module, names []string) {
	names = slices.DeleteFunc(names, func(name string) bool {
		return !vm.Work(NameWork) || !vm.hasUnnamedSlot(vm.classOf(m, name))
	})
	for size := len(names); size > 0 && len(names) > 0 && vm.mayContinue() && vm.Collect() && vm.mayContinue(); {
		size = min(size, len(names))
		var batch []growth
		for _, name := range names[:size] {
			if class := vm.classOf(m, name); class != heap.Null {
				batch = append(batch, growth{class, 0})
			}
		}
		if isDone, _ := vm.reshape(batch); isDone {
			names = names[size:]
		} else if size /= 2; size == 0 {
			// The copies that were made in vain fill the heap.
			vm.Collect()
		}
	}
}
