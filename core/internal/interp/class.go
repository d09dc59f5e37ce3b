package interp

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

var primordialVariables = [...]string{"Object", "Class", "Object metaclass"}

var builtInClasses = [...]string{
	heap.NullID: "Null", heap.BoolID: "Bool", heap.NumID: "Num", heap.StringID: "String", heap.ListID: "List",
	heap.MapID: "Map", heap.RangeID: "Range", heap.FnID: "Fn", heap.FiberID: "Fiber",
}

// libraryAllocator marks the foreign classes of the library.
const libraryAllocator = ^uint32(0)

// loadCore makes Object and Class, which no class statement can, and runs the
// core module.
func (vm *VM) loadCore() bool {
	core := &Module{boxes: vm.NewList(0)}
	vm.register(core)

	objectMeta := vm.NewClassID(heap.ClassKind)
	vm.Info(heap.ObjectID).ByIdentity = true
	superclass := heap.Null
	for i, id := range [...]heap.ClassID{heap.ObjectID, heap.ClassClassID, objectMeta} {
		name, meta := primordialVariables[i], heap.ClassClassID
		if id == heap.ObjectID {
			meta = objectMeta
		}
		class := vm.NewClass(id, meta, vm.NewShortString(name), superclass, heap.Null)
		if !vm.bindPrimitives(name, id, false) {
			return false
		}
		vm.Retain(core.boxes, vm.NewBox(class))
		vm.name(core, name, i)
		superclass = class
	}
	if !vm.bindPrimitives("Object", objectMeta, true) {
		return false
	}

	if !vm.begin(nil) {
		return false
	}
	_, status := vm.runBody(vm.loadLibrary(core, vm.config.Library.core))
	for _, id := range [...]heap.ClassID{heap.NumID, heap.StringID, heap.RangeID} {
		vm.Info(id).ByIdentity = false
	}
	vm.modules.isCoreLoaded = true
	return status == Success
}

func (vm *VM) bindPrimitives(className string, id heap.ClassID, isStatic bool) bool {
	for _, b := range vm.config.Library.bindings[className] {
		if b.isStatic == isStatic && !vm.Bind(id, b.symbol, b.method) {
			return false
		}
	}
	return true
}

// defineClass runs Class.
func (vm *VM) defineClass(u *linkedUnit, decl *bytecode.ClassDecl, superclass Value) Value {
	if class := vm.classToRedefine(u, decl, superclass); class != heap.Null {
		return vm.draftClass(u, decl, class)
	}
	if problem := vm.inheritanceProblem(decl, superclass); problem != "" {
		return vm.Error(problem)
	}
	var allocator uint32
	switch {
	case decl.IsForeign && u.isLibrary:
		allocator = libraryAllocator
	case decl.IsForeign:
		vm.hold(true)
		allocator = vm.config.Host.BindForeignClass(u.module.name, decl.Name)
		if !vm.release() {
			return heap.Fail
		}
	}
	class := vm.withRoom(func() Value { return vm.newClass(u, decl, superclass, allocator) })
	if class != heap.Fail && decl.Variable > 0 {
		vm.SetField(heap.BoxID.Of(u.boxes[decl.Variable-1]), 0, class)
	}
	return class
}

func (vm *VM) inheritanceProblem(decl *bytecode.ClassDecl, superclass Value) string {
	if !vm.IsClass(superclass) {
		return "Class '" + decl.Name + "' cannot inherit from a non-class object."
	}
	parent := superclass.Class()
	info := vm.Info(parent.ID)
	switch {
	case info.Kind == heap.ForeignKind || parent.Allocator == libraryAllocator:
		return "Class '" + decl.Name + "' cannot inherit from foreign class '" + parent.Name.Text() + "'."
	case info.Kind != heap.InstanceKind:
		return "Class '" + decl.Name + "' cannot inherit from built-in class '" + parent.Name.Text() + "'."
	case decl.IsForeign && info.Fields > 0:
		return "Foreign class '" + decl.Name + "' may not inherit from a class with fields."
	case int(info.Fields)+len(decl.FieldNames) > bytecode.MaxFields:
		return "Class '" + decl.Name + "' may not have more than 255 fields, including inherited ones."
	}
	return ""
}

