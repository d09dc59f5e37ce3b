package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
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
func (p *plan) checkSuperclass(d *bytecode.Declaration, at int32, class Value) {
	name, in := p.unit.Variables[d.Variable], &p.unit.Body.Code[d.Start]
	isSame := p.module.originOf(name).fingerprint == d.Fingerprint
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
func (p *plan) checkHeirs(valueOf func(variable int32) Value) {
	for i := 0; i < len(p.heirs); i++ {
		p.vm.workRegardless(nameWork)
		h := p.heirs[i]
		value, class := valueOf(h.variable), p.vm.classOf(p.module, h.name)
		if value != heap.Fail && class != heap.Null && value != class.Class().Superclass {
			p.refuseSuperclass(h.name, h.line)
		}
	}
}

func (p *plan) refuseSuperclass(name string, line int32) {
	p.refuse(line, "class '"+name+"'", "its superclass has changed")
}

func (p *plan) valueOf(variable int32) Value {
	value, _ := p.module.variable(p.unit.Variables[variable])
	return value
}

// foresee returns the class that a variable is going to have, or Null if that is
// something new. It returns Fail for an import from a module that has yet to run.
func (p *plan) foresee(variable int32) Value {
	all, code := p.unit.Declarations, p.source.Body.Code
	for before := len(all); p.assignedBy[variable] != 0 && p.vm.Work(instrWork); {
		i := int(p.assignedBy[variable] - 1)
		switch d := &all[i]; {
		case i >= before:
			return heap.Null
		case d.Kind == bytecode.DeclaresImport:
			return p.foreseeImport(i)
		case d.Kind == bytecode.DeclaresValue && d.End == d.Start+2 && code[d.Start].Op == bytecode.GetCell:
			variable, before = code[d.Start].X, i
		default:
			return heap.Null
		}
	}
	return p.valueOf(variable)
}

func (p *plan) foreseeImport(i int) Value {
	vm, all := p.vm, p.unit.Declarations
	variable := p.unit.Strings[all[i].Imported]
	i = int(p.statementOf[i])
	if vm.stop != running {
		return heap.Fail
	}
	resolved, ok := vm.config.Host.ResolveModule(p.module.name, p.unit.Strings[p.source.Body.Code[all[i].End-1].X])
	if value, exists := vm.Variable(resolved, variable); vm.poll(callbackTime) && ok && exists {
		return value
	}
	return heap.Fail
}
