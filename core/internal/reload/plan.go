package reload

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/syntax"
)

// plan decides which of a unit's declarations a reload runs, and makes them its body.
type plan struct {
	vm     *interp.VM
	module *interp.Module
	edit   *interp.Edit
	unit   *bytecode.Unit
	// source is the unit as it was compiled.
	source bytecode.Unit
	// takesConstants lets variables have their edited literals.
	takesConstants bool

	// waiting holds the keys of the declarations that a suspended or running body
	// has yet to reach. They are left to it.
	waiting map[string]int
	// isDue has, for each declaration, whether it runs as it would the first time.
	isDue []bool
	// These name the variables that get a value anew, and the classes that exist.
	assigned, redefined []string
	// assignedBy has, for each of Unit.Variables, 1 plus the index of the declaration
	// that gives it a value anew, or 0.
	assignedBy []int32
	heirs      []heir
	// statementOf has, for each declaration, the first of its statement.
	statementOf []int32
	// order lists the declarations as body has them.
	order  []int
	body   *bytecode.Function
	errors []syntax.Error
	report Report
}

// newPlan compiles source for a loaded module. Unless the plan has errors, or the
// run has to stop, its unit is ready to link.
func newPlan(vm *interp.VM, m *interp.Module, edit *interp.Edit, source []byte, takesConstants bool) *plan {
	p, isDeclared := &plan{vm: vm, module: m, edit: edit, takesConstants: takesConstants}, map[string]int{}
	p.unit, p.errors = edit.Compile(source, func(name string) bool {
		isDeclared[name]++
		return isDeclared[name] == 1 && m.HasOwn(name)
	})
	if p.unit != nil {
		p.make()
	}
	if vm.IsStopping() {
		p.errors = nil
	}
	return p
}

// make refuses the changes that cannot be applied. What exists comes first in the
// body, so that whatever is new meets only new code.
func (p *plan) make() {
	unit := p.unit
	if p.module.IsLibrary() {
		p.refuse(1, "module '"+p.module.Name()+"'", "it is built in")
		return
	}
	p.waiting = map[string]int{}
	p.edit.EachWaiting(func(unit *bytecode.Unit, d *bytecode.Declaration) { p.waiting[unit.NameOf(d)]++ })
	p.body = &bytecode.Function{Name: unit.Body.Name, Registers: unit.Body.Registers}
	p.source, p.assignedBy = *unit, make([]int32, len(unit.Variables))
	isNew := make([]bool, len(unit.Declarations))
	p.isDue = isNew
	for i := range unit.Declarations {
		isNew[i] = p.isNew(i)
		p.vm.Work(interp.NameWork)
	}
	p.holdBack()
	for i := range unit.Declarations {
		if d := &unit.Declarations[i]; isNew[i] && d.Kind != bytecode.DeclaresModule {
			p.assigned, p.assignedBy[d.Variable] = append(p.assigned, unit.Variables[d.Variable]), int32(i+1)
		}
	}
	for i := range unit.Declarations {
		if d := &unit.Declarations[i]; d.Kind != bytecode.DeclaresModule {
			p.update(i, unit.Variables[d.Variable])
		}
	}
	for i := 0; i < len(unit.Declarations); {
		end := i + 1
		for end < len(unit.Declarations) && unit.Declarations[end].Kind == bytecode.DeclaresImport {
			end++
		}
		for range end - i {
			p.statementOf = append(p.statementOf, int32(i))
		}
		p.define(i, isNew[i:end])
		i = end
	}
	p.emit(bytecode.Instr{Op: bytecode.LoadConst, A: 1, Top: 1, K: bytecode.Null}, 1)
	p.emit(bytecode.Instr{Op: bytecode.Return, B: 1, Top: 2}, 1)
	unit.Body, unit.StatementEnds, unit.StatementLines = p.body, nil, nil
	p.checkHeirs(p.foresee)
}

