package interp

import (
	"strconv"
	"sync"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/compiler"
	"wrenwasm/core/internal/heap"
)

// Library is the core library and the optional modules. It is compiled once,
// and serves any number of VMs.
//
// Object and Class exist before Core runs. Core declares the other built-in
// classes with ordinary class statements, in the order in which modules list
// them. A class statement in Core or in an optional module attaches the
// primitives of that class name, and this package's own (see controls): all of
// Fiber, Fn's new(_), arity and call(...), System's clock, gc() and
// writeString_(_), and Meta's compile_(source, isExpression, reportErrors) and
// getModuleVariables_(name), which both return null when they cannot.
//
// A foreign class here is one that cannot be inherited from, and whose
// instances have one field, Field(0), for its primitives to use.
type Library struct {
	Core string
	// Modules can be imported when the host has no module of the same name.
	Modules    []*OptionalModule
	Primitives []Primitive
	// AppendNumber formats a number as Num.toString does.
	AppendNumber func(to []byte, n float64) []byte

	once     sync.Once
	core     *bytecode.Unit
	symbols  symbolTable
	bindings map[string][]binding
}

// OptionalModule is a module of the library, compiled when first imported.
type OptionalModule struct {
	Name, Source string

	once sync.Once
	unit *bytecode.Unit
}

// Primitive is a method written in Go.
//
// Run gets the receiver and the arguments, which it must not overwrite, and
// returns the result or heap.Fail. After vm.Error, Fail raises that error.
// Otherwise it means that an allocation was refused, or that vm.Work said to
// stop. A primitive that fails must have changed nothing that a script can
// see, because it may be run again: after a collection, or by the interpreter
// when generated code made the first attempt. (When told to stop, it need only
// leave its objects valid.)
//
// It stores into objects that it has not made only as heap/barrier.go says.
//
// Work that grows with the input must be charged to vm.Work as it goes.
type Primitive struct {
	Class     string
	IsStatic  bool
	Signature string
	Run       func(vm *VM, args *Args) Value
}

// Args holds a call's receiver, then its arguments. The rest is off limits.
type Args [1 + bytecode.MaxArguments]Value

// Error fails a primitive with a runtime error.
func (vm *VM) Error(message string) Value {
	err := vm.NewShortString(message)
	if err == heap.Fail {
		return err
	}
	return vm.Raise(err)
}

// Raise fails a primitive with any value but Null as the error.
func (vm *VM) Raise(err Value) Value { return vm.send(raised, err) }

// ClassName returns the name of v's class, valid until the next collection.
func (vm *VM) ClassName(v Value) string { return vm.ClassOf(v).Class().Name.Text() }

// BuiltInName names a primitive or a control, as in "List.add(_)".
func (vm *VM) BuiltInName(method heap.Method) string {
	table := vm.primitives
	switch method.Kind() {
	case heap.ForeignMethod:
		return ""
	case heap.ControlMethod:
		table = controls
	}
	return table[method.Number()].Class + "." + table[method.Number()].Signature
}

// Primitives returns the table that PrimitiveMethods index.
func (vm *VM) Primitives() []Primitive { return vm.primitives }

// Attempted passes on the result of an operation that generated code asked
// for, forgetting any error: the interpreter will meet it again.
func (vm *VM) Attempted(result Value) Value {
	if result == heap.Fail || vm.stop != running {
		vm.signal = noSignal
		return heap.Fail
	}
	return result
}

// PrimitiveCost is the fuel for calling a primitive.
const PrimitiveCost = 6

type binding struct {
	isStatic bool
	symbol   uint32
	method   heap.Method
}

func (l *Library) prepare() {
	l.once.Do(func() {
		l.symbols.reserveOperators()
		l.bindings = map[string][]binding{}
		bind := func(p *Primitive, method heap.Method) {
			symbol, _ := l.symbols.intern(p.Signature)
			l.bindings[p.Class] = append(l.bindings[p.Class], binding{p.IsStatic, symbol, method})
		}
		for i := range l.Primitives {
			bind(&l.Primitives[i], heap.PrimitiveMethod.Method(uint32(i)))
		}
		for i := range controls {
			bind(&controls[i], heap.ControlMethod.Method(uint32(i)))
		}
		for arity, parameters := 0, ""; arity <= bytecode.MaxArguments; arity, parameters = arity+1, parameters+",_" {
			signature := "call(" + parameters[min(arity, 1):] + ")"
			bind(&Primitive{Class: "Fn", Signature: signature}, heap.ClosureMethod.Method(0))
		}

		l.core = mustCompile("core", l.Core, len(primordialVariables), func(name string) bool {
			return name == "Object" || name == "Class"
		})
		for _, signature := range l.core.Signatures {
			l.symbols.intern(signature)
		}
		for _, method := range l.core.Methods {
			l.symbols.intern(method.Signature)
		}
	})
}

func (vm *VM) optionalModule(name string) *bytecode.Unit {
	for _, m := range vm.config.Library.Modules {
		if m.Name == name {
			core := vm.modules.core
			m.once.Do(func() { m.unit = mustCompile(name, m.Source, len(core.names), core.has) })
			return m.unit
		}
	}
	return nil
}

func mustCompile(name, source string, variables int, isDefined func(string) bool) *bytecode.Unit {
	unit, errors := compiler.Compile([]byte(source), compiler.Options{IsDefined: isDefined, VariableCount: variables, IsSkipped: true})
	if len(errors) > 0 {
		panic("wren: the " + name + " module does not compile: line " + strconv.Itoa(errors[0].Line) + ": " + errors[0].Message)
	}
	return unit
}
