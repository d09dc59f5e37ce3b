package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// Linking rewrites these operands:
//
//	GetCell, SetCell     X  the address of the variable's box
//	GetField, SetField   X  the field's index, counting inherited fields
//	Call                 X  the symbol;  K  what the site has seen (profile.go)
//	CallSuper            X  the symbol;  K  the superclass, as a ClassID
//	operators            X  what the site has seen
//	Closure              X  the address of the code
//	Construct            X  the ClassID
//	Loop                 K  the loop's heat
//	Loop, Return         A  the fuel that it costs
//
// Loop and Call also get an entry into generated code, in C and D (tier.go).

// Function is what the VM knows of a heap.Code outside the heap.
type Function struct {
	*bytecode.Function
	Addr heap.Addr
	// Generated belongs to the Tier.
	Generated any
	// IsFreed is true once Addr is no longer valid.
	IsFreed bool
	isBody  bool

	// unit is nil for a call handle.
	unit *linkedUnit
	// size is what is charged for its bytecode, unless the unit pays for that.
	size int32
	// inModule is its index in its module's functions.
	inModule int32
	// seen holds the profile of each site that has met more than one target.
	seen map[heap.Addr][]Target
}

// functionCost is roughly what a Function occupies.
const functionCost = 96

type functionTable struct {
	all  []*Function
	free []uint32
}

// Function returns the function whose code is at the address.
func (vm *VM) Function(code heap.Addr) *Function { return vm.functions.all[code.Code().Index] }

// Instrs returns the linked instructions.
func (fn *Function) Instrs() []bytecode.Instr { return fn.Addr.Instrs(len(fn.Code)) }

// Functions returns the table of all that are linked, which has nil for each free index. It is only to be read.
func (vm *VM) Functions() []*Function { return vm.functions.all }

// Version tells apart the sources that a module has been given.
type Version struct {
	// Serial is higher for a later one.
	Serial int
	// IsRejected is true of a reload that has failed.
	IsReload, IsRejected bool
}

// Version returns that of fn's source. A call handle must not be asked.
func (fn *Function) Version() Version {
	return Version{fn.unit.serial, fn.unit.isReload, fn.unit.isRejected}
}

// IsModuleBody reports whether fn is the top level of a unit.
func (fn *Function) IsModuleBody() bool { return fn.isBody }

// linkedUnit is a unit's tables, resolved in one VM. Once linked, most code needs
// none of them, so they last only as long as the body. See detach.go for the rest.
type linkedUnit struct {
	// Unit is nil once it has no users.
	*bytecode.Unit
	module *Module
	// isLibrary is true of the library's own code, whose classes get primitives.
	// Other code can be run in the same modules.
	isLibrary bool
	symbols   []uint32
	boxes     []heap.Addr
	// strings is a list of Strings, each null until some code uses it. Only the
	// code that may yet link a method keeps it alive.
	strings Value
	// home is the module's boxes, which all the unit's code keeps alive.
	home Value
	// serial numbers the units of a VM from 1.
	serial                           int
	isLinked, isDetached, isUntraced bool
	// statements is nil, or has an identity for each of StatementEnds.
	statements []uint64
	// movedFor is the serial of the last reload that moved the lines of its Methods.
	movedFor int
	// declared counts the Declarations that the body has run.
	declared int
	// isRejected is true of a reload that has failed.
	isReload, isRejected bool
	// size is charged to the heap for as long as there are users: functions that need the tables.
	size, users int
	// copy is set while the VM is being cloned.
	copy *linkedUnit
}

// InstrWork, NameWork and functionWork are the work of linking one of each.
const InstrWork, NameWork, functionWork = 8, 128, 256

// mayLinkOn charges for a step of linking. Little of what that allocates can be
// refused, so it also has to look out for the end of memory.
func (vm *VM) mayLinkOn(work int) bool { return vm.Work(work) && !vm.IsOverdrawn() }

