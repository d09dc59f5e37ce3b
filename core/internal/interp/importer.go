package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// Importer returns the suspended task that is in the middle of importing a
// module, or nil. A body that has defined all its variables and waits in a
// loop, as a game's does, may never end, and counts as imported.
func (vm *VM) Importer(name string) *Task {
	m := vm.modules.byName[name]
	if m == nil || m.importer == nil || !m.importer.IsSuspended() {
		return nil
	}
	body, isInLoop := vm.findBody(m, m.importer.fiber)
	if body == nil || isInLoop && !body.isUnfinishedBody() && !m.importer.fiber.Fiber().IsPaused {
		m.importer = nil
	}
	return m.importer
}

// findBody returns a module's body if a fiber or its callers are importing it, and
// whether that or anything it has called is in a loop.
func (vm *VM) findBody(m *module, fiber heap.Addr) (body *Function, isInLoop bool) {
	// Transfers can make the callers a cycle, so the walk has a bound.
	for left := 64; fiber != 0 && left > 0 && body == nil; fiber, left = callerOf(fiber), left-1 {
		var callee, calleePC heap.Addr
		eachFrame(fiber.Fiber(), func(code, pc heap.Addr) bool {
			if callee != 0 && pc.Instr().Op == bytecode.Import && vm.Function(callee).unit.module == m {
				body = vm.Function(callee)
				return false
			}
			// Recursion repeats a site, which need be searched only once.
			isInLoop = isInLoop || pc != calleePC && vm.Function(code).hasLoopAround(code.InstrIndex(pc))
			callee, calleePC = code, pc
			return true
		})
	}
	return body, isInLoop
}

func (fn *Function) hasLoopAround(index int) bool {
	for i := index; i >= 0; i-- {
		if in := &fn.Code[i]; in.Op == bytecode.Loop && i+int(in.X) >= index {
			return true
		}
	}
	return false
}
