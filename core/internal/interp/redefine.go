package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A class statement that redefines a class runs as any other, but on a draft: a
// class that no script sees, whose methods are linked for the real one. Once the
// statement is complete, the two exchange all but their identities.

// classOf returns the class that a variable was last declared as, or Null. The
// variable need not hold it any more.
func (vm *VM) classOf(m *Module, name string) Value {
	o := m.originOf(name)
	if o.kind != bytecode.DeclaresClass {
		return heap.Null
	}
	// If the class has been collected, its id may be another's.
	class := vm.Info(o.class).Class()
	if class == heap.Null || class.Class().Name.Text() != name || membersOf(class).home != m.boxes || membersOf(class).class != class {
		return heap.Null
	}
	return class
}

// classToRedefine returns the class that a class statement is to change, or Null
// if it makes a new one. A reload has checked its classes, and gives no superclass.
func (vm *VM) classToRedefine(u *linkedUnit, decl *bytecode.ClassDecl, superclass Value) Value {
	if decl.Variable == 0 || !u.isReload && !u.module.allowsRedefinition || u.module.isLibrary {
		return heap.Null
	}
	class := vm.classOf(u.module, decl.Name)
	if class == heap.Null || vm.IsForeignClass(class) != decl.IsForeign {
		return heap.Null
	}
	if superclass == class.Class().Superclass || u.isReload && superclass == heap.Null {
		return class
	}
	return heap.Null
}

// draftClass runs Class for one that exists. The class gains slots for the new
// fields at once, though they have no names until the draft is adopted.
func (vm *VM) draftClass(u *linkedUnit, decl *bytecode.ClassDecl, class Value) Value {
	// The variable may have let go of the class.
	*vm.reg(vm.PC.Instr().B) = class
	if vm.slotsLacking(class, decl) > 0 {
		later := u.Classes[vm.PC.Instr().X+1:]
		if vm.withRoom(func() Value { return vm.growClasses(u, decl, class, later) }) == heap.Fail {
			return heap.Fail
		}
	}
	return vm.withRoom(func() Value { return vm.newDraft(u, decl, class) })
}

// slotsLacking returns how many spare slots a class needs for a declaration's new
// fields, or zero if it has them.
func (vm *VM) slotsLacking(class Value, decl *bytecode.ClassDecl) (added int) {
	current := vm.ownFields(class)
	for _, name := range decl.FieldNames {
		if vm.Work(len(current)); !slices.Contains(current, name) {
			added++
		}
	}
	if spare := membersOf(class).spare; spare != heap.Null && added <= int(spare.Num()) {
		return 0
	}
	return added
}

// growClasses gives a class the slots that it lacks, and does the same for as many
// of the unit's later classes as it can.
func (vm *VM) growClasses(u *linkedUnit, decl *bytecode.ClassDecl, class Value, later []bytecode.ClassDecl) Value {
	for vm.Collect() {
		batch, isListed := []growth{{class, vm.slotsLacking(class, decl)}}, map[string]int{decl.Name: 1}
		for i := 0; i < len(later) && vm.Work(NameWork); i++ {
			if other := vm.classOf(u.module, later[i].Name); other != heap.Null && later[i].Variable != 0 && isListed[later[i].Name] == 0 {
				isListed[later[i].Name] = 1
				if lacking := vm.slotsLacking(other, &later[i]); lacking > 0 && !vm.IsForeignClass(other) {
					batch = append(batch, growth{other, lacking})
				}
			}
		}
		switch isDone, problem := vm.reshape(batch); {
		case isDone:
			return class
		case vm.stop != running || len(batch) == 1 && problem == "":
			return heap.Fail
		case len(batch) == 1:
			return vm.Error("Cannot add fields to class '" + decl.Name + "': " + problem)
		}
		later = later[:len(later)/2]
	}
	return heap.Fail
}

func (vm *VM) newDraft(u *linkedUnit, decl *bytecode.ClassDecl, class Value) Value {
	current := vm.ownFields(class)
	names, slots := make([]string, len(current)), make([]byte, len(decl.FieldNames))
	unnamed := len(current)
	for i := len(slots) - 1; i >= 0; i-- {
		slot := slices.Index(current, decl.FieldNames[i])
		if vm.Work(len(current)); slot < 0 {
			unnamed--
			slot = unnamed
		}
		names[slot], slots[i] = decl.FieldNames[i], byte(slot)
	}
	draft := vm.newClass(u, decl, class.Class().Superclass, class.Class().Allocator)
	fields := vm.joinNames(names)
	if draft == heap.Fail || fields == heap.Fail {
		return heap.Fail
	}
	vm.Info(draft.Class().ID).Fields = vm.Info(class.Class().ID).Fields
	m := membersOf(draft)
	m.class, m.basis, m.fields, m.slots = class, membersOf(class).fields, fields, vm.NewShortString(string(slots))

	oldNames, oldBoxes := Statics(class)
	indexes := map[string]int{}
	for i, name := range oldNames {
		indexes[name] = i
	}
	_, boxes := Statics(draft)
	for i, name := range decl.StaticNames {
		if old, ok := indexes[name]; ok {
			boxes[i] = oldBoxes[old]
		}
		vm.Work(2 * NameWork)
	}
	if m.slots == heap.Fail {
		return heap.Fail
	}
	membersOf(class).spare = heap.Null
	return draft
}

// boundBefore returns, for a draft, the foreign method that its class has already.
// Asking the host again would cost a binding for each reload.
func (vm *VM) boundBefore(draft Value, isStatic bool, symbol uint32) heap.Method {
	class := membersOf(draft).class
	if class == draft {
		return 0
	}
	if isStatic {
		class = vm.ClassOf(class)
	}
	if method := vm.OwnMethod(class, symbol); method.Kind() == heap.ForeignMethod {
		return method
	}
	return 0
}

// adopt ends a class statement, and returns the class that it has made or changed.
func (vm *VM) adopt(u *linkedUnit, draft Value) Value {
	m := membersOf(draft)
	class := m.class
	vm.Touch(draft.Class().Members)
	if m.home = u.module.boxes; class == draft {
		return class
	}
	if m.basis != membersOf(class).fields {
		return vm.Error("Class '" + class.Class().Name.Text() + "' was reloaded while it was being redefined.")
	}
	if m.basis = heap.Null; !vm.change(u, class, draft) {
		return heap.Fail
	}
	return class
}

func (vm *VM) exchangeClasses(class, draft Value) {
	vm.discardCode()
	for _, pair := range [...][2]Value{{class, draft}, {vm.ClassOf(class), vm.ClassOf(draft)}} {
		vm.Touch(pair[0])
		vm.Touch(pair[1])
		a, b := pair[0].Class(), pair[1].Class()
		a.Members, b.Members = b.Members, a.Members
		a.Attributes, b.Attributes = b.Attributes, a.Attributes
		vm.ExchangeMethods(pair[0], pair[1])
		if !vm.Info(b.ID).ByIdentity && vm.takeIdentity(pair[0]) {
			vm.EachSubclass(pair[0], vm.takeIdentity)
		}
	}
	vm.noteFieldsOf(class)
}

// takeIdentity has == call a method for a class's instances, and reports whether that is new.
func (vm *VM) takeIdentity(class Value) (wasByIdentity bool) {
	info := vm.Info(class.Class().ID)
	wasByIdentity, info.ByIdentity = info.ByIdentity, false
	return wasByIdentity
}

func (vm *VM) discardCode() {
	if vm.tier != nil {
		vm.tier.Discard()
	}
}