// link makes a unit's variables and its body. If there is no room, it returns
// Fail and leaves the module as it was.
func (vm *VM) link(m *Module, unit *bytecode.Unit, isLibrary bool) Value {
	vm.modules.links++
	u := &linkedUnit{Unit: unit, module: m, isLibrary: isLibrary, isUntraced: unit.IsUntraced, serial: vm.modules.links}
	if !isLibrary {
		if u.size = sizeOf(unit); u.size > max(vm.Room(), compileAllowance) || !heap.GoHasRoom(u.size) {
			return heap.Fail
		}
	}
	if !vm.listStrings(u) {
		return heap.Fail
	}
	u.symbols = make([]uint32, len(unit.Signatures))
	for i, signature := range unit.Signatures {
		if !vm.mayLinkOn(NameWork) || !mayAppend(vm.symbols.signatures) {
			return heap.Fail
		}
		u.symbols[i] = vm.symbol(signature)
	}

	boxes := m.boxes
	if boxes == heap.Null {
		boxes = vm.newModuleBoxes(m.core)
	}
	oldCount := boxes.List().Count
	added, ok := vm.resolveVariables(u, boxes)
	var code heap.Addr
	if u.home = boxes; ok {
		code = vm.linkFunction(u, unit.Body, heap.Null)
	}
	if code == 0 {
		boxes.List().Count = oldCount
		return heap.Fail
	}

	if m.boxes == heap.Null {
		m.boxes, m.serial = boxes, u.serial
		vm.register(m)
	}
	u.isLinked, m.isLibrary = true, m.isLibrary || isLibrary
	for i, name := range added {
		vm.name(m, name, int(oldCount)+i)
		vm.Work(NameWork)
	}
	return vm.NewClosure(code, 0)
}

func (vm *VM) listStrings(u *linkedUnit) bool {
	u.strings = vm.NewList(0)
	for range u.Strings {
		if !vm.Retain(u.strings, heap.Null) || !vm.Work(2) {
			return false
		}
	}
	return true
}

// resolveVariables finds or adds a box for each variable, and returns the
// names of those it added.
func (vm *VM) resolveVariables(u *linkedUnit, boxes Value) (added []string, ok bool) {
	u.boxes = make([]heap.Addr, len(u.Variables))
	for i, name := range u.Variables {
		index, exists := u.module.index(name)
		if !exists {
			index, added = boxes.List().Len(), append(added, name)
			if !vm.Retain(boxes, vm.NewBox(heap.Null)) {
				return nil, false
			}
		}
		if !vm.mayLinkOn(NameWork) {
			return nil, false
		}
		u.boxes[i] = boxes.List().At(index).Addr()
	}
	return added, true
}

// What a unit spends on an instruction with its line, and on a name besides its bytes.
const perInstr, perName = bytecode.InstrSize + 4, 40

// bytecodeSize returns zero for nil.
func bytecodeSize(fn *bytecode.Function) int {
	if fn == nil {
		return 0
	}
	return len(fn.Code)*perInstr + fn.Size()
}

func sizeOf(unit *bytecode.Unit) int {
	size := 400 + bytecodeSize(unit.Body)
	for _, fn := range unit.Functions {
		size += functionCost + bytecodeSize(fn)
	}
	for _, method := range unit.Methods {
		size += functionCost + bytecodeSize(method.Function)
	}
	addNames := func(lists ...[]string) {
		for _, names := range lists {
			for _, name := range names {
				size += perName + len(name)
			}
		}
	}
	for i := range unit.Classes {
		addNames(unit.Classes[i].FieldNames, unit.Classes[i].StaticNames)
	}
	addNames(unit.Strings, unit.Signatures, unit.Variables)
	return size + len(unit.Declarations)*perName + 16*len(unit.StatementEnds)
}

