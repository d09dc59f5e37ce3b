package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
)

// Mover finds old code in a reload's source. Each method returns what it was given, or
// a copy that differs only in its lines and stops. See package reload.
type Mover interface {
	Moved(old *bytecode.Function) *bytecode.Function
	// MovedBody is for a top level, with the end and the identity of each statement.
	MovedBody(old *bytecode.Function, ends []int32, identities []uint64) *bytecode.Function
	// MovedMethods is for the code that class statements have yet to link.
	MovedMethods(old *bytecode.Unit) *bytecode.Unit
}

// IdentifyStatements gives identities to the statements of the module's live top levels,
// for MovedBody. If there are any, it returns those of the new source. A limit may stop it.
func (e *Edit) IdentifyStatements(source *bytecode.Unit) []uint64 {
	vm := e.vm
	mayContinue, hasBodies := func(int) bool { return vm.mayWorkOn() }, false
	for _, fn := range e.module.functions {
		// The last statement is the one that the compiler adds.
		if u := fn.unit; vm.Work(2) && fn.isBody && len(u.StatementEnds) > 1 {
			if hasBodies = true; u.statements == nil && vm.Work(NameWork+InstrWork*len(fn.Code)) {
				u.statements = compiler.StatementIdentities(u.Unit, mayContinue)
			}
		}
	}
	if !hasBodies {
		return nil
	}
	return compiler.StatementIdentities(source, mayContinue)
}

func (e *Edit) moveLines(mover Mover) {
	vm := e.vm
	if vm.hasTraps() {
		// The traps that have been taken out are listed by stop, and stops may change.
		vm.debugged.SetTraps()
		vm.debugged.atSafepoint()
	}
	for _, fn := range e.module.functions {
		u := fn.unit
		if vm.WorkRegardless(NameWork); u.serial == e.linked.serial {
			continue
		}
		var moved *bytecode.Function
		if fn.isBody {
			moved = mover.MovedBody(fn.Function, u.StatementEnds, u.statements)
		} else {
			moved = mover.Moved(fn.Function)
		}
		if moved != fn.Function {
			vm.replaceLines(fn, moved)
		}
		if fn.needsTables() && (u.isDetached || u.statements != nil) && len(u.Methods) > 0 && u.movedFor != e.linked.serial {
			u.movedFor, u.Unit = e.linked.serial, mover.MovedMethods(u.Unit)
		}
	}
	if vm.debugged != nil {
		vm.debugged.debugger.Reloaded()
	}
}

// replaceLines gives a function bytecode that differs only in its lines and stops.
func (vm *VM) replaceLines(fn *Function, moved *bytecode.Function) {
	hasTraps := vm.hasTraps()
	if hasTraps {
		fn.setTraps(false)
	}
	if fn.Function = moved; hasTraps {
		fn.setTraps(true)
	}
}
