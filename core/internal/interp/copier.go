package interp

import (
	"slices"

	"wrenwasm/core/internal/heap"
)

// Copier copies the tables that lead into a heap, from an idle VM to one from NewEmpty.
// Its methods are called in the order in which they stand. See package clone.
type Copier struct{ To, From *VM }

// VisitRoots visits those that the original has whether or not it is in use.
func (c Copier) VisitRoots(w *heap.Walk) { c.From.visitModules(w) }

// Cost bounds what the copy takes of Go's heap.
func (c Copier) Cost() int {
	from := c.From
	size := len(from.functions.all)*2*functionCost + len(from.foreigns)*foreignCost + from.symbols.size
	for _, m := range from.modules.all {
		size += m.size
	}
	return size
}

// CopyTables follows the walk, and leaves out what that did not find live. The code of
// the functions is still as the original had it.
func (c Copier) CopyTables(w *heap.Walk) {
	vm, original := c.To, c.From
	vm.symbols = original.symbols.fork()
	vm.Charge(vm.symbols.size)
	for i, class := range original.bufferClasses {
		vm.bufferClasses[i] = w.CopyOf(class)
	}
	vm.OverridesEquality = original.OverridesEquality
	for _, id := range original.retired.classes {
		if vm.Info(id).Object != 0 {
			vm.retired.classes = append(vm.retired.classes, id)
		}
	}
	vm.copyModules(&original.modules, w)
	vm.copyFunctions(&original.functions, w)
	original.forgetCopies()
}

// CopyForeigns charges for the live foreign objects, and returns them for AdoptForeigns.
func (c Copier) CopyForeigns(w *heap.Walk) (foreigns []Value) {
	for _, v := range c.From.foreigns {
		if v = w.CopyOf(v); v != heap.Null {
			foreigns = append(foreigns, v)
		}
	}
	c.To.Charge(len(foreigns) * foreignCost)
	return foreigns
}

// AdoptForeigns has the copy finalize them in time.
func (c Copier) AdoptForeigns(foreigns []Value) { c.To.foreigns = foreigns }

func (vm *VM) copyModules(from *moduleTable, w *heap.Walk) {
	t := &vm.modules
	t.links, t.isCoreLoaded = from.links, true
	for _, m := range from.all {
		m.sharesNames = true
		c := *m
		c.core, c.origins, c.boxes, c.importer, c.functions = t.core, slices.Clone(m.origins), w.CopyOf(m.boxes), nil, make([]*Function, len(m.functions))
		if m.copy = &c; c.boxes != heap.Null {
			t.add(&c)
			vm.Charge(c.size)
		}
	}
}

// copyFunctions keeps each function's index, which its code and the profiles have.
func (vm *VM) copyFunctions(from *functionTable, w *heap.Walk) {
	t := &vm.functions
	t.all = make([]*Function, len(from.all))
	var spare []Function
	size := 0
	for i, fn := range from.all {
		if fn == nil {
			t.free = append(t.free, uint32(i))
			continue
		}
		if len(spare) == 0 {
			const batchSize = 128
			spare = make([]Function, batchSize)
		}
		c := &spare[0]
		c.Function, c.isBody, c.size, c.inModule = fn.Function, fn.isBody, fn.size, fn.inModule
		if c.Addr, c.unit = w.Counterpart(fn.Addr), vm.copyUnit(fn.unit, w); c.Addr != 0 {
			t.all[i], spare = c, spare[1:]
			if size += functionCost + int(c.size); c.unit != nil {
				c.unit.module.functions[fn.inModule] = c
			}
			continue
		}
		if t.free = append(t.free, uint32(i)); c.unit != nil {
			vm.leaveUnit(c)
		}
	}
	vm.Charge(size)
	for _, m := range vm.modules.all {
		m.closeGaps()
	}
}

// closeGaps takes out of a copied module's functions those that were not live.
func (m *Module) closeGaps() {
	count := 0
	for i, fn := range m.functions {
		if fn == nil {
			continue
		}
		if i != count {
			m.functions[count], fn.inModule = fn, int32(count)
		}
		count++
	}
	clear(m.functions[count:])
	m.functions = m.functions[:count]
}

func (vm *VM) copyUnit(u *linkedUnit, w *heap.Walk) *linkedUnit {
	if u == nil {
		return nil
	}
	if u.copy == nil {
		c := *u
		c.module, c.home, c.strings, c.boxes = u.module.copy, w.CopyOf(u.home), w.CopyOf(u.strings), slices.Clone(u.boxes)
		for i, box := range c.boxes {
			c.boxes[i] = w.Counterpart(box)
		}
		u.copy = &c
		vm.Charge(c.size)
	}
	return u.copy
}

func (vm *VM) forgetCopies() {
	for _, m := range vm.modules.all {
		m.copy = nil
	}
	for _, fn := range vm.functions.all {
		if fn != nil && fn.unit != nil && fn.unit.copy != nil {
			fn.unit.copy = nil
		}
	}
}