// newFunction returns nil if there is no room.
func (vm *VM) newFunction(u *linkedUnit, proto *bytecode.Function) *Function {
	code := vm.NewCode(proto)
	if code == 0 {
		return nil
	}
	fn := &Function{Function: proto, Addr: code, unit: u, isBody: u != nil && proto == u.Body}
	t := &vm.functions
	index := uint32(len(t.all))
	if last := len(t.free) - 1; last >= 0 {
		index, t.free = t.free[last], t.free[:last]
		t.all[index] = fn
	} else {
		t.all = append(t.all, fn)
	}
	code.Code().Index = index
	code.Code().Heat = vm.initialHeat
	charge := functionCost
	if u != nil && fn.needsTables() {
		if u.users++; u.users == 1 {
			charge += u.size
		}
	} else if u != nil {
		// It may outlive the unit, so it takes over the charge for its own part.
		fn.size = int32(functionCost + bytecodeSize(proto))
		taken := min(int(fn.size), u.size)
		u.size, charge = u.size-taken, charge+int(fn.size)-taken
	}
	if vm.Charge(charge); u != nil {
		fn.inModule, u.module.functions = int32(len(u.module.functions)), append(u.module.functions, fn)
	}
	return fn
}

func (fn *Function) needsTables() bool { return fn.isBody || fn.unit.isDetached || fn.unit.isLibrary }

func (m *Module) remove(fn *Function) {
	last := len(m.functions) - 1
	m.functions[fn.inModule], m.functions[last].inModule = m.functions[last], fn.inModule
	m.functions[last], m.functions = nil, m.functions[:last]
}

// sweepFunctions forgets the functions whose code is about to be freed.
func (vm *VM) sweepFunctions() {
	t := &vm.functions
	for index, fn := range t.all {
		if vm.Work(16); fn == nil || fn.Addr.IsMarked() {
			continue
		}
		t.all[index], t.free, fn.IsFreed = nil, append(t.free, uint32(index)), true
		vm.Charge(-functionCost - int(fn.size) - len(fn.seen)*siteCost)
		if fn.unit != nil {
			fn.unit.module.remove(fn)
			vm.leaveUnit(fn)
		}
	}
	if vm.debugged != nil {
		vm.debugged.swept()
	}
	vm.sweepModules()
}

// leaveUnit follows the end of one of a unit's functions.
func (vm *VM) leaveUnit(fn *Function) {
	u := fn.unit
	if fn.isUnfinishedBody() {
		u.abandon()
	}
	if !fn.needsTables() {
		return
	}
	if u.users--; u.users == 0 {
		vm.Charge(-u.size)
		u.Unit, u.symbols, u.boxes, u.statements, u.size = nil, nil, nil, nil, 0
	}
}

// linkFunction links a function and those nested in it. class is the class or
// metaclass whose method it belongs to, or Null. It returns zero if there is
// no room.
func (vm *VM) linkFunction(u *linkedUnit, proto *bytecode.Function, class Value) heap.Addr {
	if len(vm.functions.free) == 0 && !mayAppend(vm.functions.all) || !mayAppend(u.module.functions) {
		return 0
	}
	if proto != u.Body && !u.isDetached && !u.isLibrary && usesTablesAsItRuns(proto) {
		if u, proto = vm.detach(u, proto); u == nil {
			return 0
		}
	}
	fn := vm.newFunction(u, proto)
	if fn == nil {
		return 0
	}
	vm.Work(functionWork)
	references := vm.NewList(0)
	fn.Addr.Code().References = references
	if vm.Retain(references, u.home); class == heap.Null {
		vm.Retain(references, class)
	} else {
		vm.Retain(references, membersOf(class).class)
	}

	code, linksMethods := fn.Instrs(), false
	for i := range code {
		in := &code[i]
		info := in.Op.Info()
		switch info.X {
		case bytecode.MethodIndex:
			linksMethods = true
		case bytecode.VariableIndex:
			in.X = int32(u.boxes[in.X])
		case bytecode.StringIndex:
			if in.Op == bytecode.LoadString && (!vm.linkString(u, in) || !vm.Retain(references, Value(in.K))) {
				return 0
			}
		case bytecode.SignatureIndex:
			in.X = int32(u.symbols[in.X])
		case bytecode.FunctionIndex:
			child := vm.linkFunction(u, u.Functions[in.X], class)
			if child == 0 || !vm.Retain(references, child.CodeValue()) {
				return 0
			}
			in.X = int32(child)
		case bytecode.LoopLength:
			in.A, in.K = uint16(min(heap.Cost(int(in.X)), 1<<15)), uint64(vm.initialHeat)
		case bytecode.JumpOffset:
			if before := &code[max(i-1, 0)]; in.Op == bytecode.JumpIfFalse && before.A == in.B {
				before.Flags |= feedsJump
			}
		case bytecode.Nothing:
			if in.Op == bytecode.Return {
				in.A = uint16(min(heap.Cost(len(code)), 1<<15))
			}
		case bytecode.FieldIndex, bytecode.StaticIndex:
			// These are linkMember's.
		case bytecode.Capacity, bytecode.CaptureIndex, bytecode.ClassIndex, bytecode.DeclarationIndex:
		}
		if info.Traits&bytecode.NeedsClass != 0 {
			// Code keeps alive only the static fields that it uses, since a reload may remove the rest.
			if vm.linkMember(in, class); info.X == bytecode.StaticIndex && !vm.Retain(references, heap.BoxID.Of(heap.Addr(in.X))) {
				return 0
			}
		}
		// This is mayLinkOn, which is too large to be inlined.
		if !vm.Work(InstrWork) || vm.IsOverdrawn() {
			return 0
		}
	}
	if linksMethods && !vm.Retain(references, u.strings) {
		return 0
	}
	if vm.debugged != nil {
		vm.debugged.linked(fn)
	}
	return fn.Addr
}