// isNew reports whether a declaration is to run as it would the first time.
func (p *plan) isNew(i int) bool {
	d := &p.unit.Declarations[i]
	key := p.unit.NameOf(d)
	// The same source would fail, or return, before it got there.
	isDue := p.waiting[key] == 0 && !p.edit.WasAbandoned(p.unit)
	if d.Kind == bytecode.DeclaresModule {
		return isDue && !p.unit.ImportsVariables(i)
	}
	kind, fingerprint := p.edit.DeclarationOf(key)
	if kind == 0 {
		return isDue && fingerprint != p.unit.Fingerprint
	}
	return d.Kind == bytecode.DeclaresImport && (kind != d.Kind || fingerprint != d.Fingerprint)
}

// update adds the declaration of a class, a function or a constant whose variable exists.
func (p *plan) update(i int, name string) {
	d := &p.unit.Declarations[i]
	kind, fingerprint := p.edit.DeclarationOf(name)
	switch wasClass := kind == bytecode.DeclaresClass; {
	case kind == 0:
	case wasClass && d.Kind == kind:
		p.updateClass(i, name)
	case wasClass:
		p.refuse(d.Line, "'"+name+"'", "it was declared as a class")
	case d.Kind == bytecode.DeclaresClass:
		p.refuse(d.Line, "class '"+name+"'", "it was declared as a variable or imported")
	case d.Kind == bytecode.DeclaresFunction:
		p.add(i)
	case d.Kind == bytecode.DeclaresValue && p.takesConstants && d.Fingerprint != 0 && d.Fingerprint != fingerprint:
		if d.ReplacesLiteral = p.edit.HoldsLiteral(name); d.ReplacesLiteral {
			p.add(i)
		}
	}
}

func (p *plan) updateClass(i int, name string) {
	d, code := &p.unit.Declarations[i], p.unit.Body.Code
	class := p.edit.ClassOf(name)
	if class == heap.Null {
		// Nothing is left of it.
		return
	}
	at := d.Start
	for code[at].Op != bytecode.Class {
		at++
	}
	if p.checkSuperclass(d, at, class); p.unit.Classes[code[at].X].IsForeign != p.vm.IsForeignClass(class) {
		p.refuse(d.Line, "class '"+name+"'", "whether it is foreign has changed")
	}
	p.redefined = append(p.redefined, name)
	p.emit(bytecode.Instr{Op: bytecode.LoadConst, A: 1, Top: 1, K: bytecode.Null}, d.Line)
	p.copy(at, d.End)
	p.emitDeclared(i, 2)
}

// define adds the parts of a statement that are new. Only an import has several.
func (p *plan) define(first int, isNew []bool) {
	if !slices.Contains(isNew, true) {
		return
	}
	p.add(first)
	for i := 1; i < len(isNew); i++ {
		if isNew[i] {
			p.add(first + i)
		}
	}
}

func (p *plan) add(i int) {
	switch d := &p.unit.Declarations[i]; {
	case d.Kind == bytecode.DeclaresFunction || d.ReplacesLiteral:
		// Declared stands in for the SetCell.
		p.copy(d.Start, d.End-1)
		p.emitDeclared(i, 2)
	case d.Kind == bytecode.DeclaresValue:
		p.copy(d.Start, d.End)
		p.emitDeclared(i, 1)
	default:
		p.copy(d.Start, d.End)
		p.emitDeclared(i, 2)
	}
}

func (p *plan) copy(start, end int32) {
	from := p.unit.Body
	p.body.Code, p.body.Lines = append(p.body.Code, from.Code[start:end]...), append(p.body.Lines, from.Lines[start:end]...)
	p.vm.Work(interp.InstrWork * int(end-start))
}

func (p *plan) emitDeclared(i int, top uint16) {
	p.order = append(p.order, i)
	p.emit(bytecode.Instr{Op: bytecode.Declared, B: top - 1, Top: top, X: int32(i)}, p.unit.Declarations[i].Line)
}

func (p *plan) emit(in bytecode.Instr, line int32) {
	p.body.Code, p.body.Lines = append(p.body.Code, in), append(p.body.Lines, line)
}

func (p *plan) refuse(line int32, what, why string) {
	if len(p.errors) < syntax.MaxErrors {
		p.errors = append(p.errors, syntax.Error{Line: int(line), Column: 1, Message: "Error: Cannot reload " + what + ": " + why + "."})
	}
}
