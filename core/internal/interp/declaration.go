package interp

import (
	"wrenwasm/core/internal/bytecode"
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
// module's token or, in a reload, the function literal, which has yet to be stored.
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
	if !vm.change(u, box, vm.NewBox(function)) {
		return false
	}
	if was.kind == 0 {
		return true
	}
	// An importer that has assigned to its variable keeps what it has. One that
	// follows may have been imported from in its turn.
	for changed := []variableID{u.module.idOf(name)}; len(changed) > 0; changed = changed[1:] {
		isDone := vm.eachImporter(changed[0], func(m *Module, name string) bool {
			imported := m.box(m.indexes[name])
			if v := *imported.Field(0); v == function || v != old && !isFromOldLiteral(v) {
				return true
			}
			changed = append(changed, m.idOf(name))
			return vm.change(u, imported, vm.NewBox(function))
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
