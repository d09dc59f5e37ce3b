package interp

import "wrenwasm/core/internal/heap"

// maxCallers bounds a walk along the fibers that wait for each other.
const maxCallers = 1 << 16

// Call is a frame of a saved fiber.
type Call struct {
	Fn            *Function
	Fiber, FP, PC heap.Addr
}

// Index is that of the instruction that the frame has got to.
func (c *Call) Index() int { return max(c.Fn.Addr.InstrIndex(c.PC), 0) }

// eachCall visits, innermost first and while visit returns true, the frames of a
// saved fiber, of its callers, and of those that wait in so many entries.
func (vm *VM) eachCall(fiber heap.Addr, entries int, visit func(Call) bool) {
	for left := maxCallers; left > 0; left-- {
		for ; fiber == 0 && entries > 0; entries-- {
			fiber = vm.entries[entries-1].outerFiber
		}
		if fiber == 0 {
			return
		}
		for fp, pc := fiber.Fiber().FP, fiber.Fiber().PC; ; fp, pc = fp.CallerFrame(), fp.Link().Return {
			if !visit(Call{vm.Function(fp.Link().Code), fiber, fp, pc}) {
				return
			}
			if fp.Link().Return == 0 {
				break
			}
		}
		fiber = CallerOf(fiber)
	}
}

// ClassName is that of Class, or empty.
func (fn *Function) ClassName() string {
	if class := fn.Class(); class != heap.Null {
		return class.Class().Name.Text()
	}
	return ""
}

// EachRunningCall visits the frames of the running fiber and of all that wait for it,
// innermost first and while visit returns true.
func (vm *VM) EachRunningCall(visit func(Call) bool) {
	f := vm.Fiber.Fiber()
	f.FP, f.PC = vm.FP, vm.PC
	vm.eachCall(vm.Fiber, len(vm.entries), visit)
}

// Module returns the module that fn is written in. A call handle has none, and must not be asked.
func (fn *Function) Module() *Module { return fn.unit.module }

// IsLibrary reports whether fn is the library's own code. A call handle must not be asked.
func (fn *Function) IsLibrary() bool { return fn.unit.isLibrary }
