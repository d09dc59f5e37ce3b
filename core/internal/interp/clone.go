package interp

import (
	"slices"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// A clone has a copy of the live heap (heap/copy.go) and of the tables that lead
// into it. It shares what no VM changes: compiled units, and names. Generated code
// holds addresses and is left behind, but the profiles that it was made from are not.

// IsIdle reports whether no entry is under way and no task is suspended.
func (vm *VM) IsIdle() bool { return len(vm.entries) == 0 && len(vm.tasks) == 0 }

// CopyFrom makes a VM from NewEmpty a clone of an idle one, and reports whether that
// fitted. If not, the VM can only be freed, and has no foreign objects to finalize.
// The host visits its roots, and then takes what it holds weakly.
func (vm *VM) CopyFrom(original *VM, visitRoots, takeRest func(*heap.Walk)) bool {
	w := vm.StartCopy(original.Heap)
	if w == nil {
		return false
	}
	original.visitModules(w)
	if visitRoots(w); !w.FinishCopy() || !heap.GoHasRoom(original.cloneCost()) {
		return false
	}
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

	var foreigns []Value
	for _, v := range original.foreigns {
		if v = w.CopyOf(v); v != heap.Null {
			foreigns = append(foreigns, v)
		}
	}
	vm.Charge(len(foreigns) * foreignCost)
	takeRest(w)
	if vm.Sweep(); vm.Room() < 0 {
		return false
	}
	vm.foreigns = foreigns
	return true
}

// cloneCost bounds what a clone takes of Go's heap.
func (vm *VM) cloneCost() int {
	size := len(vm.functions.all)*2*functionCost + len(vm.foreigns)*foreignCost + vm.symbols.size
	for _, m := range vm.modules.all {
		size += m.size
	}
	return size
}

// ForeignObjects returns the host's objects that have yet to be finalized.
func (vm *VM) ForeignObjects() []uint32 {
	objects := make([]uint32, len(vm.foreigns))
	for i, v := range vm.foreigns {
		objects[i] = v.Foreign().Object
	}
	return objects
}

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
		c.Function, c.isBody, c.size = fn.Function, fn.isBody, fn.size
		if c.Addr, c.unit = w.Counterpart(fn.Addr), vm.copyUnit(fn.unit, w); c.Addr != 0 {
			t.all[i], spare = c, spare[1:]
			if size += functionCost + int(c.size); c.unit != nil {
				c.unit.module.functions[fn.inModule] = c
			}
			vm.relink(c, w)
			continue
		}
		if t.free = append(t.free, uint32(i)); c.unit != nil {
			vm.leaveUnit(c)
		}
	}
	vm.Charge(size)
	for _, m := range vm.modules.all {
		count := 0
		for _, fn := range m.functions {
			if fn != nil {
				m.functions[count], fn.inModule = fn, int32(count)
				count++
			}
		}
		clear(m.functions[count:])
		m.functions = m.functions[:count]
	}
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

// relink updates the addresses that linking put in a copied function, and takes
// out what the original's tier has added. All that they lead to is in References.
func (vm *VM) relink(fn *Function, w *heap.Walk) {
	header := fn.Addr.Code()
	header.Heat, header.Start.C, header.Start.D = vm.initialHeat, 0, 0
	fn.ResetFrameSize()
	in := fn.Addr.InstrAddr(0).Instr()
	for range len(fn.Code) {
		// The targets behind these flags are not copied.
		in.Flags &^= Megamorphic | Unpredictable
		in.Op &^= bytecode.Trap
		info := in.Op.Info()
		switch info.X {
		case bytecode.VariableIndex, bytecode.StaticIndex, bytecode.FunctionIndex:
			in.X = int32(w.Counterpart(heap.Addr(in.X)))
		case bytecode.LoopLength:
			in.K = uint64(vm.initialHeat)
		case bytecode.Nothing, bytecode.JumpOffset, bytecode.Capacity, bytecode.FieldIndex, bytecode.CaptureIndex,
			bytecode.StringIndex, bytecode.SignatureIndex, bytecode.ClassIndex, bytecode.MethodIndex, bytecode.DeclarationIndex:
		}
		if info.Traits&bytecode.IsEntry != 0 {
			in.C, in.D = 0, 0
		} else if in.Op == bytecode.LoadConst && Value(in.K).IsObject() {
			in.K = uint64(w.CopyOf(Value(in.K)))
		}
		in = step(in, 1)
	}
}
