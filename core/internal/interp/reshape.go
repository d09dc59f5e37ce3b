package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// To change a class's fields takes a walk of the whole heap, so one walk serves as
// many classes as it can.

// growth asks for so many spare slots at the end of a class's own.
type growth struct {
	class Value
	spare int
}

// reshape gives classes their spare slots, and drops the retired ones that no code
// uses any more. Instances, subclasses and all linked code follow. It must come straight
// after a collection, and collects again if it changes anything. If it is not done, it
// has changed nothing, and there is a problem unless it lacked room or time.
func (vm *VM) reshape(batch []growth) (isDone bool, problem string) {
	classes := make([]heap.ClassID, len(batch))
	for i, g := range batch {
		classes[i] = g.class.Class().ID
	}
	own := vm.slotsInUse(classes)
	if own == nil {
		return false, ""
	}
	batch = slices.DeleteFunc(slices.Clone(batch), func(g growth) bool {
		id := g.class.Class().ID
		if g.spare == 0 && len(own[id]) == vm.ownFieldCount(g.class) {
			own[id] = nil
			return true
		}
		for range g.spare {
			own[id] = append(own[id], heap.NewField)
		}
		return false
	})
	if len(batch) == 0 {
		return true, ""
	}
	layouts, problem := vm.inheritLayouts(own)
	if layouts == nil {
		return false, problem
	}
	after := make([]members, len(batch))
	for i, g := range batch {
		after[i] = vm.reshapedMembers(g, own[g.class.Class().ID])
		if after[i].fields == heap.Fail || after[i].slots == heap.Fail || !vm.mayLinkOn(NameWork) {
			return false, ""
		}
	}

	// Generated code has the offsets in it, and may have instances in its locals.
	if vm.discardCode(); !vm.Reshape(layouts, vm.visitRoots) {
		return false, ""
	}
	for i, g := range batch {
		*membersOf(g.class) = after[i]
		vm.noteFieldsOf(g.class)
	}
	vm.eachFieldAccess(layouts, func(class Value, in *bytecode.Instr) {
		in.X = int32(slices.Index(layouts[class.Class().ID], int16(in.X)))
	})
	vm.Collect()
	return true, ""
}

// slotsInUse returns, by ClassID, the own slots of some classes that have a name or
// that old code uses, counted from each class's first. It is nil if there is no room.
func (vm *VM) slotsInUse(classes []heap.ClassID) []heap.Layout {
	const layoutSize = 24
	if !heap.GoHasRoom(3*layoutSize*vm.ClassCount() + 4*bytecode.MaxFields*len(classes)) {
		return nil
	}
	const unused = -1
	slots := make([]heap.Layout, vm.ClassCount())
	for _, id := range classes {
		names := vm.ownFields(vm.Info(id).Class())
		slots[id] = make(heap.Layout, len(names))
		for i, name := range names {
			if slots[id][i] = int16(i); name == "" {
				slots[id][i] = unused
			}
		}
		vm.WorkRegardless(NameWork + InstrWork*len(names))
	}
	vm.eachFieldAccess(slots, func(class Value, in *bytecode.Instr) {
		slot := int(in.X) - vm.inheritedFields(class)
		slots[class.Class().ID][slot] = int16(slot)
	})
	for _, id := range classes {
		slots[id] = slices.DeleteFunc(slots[id], func(slot int16) bool { return slot == unused })
	}
	return slots
}

// inheritLayouts turns the layouts of some classes' own slots into those of whole
// instances, theirs and their subclasses'. It returns nil if that cannot be done.
func (vm *VM) inheritLayouts(own []heap.Layout) (layouts []heap.Layout, problem string) {
	layouts, mayGoOn := make([]heap.Layout, len(own)), true
	vm.EachSubclass(vm.Info(heap.ObjectID).Class(), func(class Value) bool {
		id, inherited := class.Class().ID, layouts[class.Class().Superclass.Class().ID]
		if !mayGoOn || inherited == nil && own[id] == nil {
			return mayGoOn
		}
		first, name := vm.inheritedFields(class), class.Class().Name.Text()
		layout := append(make(heap.Layout, 0, first+vm.ownFieldCount(class)), inherited...)
		for slot := 0; inherited == nil && slot < first; slot++ {
			layout = append(layout, int16(slot))
		}
		for slot := 0; own[id] == nil && slot < vm.ownFieldCount(class); slot++ {
			layout = append(layout, int16(first+slot))
		}
		for _, slot := range own[id] {
			if slot != heap.NewField {
				slot += int16(first)
			}
			layout = append(layout, slot)
		}
		switch {
		case vm.Info(id).Kind == heap.ForeignKind:
			problem = "foreign class '" + name + "' inherits from it."
		case len(layout) > bytecode.MaxFields:
			problem = "class '" + name + "' would have more than 255, including inherited ones and those of the old code."
		}
		layouts[id] = layout
		mayGoOn = problem == "" && vm.Work(NameWork+len(layout)) && heap.GoHasRoom(0)
		return mayGoOn
	})
	if !mayGoOn {
		return nil, problem
	}
	return layouts, ""
}

// reshapedMembers returns what a class's members become with a layout of its own slots.
func (vm *VM) reshapedMembers(g growth, own heap.Layout) members {
	m, current := *membersOf(g.class), vm.ownFields(g.class)
	var names []string
	for _, slot := range own[:len(own)-g.spare] {
		names = append(names, current[slot])
	}
	m.fields, m.spare = vm.joinNames(append(names, "")), heap.Int(g.spare)
	if m.slots != heap.Null {
		moved := slices.Clone(m.slots.Bytes())
		for i, slot := range moved {
			moved[i] = byte(slices.Index(own, int16(slot)))
		}
		m.slots = vm.NewShortString(string(moved))
	}
	return m
}

// eachFieldAccess visits the instructions that use fields, in the methods, old and
// new, of the classes that have a layout.
func (vm *VM) eachFieldAccess(layouts []heap.Layout, visit func(class Value, in *bytecode.Instr)) {
	for _, fn := range vm.functions.all {
		if vm.WorkRegardless(InstrWork); fn == nil || fn.Class() == heap.Null || layouts[fn.Class().Class().ID] == nil {
			continue
		}
		code := fn.Instrs()
		for i := range code {
			if fn.Code[i].Op.Info().X == bytecode.FieldIndex {
				visit(fn.Class(), &code[i])
			}
		}
		vm.WorkRegardless(InstrWork * len(code))
	}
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
		if boxes := m.boxes; !m.isUnloaded {
			w.Visit(&boxes)
		}
	}
	for _, class := range vm.bufferClasses {
		w.Visit(&class)
	}
}