func (vm *VM) linkString(u *linkedUnit, in *bytecode.Instr) bool {
	constant := u.strings.List().At(int(in.X))
	if *constant == heap.Null {
		text := vm.NewShortString(u.Strings[in.X])
		if text == heap.Fail {
			return false
		}
		vm.SetAt(u.strings.List(), int(in.X), text)
	}
	in.Op, in.K = bytecode.LoadConst, uint64(*constant)
	return true
}

// linkMember links an instruction that depends on the enclosing class.
func (vm *VM) linkMember(in *bytecode.Instr, class Value) {
	switch m := membersOf(class); in.Op {
	case bytecode.CallSuper:
		in.K = uint64(class.Class().Superclass.Class().ID)
	case bytecode.GetField, bytecode.SetField:
		if m.slots != heap.Null {
			in.X = int32(m.slots.Bytes()[in.X])
		}
		in.X += int32(vm.inheritedFields(class))
	case bytecode.GetStatic:
		in.Op, in.X = bytecode.GetCell, int32(m.statics.List().At(1+int(in.X)).Addr())
	case bytecode.SetStatic:
		in.Op, in.X = bytecode.SetCell, int32(m.statics.List().At(1+int(in.X)).Addr())
	case bytecode.Construct:
		// A constructor is a method of the metaclass.
		in.X = int32(m.class.Class().ID)
	default:
		panic(in.Op.Unhandled())
	}
}

// Class returns the class in one of whose methods, static or not, fn is written, or Null.
func (fn *Function) Class() Value {
	if references := fn.Addr.Code().References.List(); references.Len() > 1 {
		return *references.At(1)
	}
	return heap.Null
}

// NewCaller returns a value, for Call, that invokes a method of the given
// arity. Whoever holds it must mark it.
func (vm *VM) NewCaller(signature string, arity int) Value {
	top := uint16(1 + arity)
	proto := &bytecode.Function{Arity: arity, Registers: 2*int(top) + 1}
	for i := range top {
		proto.Code = append(proto.Code, bytecode.Instr{Op: bytecode.Move, A: top + 1 + i, B: i, Top: top + 1 + i})
	}
	proto.Code = append(proto.Code,
		bytecode.Instr{Op: bytecode.Call, A: top, B: uint16(arity), Top: top, X: int32(vm.symbol(signature))},
		bytecode.Instr{Op: bytecode.Return, A: 1, B: top, Top: top + 1})
	code := vm.newFunction(nil, proto).Addr
	code.Code().References = vm.NewList(0)
	return code.CodeValue()
}