func (vm *VM) newClass(u *linkedUnit, decl *bytecode.ClassDecl, superclass Value, allocator uint32) Value {
	id, ok := vm.instanceID(u, decl)
	meta := vm.NewClassID(heap.ClassKind)
	if !ok || meta == heap.NullID {
		return heap.Fail
	}
	members := vm.NewList(0)
	vm.NewClass(meta, heap.ClassClassID, vm.NewShortString(decl.Name+" metaclass"),
		vm.Info(heap.ClassClassID).Class(), members)
	class := vm.NewClass(id, meta, vm.NewShortString(decl.Name), superclass, members)
	class.Class().Allocator = allocator
	vm.Info(id).Fields += uint8(len(decl.FieldNames))
	if allocator == libraryAllocator {
		vm.Info(id).Fields = 1
	}
	if !vm.describeClass(class, decl) {
		return heap.Fail
	}
	if u.isLibrary && !(vm.bindPrimitives(decl.Name, id, false) && vm.bindPrimitives(decl.Name, meta, true)) {
		return heap.Fail
	}
	return class
}

func (vm *VM) instanceID(u *linkedUnit, decl *bytecode.ClassDecl) (heap.ClassID, bool) {
	if u.module.core == nil {
		for id, name := range builtInClasses {
			if name == decl.Name {
				return heap.ClassID(id), true
			}
		}
	}
	kind := heap.InstanceKind
	if decl.IsForeign && !u.isLibrary {
		kind = heap.ForeignKind
	}
	id := vm.NewClassID(kind)
	return id, id != heap.NullID
}

// defineMethod runs Method.
func (vm *VM) defineMethod(u *linkedUnit, decl *bytecode.MethodDecl, class Value) Value {
	owner := class
	if decl.IsStatic {
		owner = vm.ClassOf(class)
	}
	if !mayAppend(vm.symbols.signatures) {
		return heap.Fail
	}
	id, symbol := owner.Class().ID, vm.symbol(decl.Signature)
	var method heap.Method
	if decl.Function == nil {
		method = vm.boundBefore(class, decl.IsStatic, symbol)
	}
	if decl.Function == nil && method == 0 {
		name := string(class.Class().Name.Bytes())
		vm.hold(true)
		number := vm.config.Host.BindForeignMethod(u.module.name, name, decl.IsStatic, decl.Signature)
		if !vm.release() {
			return heap.Fail
		}
		if number == 0 {
			return vm.Error("Could not find foreign method '" + decl.Signature + "' for class " +
				owner.Class().Name.Text() + " in module '" + u.module.name + "'.")
		}
		method = heap.ForeignMethod.Method(number)
	}

	vm.changeClass(id)
	if op := bytecode.Op(min(symbol, 255)); op == bytecode.Equal || op == bytecode.NotEqual || op == bytecode.Not || decl.Signature == "is(_)" {
		vm.overrideEquality(id)
	}
	return vm.withRoom(func() Value {
		if decl.Function != nil {
			code := vm.linkFunction(u, decl.Function, owner)
			if code == 0 || !vm.Retain(class.Class().Members, code.CodeValue()) {
				return heap.Fail
			}
			method = heap.Method(code)
		}
		if !vm.Bind(id, symbol, method) {
			return heap.Fail
		}
		return class
	})
}

func (vm *VM) overrideEquality(id heap.ClassID) {
	vm.Info(id).ByIdentity = false
	if !vm.OverridesEquality && vm.tier != nil {
		vm.tier.Discard()
	}
	vm.OverridesEquality = true
}

// ConstructForeign runs the Construct at PC for a foreign class.
func (vm *VM) ConstructForeign() Value {
	id, count := heap.ClassID(vm.PC.Instr().X), int(vm.PC.Instr().Top)
	class := vm.Info(id).Class().Class()
	if class.Allocator == 0 {
		return vm.Error("Could not find an allocator for foreign class " + class.Name.Text() + ".")
	}
	instance := vm.CallForeign(class.Allocator, vm.FP, count, false)
	if instance != heap.Fail && !instance.Is(id) {
		name := class.Name.Text()
		return vm.Error("The allocator of foreign class " + name + " must put a new " + name + " in slot 0.")
	}
	return instance
}
