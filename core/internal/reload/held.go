package reload

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/interp"
)

// holdBack leaves to a later reload the new declarations that may need what an unfinished
// top level has yet to define. They would find null, and keep what they made of it.
func (p *plan) holdBack() {
	if len(p.waiting) == 0 {
		return
	}
	unit := p.unit
	isLacking, isReadByCode := make([]bool, len(unit.Variables)), p.variablesOfCode()
	isDeclared := make([]bool, len(unit.Variables))
	codeLacks, isImportWaiting := false, false
	for i := range unit.Declarations {
		d := &unit.Declarations[i]
		key := unit.NameOf(d)
		if p.vm.Work(interp.NameWork); d.Kind == bytecode.DeclaresModule {
			isImportWaiting = p.waiting[key] != 0
			continue
		}
		isDeclared[d.Variable] = true
		if kind, _ := p.edit.DeclarationOf(key); kind != 0 {
			continue
		}
		isHeld := d.Kind == bytecode.DeclaresImport && isImportWaiting || p.isDue[i] && p.mayRead(d, isDeclared, isLacking, codeLacks)
		if isHeld || p.waiting[key] != 0 {
			p.isDue[i], isLacking[d.Variable] = false, true
			codeLacks = codeLacks || isReadByCode[d.Variable]
		}
	}
}

// variablesOfCode has, for each of Unit.Variables, whether a function or a method reads it.
func (p *plan) variablesOfCode() []bool {
	isRead := make([]bool, len(p.unit.Variables))
	note := func(fn *bytecode.Function) {
		if fn == nil || !p.vm.Work(interp.InstrWork*len(fn.Code)) {
			return
		}
		for i := range fn.Code {
			if in := &fn.Code[i]; in.Op == bytecode.GetCell {
				isRead[in.X] = true
			}
		}
	}
	for _, fn := range p.unit.Functions {
		note(fn)
	}
	for i := range p.unit.Methods {
		note(p.unit.Methods[i].Function)
	}
	return isRead
}

// mayRead reports whether a declaration names a lacking variable or, if the
// module's code does, whether it could call that code.
func (p *plan) mayRead(d *bytecode.Declaration, isDeclared, isLacking []bool, codeLacks bool) bool {
	code := p.unit.Body.Code[d.Start:d.End]
	if d.Kind == bytecode.DeclaresFunction || !p.vm.Work(interp.NameWork*len(code)) {
		return false
	}
	// A superclass that is only named calls nothing.
	mayCall := codeLacks && !(len(code) > 1 && code[1].Op == bytecode.Class)
	for i := range code {
		in := &code[i]
		if in.Op == bytecode.Closure && mayCall {
			return true
		}
		if in.Op == bytecode.GetCell && (isLacking[in.X] || mayCall && (isDeclared[in.X] || p.module.HasOwn(p.unit.Variables[in.X]))) {
			return true
		}
	}
	return false
}
