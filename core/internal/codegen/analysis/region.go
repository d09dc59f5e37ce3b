package analysis

import "wrenwasm/core/internal/bytecode"

// No region goes beyond these.
const (
	MaxRegisters = 320
	// MaxLoopNest bounds the emitter's own recursion, which uses the engine's stack.
	MaxLoopNest = 16
)

// RegionEnd returns where a region ends that starts at first, and has at most
// span instructions. Nothing within it is beyond a bound.
func RegionEnd(code []bytecode.Instr, first, span int) int {
	end := min(len(code), first+span)
	var loopEnds [MaxLoopNest]int
	nest, header, body := 0, 0, 0
	for i := first; i < end; i++ {
		for nest > 0 && loopEnds[nest-1] < i {
			nest--
		}
		switch in := &code[i]; {
		case in.LiveTop() >= MaxRegisters || in.Op == bytecode.Loop && nest == MaxLoopNest:
			end = i
		case in.Op == bytecode.Loop:
			loopEnds[nest] = i + int(in.X)
			nest++
		case in.Op == bytecode.ForNext:
			header, body = i-1, i+int(in.C)
		}
	}
	if body > 0 && body >= end {
		// The header of a for loop is of no use without the start of its body.
		return header
	}
	return end
}

// HasLoop reports whether there is a loop in the code.
func HasLoop(code []bytecode.Instr) bool {
	for i := range code {
		if code[i].Op == bytecode.Loop {
			return true
		}
	}
	return false
}

// OutermostLoops returns the index of each Loop that is in no other. It is never nil.
func OutermostLoops(code []bytecode.Instr) []int {
	loops := make([]int, 0, 1)
	for i := 0; i < len(code); i++ {
		if code[i].Op == bytecode.Loop {
			loops = append(loops, i)
			i += int(code[i].X)
		}
	}
	return loops
}
