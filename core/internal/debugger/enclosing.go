package debugger

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// A block holds only the outer variables that it uses. An expression that names
// another gets it from the frame that made the block.
//
// Nothing records which frame that was, and a frame of the enclosing function need
// not be it: there is recursion, and a block can be kept for a later call or a later
// turn of a loop. So a frame counts only if its code shows where the closure that it
// made last has gone, and the running closure is there.

// enclosing is what is known of the functions around a paused block.
type enclosing struct {
	// calls begins with the block's frame, and goes outwards.
	calls []interp.Call
	// makers has the index there of the frame that made the block, then of the
	// one that made that, for as long as they are found.
	makers []int
}

// variables returns the outer variables that source may name. Of two with one
// name the later is in scope, and one that is out of reach has no address.
func (e *enclosing) variables(source []byte) (variables []variable) {
	own := variablesOf(e.calls[0])
	add := func(v variable) {
		// `this` decides how the whole expression is compiled, so a block has it only if it uses it.
		if v.name != "this" && mentions(source, v.name) && !slices.ContainsFunc(own, v.hasNameOf) {
			variables = append(variables, v)
		}
	}
	for level, place := 0, e.calls[0].Fn.Place; place.Nest != nil; level, place = level+1, place.Nest.Place {
		var maker interp.Call
		if level < len(e.makers) {
			maker = e.calls[e.makers[level]]
		}
		for _, local := range slices.Backward(place.Nest.Locals) {
			if local.From > place.Index || place.Index >= local.To {
				continue
			}
			v := variable{name: local.Name}
			if maker.Fn != nil && int32(maker.Index()) < local.To {
				v.at = maker.FP.Plus(int(local.Register)).Slot()
			}
			add(v)
		}
		if maker.Fn != nil {
			for _, v := range captured(maker.Fn, *maker.FP.Slot()) {
				add(v)
			}
		}
	}
	slices.Reverse(variables)
	return variables
}

// mentions is bytes.Contains, whose faster searches the module does without.
func mentions(source []byte, name string) bool {
	for ; len(source) >= len(name); source = source[1:] {
		if string(source[:len(name)]) == name {
			return true
		}
	}
	return false
}

func (v variable) hasNameOf(other variable) bool { return v.name == other.name }

// findMakers fills in makers.
func (d *Debugger) findMakers(e *enclosing) {
	for block, i := 0, 1; i < len(e.calls); i++ {
		if d.hasMade(e.calls[i], e.calls[i-1], e.calls[block]) {
			block, e.makers = i, append(e.makers, i)
		}
	}
}

// hasMade reports whether a frame, which waits for callee, is known to have made the closure that block runs.
func (d *Debugger) hasMade(c, callee, block interp.Call) bool {
	place := block.Fn.Place
	if place.Nest == nil || c.Fn.Nest != place.Nest || c.Fn.Instrs()[place.Index].X != int32(block.Fn.Addr) {
		return false
	}
	register, fields, isKnown := d.followClosure(c, int(place.Index))
	if !isKnown {
		return false
	}
	v, isFiberBody := *c.FP.Plus(int(register)).Slot(), block.FP.Link().Return == 0
	if in := &c.Fn.Code[c.Index()]; isOperand(in, register) {
		parameter := register - in.Top - 1
		switch {
		case parameter == 0 && interp.CallerOf(callee.Fiber) == c.Fiber:
			// A collection clears the registers of a call to a fiber.
			v = heap.FiberID.Of(callee.Fiber)
		case parameter > 0 && callee.Fiber == c.Fiber && writes(callee.Fn, parameter):
			return false
		}
	}
	for _, field := range slices.Backward(fields) {
		if !d.isLazySequence(v) {
			return false
		}
		v = *v.Field(field)
	}
	return v == *block.FP.Slot() || isFiberBody && v == heap.FiberID.Of(block.Fiber)
}

// followClosure returns the register that has what a frame's Closure instruction last made. If
// that has been wrapped in lazy sequences, it also returns the field of each, innermost first.
func (d *Debugger) followClosure(c interp.Call, made int) (register uint16, fields []int, isKnown bool) {
	code, now := c.Fn.Code, c.Index()
	if now <= made || mayJumpPast(code, made, now) {
		return 0, nil, false
	}
	register = code[made].A
	// The search goes beyond the present instruction, to which a loop may have come back.
	for i := made + 1; i < len(code); i++ {
		switch in := &code[i]; {
		case isOperand(in, register):
			if i >= now {
				return register, fields, true
			}
			switch operand := int(register - in.Top - 1); d.vm.Signature(uint32(c.Fn.Instrs()[i].X)) {
			case "new(_)":
				if operand == 0 || len(fields) > 0 {
					return 0, nil, false
				}
			case "map(_)", "where(_)", "skip(_)", "take(_)":
				fields = append(fields, operand)
			default:
				return 0, nil, false
			}
			register = in.A
		case register >= in.Top:
			return register, fields, i > now
		case in.A == register:
			return 0, nil, false
		}
	}
	return register, fields, true
}

// mayJumpPast reports whether control can get to now without having just run the instruction at index.
func mayJumpPast(code []bytecode.Instr, index, now int) bool {
	for i := range index {
		if target := i + int(code[i].X); code[i].Op.Info().X == bytecode.JumpOffset && index < target && target <= now {
			return true
		}
	}
	return false
}

func isOperand(in *bytecode.Instr, register uint16) bool {
	return in.Op.IsCall() && in.Reads(int(register))
}

func writes(fn *interp.Function, register uint16) bool {
	return slices.ContainsFunc(fn.Code, func(in bytecode.Instr) bool { return in.A == register })
}

// isLazySequence reports whether a value's two fields are the receiver and the argument of the call that made it.
func (d *Debugger) isLazySequence(v heap.Value) bool {
	switch d.vm.ClassName(v) {
	case "MapSequence", "WhereSequence", "SkipSequence", "TakeSequence":
		return len(d.fieldsOf(v)) == 2
	}
	return false
}
