package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// reshape adds unnamed slots to the end of a class's own, and drops the retired
// ones that no code uses any more. Instances, subclasses and all linked code
// follow. It must come straight after a collection, and collects again if it changes
// anything, so the class must be reachable.
func (vm *VM) reshape(class Value, added int) Value {
	r := &heap.Reshape{Family: vm.Family(class), Replaced: int(vm.Info(class.Class().ID).Fields)}
	var isUsed [bytecode.MaxFields]bool
	vm.eachFieldAccess(r.Family, func(in *bytecode.Instr) { isUsed[in.X] = true })
	first, current := vm.inheritedFields(class), vm.ownFields(class)
	var names []string
	for slot := range r.Replaced {
		if slot < first {
			r.Sources = append(r.Sources, slot)
		} else if name := current[slot-first]; name != "" || isUsed[slot] {
			r.Sources, names = append(r.Sources, slot), append(names, name)
		}
	}
	if added == 0 && len(r.Sources) == r.Replaced {
		return class
	}
	for range added {
		r.Sources = append(r.Sources, -1)
	}
	growth := len(r.Sources) - r.Replaced
	if problem := vm.growthProblem(r.Family, growth); problem != "" {
		return vm.Error("Cannot add fields to class '" + class.Class().Name.Text() + "': " + problem)
	}

	// Generated code has the offsets in it, and may have instances in its locals.
	vm.discardCode()
	fields, slots := vm.joinNames(append(names, "")), vm.movedSlots(membersOf(class).slots, r.Sources[first:], first)
	if fields == heap.Fail || slots == heap.Fail || !vm.Reshape(r, vm.visitRoots) {
		return heap.Fail
	}
	membersOf(class).fields, membersOf(class).slots = fields, slots
	vm.eachFieldAccess(r.Family, func(in *bytecode.Instr) {
		if int(in.X) >= r.Replaced {
			in.X += int32(growth)
		} else {
			in.X = int32(slices.Index(r.Sources, int(in.X)))
		}
	})
	vm.Collect()
	return class
}

// movedSlots returns what members.slots becomes. sources has the old slot of each of
// the class's own, the first of which is at first.
func (vm *VM) movedSlots(slots Value, sources []int, first int) Value {
	if slots == heap.Null {
		return slots
	}
	moved := slices.Clone(slots.Bytes())
	for i, slot := range moved {
		moved[i] = byte(slices.Index(sources, first+int(slot)))
	}
	return vm.NewShortString(string(moved))
}

// eachFieldAccess visits the instructions that use fields, in the methods of some
// classes, old and new.
func (vm *VM) eachFieldAccess(classes []bool, visit func(in *bytecode.Instr)) {
	for _, fn := range vm.functions.all {
		if vm.workRegardless(instrWork); fn == nil || fn.Class() == heap.Null || !classes[fn.Class().Class().ID] {
			continue
		}
		code := fn.Instrs()
		for i := range code {
			if op := fn.Code[i].Op; op == bytecode.GetField || op == bytecode.SetField {
				visit(&code[i])
			}
		}
		vm.workRegardless(instrWork * len(code))
	}
}

func (vm *VM) growthProblem(family []bool, growth int) string {
	for id, isMember := range family {
		switch info := vm.Info(heap.ClassID(id)); {
		case !isMember:
		case info.Kind == heap.ForeignKind:
			return "foreign class '" + info.Class().Class().Name.Text() + "' inherits from it."
		case int(info.Fields)+growth > bytecode.MaxFields:
			return "class '" + info.Class().Class().Name.Text() +
				"' would have more than 255, including inherited ones and those of the old code."
		}
	}
	return ""
}

// dropRetiredFields frees what a module's classes keep only for old code that is
// gone. What it has no room or time for is left to the next reload.
func (vm *VM) dropRetiredFields(m *module, deadline float64) {
	mayGoOn, isCollected := vm.begin(nil), false
	// Within another entry, that one's deadline already holds.
	if len(vm.entries) == 1 {
		vm.entry().deadline = deadline
	}
	// A finalizer cannot change the module.
	for i := 0; i < len(m.names) && mayGoOn; i++ {
		if m.origins[i].kind != bytecode.DeclaresClass {
			continue
		}
		if class := vm.classOf(m, m.names[i]); class != heap.Null && slices.Contains(vm.ownFields(class), "") {
			vm.journal = class
			fields := vm.Info(class.Class().ID).Fields
			mayGoOn = vm.mayContinue() && (isCollected || vm.Collect()) && vm.reshape(class, 0) != heap.Fail
			isCollected = vm.Info(class.Class().ID).Fields == fields
		}
	}
	vm.journal = 0
	vm.end(heap.Null, Success)
}

// visitRoots is markRoots for a walk, after a collection.
func (vm *VM) visitRoots(w *heap.Walk) {
	w.VisitFiber(&vm.Fiber)
	w.Visit(&vm.Callback.Abort)
	w.Visit(&vm.journal)
	for i := range vm.entries {
		w.VisitFiber(&vm.entries[i].outerFiber)
		w.Visit(&vm.entries[i].outerCallback.Abort)
	}
	for _, task := range vm.tasks {
		w.VisitFiber(&task.fiber)
	}
	for i := range vm.Slots {
		w.Visit(&vm.Slots[i])
	}
	vm.visitModules(w)
	vm.config.Host.VisitRoots(w)
}

// visitModules visits the roots that a VM has whether or not it is in use.
func (vm *VM) visitModules(w *heap.Walk) {
	for _, m := range vm.modules.all {
		boxes := m.boxes
		w.Visit(&boxes)
	}
	for _, class := range vm.bufferClasses {
		w.Visit(&class)
	}
}
