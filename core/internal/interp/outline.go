package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
)

// outlines lists those of the sources that have made a module, latest first. It never changes, so clones share it.
type outlines struct {
	outline *bytecode.Outline
	earlier *outlines
}

// outlineToKeep returns that of a source that is about to be linked, or nil. Only a module's
// first source counts, and those that declare something, so a host's commands leave no trace.
func (vm *VM) outlineToKeep(m *Module, unit *bytecode.Unit) *bytecode.Outline {
	isKept := m.outlines == nil
	for i := range unit.Declarations {
		isKept = isKept || unit.Declarations[i].Kind != bytecode.DeclaresModule
	}
	// An expression, a reload's body and what debuggers skip have no statements.
	if !isKept || len(unit.StatementEnds) < 2 {
		return nil
	}
	return vm.outlineOf(unit)
}

// outlineOf returns nil if the run has to stop.
func (vm *VM) outlineOf(unit *bytecode.Unit) *bytecode.Outline {
	vm.Work(InstrWork*len(unit.Body.Code) + NameWork*(len(unit.Declarations)+len(unit.Methods)))
	return compiler.OutlineOf(unit, func(int) bool { return vm.mayWorkOn() })
}

// keepOutline adds one to a module, in place of those that it supersedes, if that is not nil.
func (vm *VM) keepOutline(m *Module, outline *bytecode.Outline, supersedes func(*bytecode.Outline) bool) {
	if supersedes != nil {
		var kept *outlines
		end := &kept
		for each := m.outlines; each != nil; each = each.earlier {
			if supersedes(each.outline) {
				vm.chargeModule(m, -each.outline.Size())
			} else {
				*end = &outlines{outline: each.outline}
				end = &(*end).earlier
			}
		}
		m.outlines = kept
	}
	m.outlines = &outlines{outline, m.outlines}
	vm.chargeModule(m, outline.Size())
}

// Outline returns that of a new source, or nil if the run has to stop.
func (e *Edit) Outline(source *bytecode.Unit) *bytecode.Outline { return e.vm.outlineOf(source) }

// EachOutline visits those of the sources that the module has been given, latest first. They are only to be read.
func (e *Edit) EachOutline(visit func(*bytecode.Outline)) {
	for each := e.module.outlines; each != nil && e.vm.Work(NameWork); each = each.earlier {
		visit(each.outline)
	}
}

// KeepOutline follows Commit, and cannot fail.
func (e *Edit) KeepOutline(outline *bytecode.Outline, supersedes func(*bytecode.Outline) bool) {
	e.vm.keepOutline(e.module, outline, supersedes)
}
