package reload

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// A reload does not evaluate a class's superclass again. So that must be the same
// expression as before, or a variable that holds the same class. If the reload gives
// the variable its value, that is foreseen where it can be, and checked at the end.

// heir is a class whose superclass is in a variable that the reload assigns.
type heir struct {
	name           string
	line, variable int32
}

// checkSuperclass is for a class that exists, whose Class instruction is at the index.
func (p *plan) checkSuperclass(d *bytecode.Declaration, at int32, class heap.Value) {
	name, in := p.unit.Variables[d.Variable], &p.unit.Body.Code[d.Start]
	_, fingerprint := p.edit.DeclarationOf(name)
	isSame := fingerprint == d.Fingerprint
	if at == d.Start+1 && in.Op == bytecode.GetCell {
		if p.assignedBy[in.X] != 0 {
			p.heirs = append(p.heirs, heir{name, d.Line, in.X})
			return
		}
		isSame = isSame || p.valueOf(in.X) == class.Class().Superclass
	}
	if !isSame {
		p.refuseSuperclass(name, d.Line)
	}
}

// checkHeirs refuses those whose variable has another class. valueOf may call the
// host, and returns Fail if it cannot tell.
func (p *plan) checkHeirs(valueOf func(variable int32) heap.Value) {
	for i := 0; i < len(p.heirs); i++ {
		p.vm.WorkRegardless(interp.NameWork)
		h := p.heirs[i]
		value, class := valueOf(h.variable), p.edit.ClassOf(h.name)
		if value != heap.Fail && class != heap.Null && value != class.Class().Superclass {
			p.refuseSuperclass(h.name, h.line)
		}
	}
}

func (p *plan) refuseSuperclass(name string, line int32) {
	p.refuse(line, "class '"+name+"'", "its superclass has changed")
}

func (p *plan) valueOf(variable int32) heap.Value {
	value, _ := p.module.Variable(p.unit.Variables[variable])
	return value
}

// foresee returns the class that a variable is going to have, or Null if that is
// something new. It returns Fail for an import from a module that has yet to run.
func (p *plan) foresee(variable int32) heap.Value {
	all, code := p.unit.Declarations, p.source.Body.Code
	for before := len(all); p.assignedBy[variable] != 0 && p.vm.Work(interp.InstrWork); {
		i := int(p.assignedBy[variable] - 1)
		switch d := &all[i]; {
		case i >= before:
			return heap.Null
		case d.Kind == bytecode.DeclaresImport:
			module := p.unit.Strings[code[all[p.statementOf[i]].End-1].X]
			return p.edit.Foresee(module, p.unit.Strings[d.Imported])
		case d.Kind == bytecode.DeclaresValue && d.End == d.Start+2 && code[d.Start].Op == bytecode.GetCell:
			variable, before = code[d.Start].X, i
		default:
			return heap.Null
		}
	}
	return p.valueOf(variable)
}
