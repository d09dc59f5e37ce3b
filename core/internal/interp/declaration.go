package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
	"wrenwasm/core/internal/heap"
)

// origin is the declaration that a module variable last had. Its kind is zero
// until one has run; the fingerprint is then that of any source that ended too soon.
type origin struct {
	fingerprint uint64
	// source is what an import took.
	source variableID
	class  heap.ClassID
	kind   bytecode.DeclarationKind
}

// variableID is a module's serial, and the index of one of its variables.
type variableID struct{ module, index int }

func (m *Module) idOf(name string) variableID {
	index, _ := m.index(name)
	return variableID{m.serial, index}
}

// originOf returns a zero origin for a name that is not one of the module's own.
func (m *Module) originOf(name string) *origin {
	if i, ok := m.indexes[name]; ok {
		return &m.origins[i-len(m.core.names)]
	}
	return &origin{}
}

// declared runs Declared, and reports whether it succeeded. value is the class, the
// module's token or, in a reload, a literal that has yet to be stored.
func (vm *VM) declared(u *linkedUnit, index int, value Value) bool {
	if u.isRejected {
		vm.Error("Cannot go on with a reload that has failed.")
		return false
	}
	d := &u.Declarations[index]
	if u.isLibrary || d.Kind == bytecode.DeclaresModule {
		u.declared = index + 1
		return true
	}
	name, box := u.Variables[d.Variable], heap.BoxID.Of(u.boxes[d.Variable])
	now := origin{kind: d.Kind, fingerprint: d.Fingerprint}
	switch {
	case d.Kind == bytecode.DeclaresClass:
		class := vm.adopt(u, value)
		if class == heap.Fail {
			return false
		}
		if now.class = class.Class().ID; !u.isReload {
			vm.SetField(box, 0, class)
		}
	case d.Kind == bytecode.DeclaresImport:
		now.source, u.module.importsVariables = vm.moduleOf(value).idOf(u.Strings[d.Imported]), true
	case d.Kind == bytecode.DeclaresFunction && u.isReload:
		if !vm.replaceFunction(u, name, box, value, now) {
			return false
		}
	case d.ReplacesLiteral:
		was := u.module.originOf(name).fingerprint
		if !vm.replace(u, name, box, value, func(v Value) bool { return vm.isLiteral(v, was) }) {
			return false
		}
	}
	*u.module.originOf(name), u.declared = now, index+1
	vm.noteOrigin(u.module, name)
	vm.Work(NameWork)
	return true
}

// isUnfinishedBody reports whether fn is a top level with declarations yet to run.
func (fn *Function) isUnfinishedBody() bool {
	return fn.IsModuleBody() && fn.unit.isLinked && !fn.unit.isReload && fn.unit.declared < len(fn.unit.Declarations)
}

// abandon notes that a unit's body will never run the rest of its declarations.
func (u *linkedUnit) abandon() {
	u.module.abandoned = u.Fingerprint
	for _, d := range u.Declarations[u.declared:] {
		if d.Kind == bytecode.DeclaresModule {
			continue
		}
		if o := u.module.originOf(u.Variables[d.Variable]); o.kind == 0 {
			o.fingerprint = u.Fingerprint
		}
	}
}

// replaceFunction gives a variable, and those that imported it, a literal's new
// function. If the literal is unchanged, the variable keeps whatever it has.
func (vm *VM) replaceFunction(u *linkedUnit, name string, box, function Value, now origin) bool {
	old, was := *box.Field(0), *u.module.originOf(name)
	isFromOldLiteral := func(v Value) bool {
		if !v.IsFn() || was.kind != bytecode.DeclaresFunction {
			return false
		}
		fn := vm.Function(v.Closure().Code)
		return fn.Fingerprint == was.fingerprint && fn.unit.module == u.module
	}
	if was == now {
		return true
	}
	if was.kind == 0 {
		return vm.change(u, box, vm.NewBox(function))
	}
	return vm.replace(u, name, box, function, func(v Value) bool { return v == old || isFromOldLiteral(v) })
}

// isLiteral reports whether a value is that of the literal with a Declaration.Fingerprint.
func (vm *VM) isLiteral(v Value, fingerprint uint64) bool {
	if !v.IsString() {
		return compiler.WordFingerprint(uint64(v)) == fingerprint
	}
	return vm.Work(len(v.Text())) && compiler.TextFingerprint(v.Text(), func(int) bool { return vm.mayWorkOn() }) == fingerprint
}

// replace gives a variable a value, and also those that imported it, unless they have been
// assigned to. If it fails for lack of room, it can be tried again.
func (vm *VM) replace(u *linkedUnit, name string, box, value Value, isOld func(Value) bool) bool {
	if !vm.change(u, box, vm.NewBox(value)) {
		return false
	}
	// An importer that follows may have been imported from in its turn.
	isListed := map[variableID]bool{}
	for changed := []variableID{u.module.idOf(name)}; len(changed) > 0; changed = changed[1:] {
		isDone := vm.eachImporter(changed[0], func(m *Module, name string) bool {
			id, imported := m.idOf(name), m.box(m.indexes[name])
			v := *imported.Field(0)
			if isListed[id] || v != value && !isOld(v) {
				return true
			}
			changed, isListed[id] = append(changed, id), true
			return v == value || vm.change(u, imported, vm.NewBox(value))
		})
		if !isDone {
			return false
		}
	}
	return true
}

// change exchanges the contents of two boxes or classes. A reload lists
// the pair in its journal, so that exchanging them again undoes it.
func (vm *VM) change(u *linkedUnit, a, b Value) bool {
	if u.isReload && vm.journal != 0 && !vm.record(a, b) {
		return false
	}
	vm.exchange(a, b)
	return true
}

func (vm *VM) record(a, b Value) bool {
	return vm.Reserve(vm.journal.List(), 2) && vm.Retain(vm.journal, a) && vm.Retain(vm.journal, b)
}

func (vm *VM) exchange(a, b Value) {
	vm.Touch(a)
	vm.Touch(b)
	switch {
	case a == b:
	case a.Is(heap.BoxID):
		*a.Field(0), *b.Field(0) = *b.Field(0), *a.Field(0)
	default:
		vm.exchangeClasses(a, b)
	}
}
