package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
)

// Code can outlive a reload: a block that was stored, a frame, a suspended top level.
// If the new source has the same code, the old takes its lines, and so its breakpoints.
// Bytecode is shared with clones, so what changes is copied first.

// mover holds a reload's source by identity (compiler/identity.go).
type mover struct {
	vm        *VM
	functions map[uint64]*bytecode.Function
	// body is the new top level, and statements gives where each of them starts in it.
	body       *bytecode.Function
	statements map[uint64]int32
	// These are the last StopLines that were found to equal the new ones, and not to.
	sameLines, otherLines *bytecode.LineSet
}

// newMover does the part of the work that a limit may stop.
func (p *plan) newMover() *mover {
	vm, unit := p.vm, &p.source
	m := &mover{vm: vm, body: unit.Body, functions: make(map[uint64]*bytecode.Function, len(unit.Functions)+len(unit.Methods))}
	add := func(fn *bytecode.Function) {
		if fn != nil && fn.Identity != 0 {
			m.functions[fn.Identity] = fn
		}
	}
	for _, fn := range unit.Functions {
		add(fn)
	}
	for _, method := range unit.Methods {
		add(method.Function)
	}
	vm.Work(nameWork * len(m.functions))
	mayContinue, hasBodies := func(int) bool { return vm.mayWorkOn() }, false
	for _, fn := range p.module.functions {
		// The last statement is the one that the compiler adds.
		if u := fn.unit; vm.Work(2) && fn.isBody && len(u.StatementEnds) > 1 {
			if hasBodies = true; u.statements == nil && vm.Work(nameWork+instrWork*len(fn.Code)) {
				u.statements = compiler.StatementIdentities(u.Unit, mayContinue)
			}
		}
	}
	if hasBodies {
		m.statements = map[uint64]int32{}
		start := int32(0)
		for i, identity := range compiler.StatementIdentities(unit, mayContinue) {
			m.statements[identity], start = start, unit.StatementEnds[i]
		}
	}
	return m
}

// moveLines follows a reload that has succeeded, and cannot fail.
func (m *mover) moveLines(module *Module, reload *linkedUnit) {
	module.reloaded, module.reloadedLines = reload.serial, m.body.StopLines
	if m.vm.hasTraps() {
		// The traps that have been taken out are listed by stop, and stops may change.
		m.vm.debugged.SetTraps()
		m.vm.debugged.atSafepoint()
	}
	isMoved := map[*linkedUnit]bool{}
	for _, fn := range module.functions {
		u := fn.unit
		if m.vm.workRegardless(nameWork); u.serial == reload.serial {
			continue
		}
		moved := m.moved(fn.Function)
		if fn.isBody {
			moved = m.movedBody(fn.Function, u.StatementEnds, u.statements)
		}
		if moved != fn.Function {
			m.vm.replaceLines(fn, moved)
		}
		if fn.needsTables() && (u.isDetached || u.statements != nil) && len(u.Methods) > 0 && !isMoved[u] {
			isMoved[u], u.Unit = true, m.movedMethods(u.Unit)
		}
	}
	if m.vm.debugged != nil {
		m.vm.debugged.debugger.Reloaded()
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

// moved returns nil for nil.
func (m *mover) moved(old *bytecode.Function) *bytecode.Function {
	if old == nil {
		return nil
	}
	now := m.functions[old.Identity]
	if now == nil || len(now.Code) != len(old.Code) || m.isInPlace(old, now) {
		return old
	}
	moved := *old
	moved.Lines, moved.FirstLine, moved.Stops, moved.StopLines = now.Lines, now.FirstLine, now.Stops, now.StopLines
	return &moved
}

func (m *mover) isInPlace(old, now *bytecode.Function) bool {
	if old.StopLines != now.StopLines && old.StopLines != m.sameLines {
		if old.StopLines == nil || now.StopLines == nil || old.StopLines == m.otherLines {
			return false
		}
		if !slices.Equal(*old.StopLines, *now.StopLines) {
			m.otherLines = old.StopLines
			return false
		}
		m.sameLines = old.StopLines
	}
	return old.FirstLine == now.FirstLine && slices.Equal(old.Lines, now.Lines) && slices.Equal(old.Stops, now.Stops)
}

// movedMethods is for the code that class statements have yet to link.
func (m *mover) movedMethods(old *bytecode.Unit) *bytecode.Unit {
	unit := *old
	unit.Functions, unit.Methods = slices.Clone(old.Functions), slices.Clone(old.Methods)
	for i, fn := range unit.Functions {
		unit.Functions[i] = m.moved(fn)
	}
	for i, method := range unit.Methods {
		unit.Methods[i].Function = m.moved(method.Function)
	}
	m.vm.workRegardless(nameWork * (len(unit.Functions) + len(unit.Methods)))
	return &unit
}

// movedBody moves each statement on its own, since nearly any edit changes a top level.
func (m *mover) movedBody(old *bytecode.Function, ends []int32, identities []uint64) *bytecode.Function {
	isKept := func(identity uint64) bool {
		_, isKept := m.statements[identity]
		return isKept
	}
	if len(identities) == 0 || !slices.ContainsFunc(identities[:len(identities)-1], isKept) {
		return old
	}
	moved, start := *old, int32(0)
	moved.Lines, moved.Stops, moved.StopLines = slices.Clone(old.Lines), nil, m.body.StopLines
	for i, identity := range identities {
		from, at, length := old, start, ends[i]-start
		if now, isSame := m.statements[identity]; isSame {
			from, at = m.body, now
		}
		copy(moved.Lines[start:], from.Lines[at:at+length])
		first, _ := slices.BinarySearchFunc(from.Stops, at, func(stop bytecode.Stop, at int32) int { return int(stop.Index - at) })
		for ; first < len(from.Stops) && from.Stops[first].Index < at+length; first++ {
			stop := from.Stops[first]
			stop.Index += start - at
			moved.Stops = append(moved.Stops, stop)
		}
		start = ends[i]
		m.vm.workRegardless(nameWork + int(length))
	}
	if moved.Stops == nil {
		return old
	}
	return &moved
}
