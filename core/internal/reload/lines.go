package reload

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/interp"
)

// Code can outlive a reload: a block that was stored, a frame, a suspended top level.
// If the new source has the same code, the old takes its lines, and so its breakpoints.
// Bytecode is shared with clones, so what changes is copied first.

// mover holds a reload's source by identity (compiler/identity.go).
type mover struct {
	vm        *interp.VM
	functions map[uint64]*bytecode.Function
	// body is the new top level, and statements gives where each of them starts in it.
	body       *bytecode.Function
	statements map[uint64]int32
	// These are the last StopLines that were found to equal the new ones, and not to.
	sameLines, otherLines *bytecode.LineSet
}

var _ interp.Mover = (*mover)(nil)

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
	vm.Work(interp.NameWork * len(m.functions))
	m.statements = map[uint64]int32{}
	start := int32(0)
	for i, identity := range p.edit.IdentifyStatements(unit) {
		m.statements[identity], start = start, unit.StatementEnds[i]
	}
	return m
}

// Moved returns nil for nil.
func (m *mover) Moved(old *bytecode.Function) *bytecode.Function {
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

// MovedMethods always copies.
func (m *mover) MovedMethods(old *bytecode.Unit) *bytecode.Unit {
	unit := *old
	unit.Functions, unit.Methods = slices.Clone(old.Functions), slices.Clone(old.Methods)
	for i, fn := range unit.Functions {
		unit.Functions[i] = m.Moved(fn)
	}
	for i, method := range unit.Methods {
		unit.Methods[i].Function = m.Moved(method.Function)
	}
	m.vm.WorkRegardless(interp.NameWork * (len(unit.Functions) + len(unit.Methods)))
	return &unit
}

// MovedBody moves each statement on its own, since nearly any edit changes a top level.
func (m *mover) MovedBody(old *bytecode.Function, ends []int32, identities []uint64) *bytecode.Function {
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
		m.vm.WorkRegardless(interp.NameWork + int(length))
	}
	if moved.Stops == nil {
		return old
	}
	return &moved
}
