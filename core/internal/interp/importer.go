package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// importDepth bounds a search of a fiber's callers for a body, since transfers can make them a cycle.
const importDepth = 64

// Importer returns the suspended task that is in the middle of importing a
// module, or nil. A body that has defined all its variables and waits in a
// loop, as a game's does, may never end, and counts as imported.
func (vm *VM) Importer(name string) *Task {
	m := vm.modules.byName[name]
	if m == nil || m.importer == nil {
		return nil
	}
	for m.importer.waker != nil {
		m.importer = m.importer.waker
	}
	var body *Function
	isInLoop := false
	if m.importer.IsSuspended() {
		body, isInLoop = vm.findBody(m, m.importer.fiber)
	} else if vm.isRunning(m.importer) {
		return nil
	}
	switch {
	case body == nil:
		// Those who have waited for the body must not take its failure for nulls.
		m.importer, m.isCutShort = nil, m.isCutShort || m.isAwaited
	case isInLoop && !body.isUnfinishedBody() && !m.importer.fiber.Fiber().IsPaused:
		m.importer = nil
	default:
		m.isAwaited = true
	}
	return m.importer
}

func (vm *VM) isRunning(task *Task) bool {
	for i := range vm.entries {
		if vm.entries[i].task == task {
			return true
		}
	}
	return false
}

// cutBodiesShort precedes the end of a saved fiber and its callers for a reason that is not the script's.
func (vm *VM) cutBodiesShort(fiber heap.Addr) {
	for left := importDepth; fiber != 0 && left > 0; fiber, left = CallerOf(fiber), left-1 {
		var last heap.Addr
		eachFrame(fiber.Fiber(), func(code, _ heap.Addr) bool {
			if code == last {
				return true
			}
			if fn := vm.Function(code); fn.unit != nil && fn.isUnfinishedBody() {
				fn.unit.module.isCutShort = true
			}
			last = code
			return true
		})
	}
}

// lacksValue reports whether a variable is null only because the body was cut short.
func (m *Module) lacksValue(name string, value Value) bool {
	return m.isCutShort && value == heap.Null && m.originOf(name).kind == 0
}

// findBody returns a module's body if a fiber or its callers are importing it or running it as a file, and
// whether that or anything it has called is in a loop.
func (vm *VM) findBody(m *Module, fiber heap.Addr) (body *Function, isInLoop bool) {
	for left := importDepth; fiber != 0 && left > 0 && body == nil; fiber, left = CallerOf(fiber), left-1 {
		var callee, calleePC heap.Addr
		eachFrame(fiber.Fiber(), func(code, pc heap.Addr) bool {
			if callee != 0 && pc.Instr().Op == bytecode.Import && vm.Function(callee).unit.module == m {
				body = vm.Function(callee)
				return false
			}
			// Recursion repeats a site, which need be searched only once.
			isInLoop = isInLoop || pc != calleePC && vm.Function(code).hasLoopAround(code.InstrIndex(pc))
			if fn := vm.Function(code); code != callee && fn.isBody && fn.unit.module == m && fn.unit.serial == m.fileSerial {
				body = fn
			}
			callee, calleePC = code, pc
			return body == nil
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
