package interp

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/notice"
)

// What a debugger sees of a paused VM. None of it runs Wren code.

// maxFramesShown bounds the frames of a pause.
const maxFramesShown = 1000

// IsPaused reports whether the debugger has a paused fiber. The methods below need one.
func (vm *VM) IsPaused() bool { return vm.debugger != nil && vm.debugger.paused != 0 }

// IsPausedFor reports whether the VM is paused for an error.
func (vm *VM) IsPausedFor(err Value) bool {
	return vm.IsPaused() && err != heap.Null && vm.debugger.paused.Fiber().Error == err
}

// shownCalls returns a frame of the pause, if there is one, and those outside it, up to so many
// in all. Those without stops do not count towards the index.
func (vm *VM) shownCalls(frame, most int) (calls []Call) {
	if vm.IsPaused() && frame >= 0 {
		vm.eachCall(vm.debugger.paused, vm.debugger.pausedEntries, func(c Call) bool {
			if c.Fn.Stops != nil {
				frame--
			}
			if frame < 0 {
				calls = append(calls, c)
			}
			return len(calls) < most
		})
	}
	return calls
}

// shownCall returns a frame of the pause, or the zero call.
func (vm *VM) shownCall(frame int) Call {
	if calls := vm.shownCalls(frame, 1); calls != nil {
		return calls[0]
	}
	return Call{}
}

// Frames describes the frames of the pause, as appendFrame does.
func (vm *VM) Frames() (text []byte) {
	count, line := 0, vm.debugger.pausedLine
	vm.eachCall(vm.debugger.paused, vm.debugger.pausedEntries, func(c Call) bool {
		if c.Fn.Stops != nil {
			if count++; count > 1 || line == 0 {
				line = c.Fn.Lines[c.Index()]
			}
			text = notice.AppendFrame(text, c.Fn.Name, c.Fn.ClassName(), c.Fn.unit.module.name, c.Fn.FirstLine, line)
		}
		return count < maxFramesShown
	})
	return text
}

// variable is a name, and where its value or its box is.
type variable struct {
	name string
	at   *Value
}

func (v variable) value() Value {
	if v.at.Is(heap.BoxID) {
		return *v.at.Field(0)
	}
	return *v.at
}

// variables returns a frame's captures and locals. Of two with one name, the later is in scope.
func variablesOf(c Call) (variables []variable) {
	if len(c.Fn.Captures) > 0 {
		variables = c.Fn.captured(*c.FP.Slot())
	}
	index := int32(c.Index())
	for _, local := range c.Fn.Locals {
		if local.From <= index && index < local.To {
			variables = append(variables, variable{local.Name, c.FP.Plus(int(local.Register)).Slot()})
		}
	}
	return variables
}

func (fn *Function) captured(closure Value) (variables []variable) {
	for i, capture := range fn.Captures {
		variables = append(variables, variable{capture.Name, closure.Capture(i)})
	}
	return variables
}

// receiver returns `this`, or Null.
func receiver(variables []variable) Value {
	for _, v := range variables {
		if v.name == "this" {
			return v.value()
		}
	}
	return heap.Null
}

// Scope is a set of variables.
type Scope uint8

// The scopes.
const (
	// FrameScope is a frame's fields, captures and locals, and ModuleScope its module's variables.
	FrameScope Scope = iota
	ModuleScope
	// ErrorScope has the error that the VM has paused for.
	ErrorScope
	// FieldScope is an instance's fields, a class's static fields, a function's captures or a range's parts.
	FieldScope
)

// HasFrame reports whether the pause has a frame with that index.
func (vm *VM) HasFrame(frame int) bool { return vm.shownCall(frame).Fn != nil }

// Variables returns a list of names and values in turn, or Fail if there is no
// room. The first two scopes are those of a frame, and the last is of an object.
func (vm *VM) Variables(scope Scope, frame int, object Value) Value {
	var variables []variable
	switch scope {
	case ErrorScope:
		variables = []variable{{"error", &vm.debugger.paused.Fiber().Error}}
	case FieldScope:
		variables = vm.fieldsOf(object)
	case ModuleScope:
		m := vm.shownCall(frame).Fn.unit.module
		for i, name := range m.names {
			variables = append(variables, variable{name, m.box(len(m.core.names) + i).Field(0)})
		}
	default:
		c := vm.shownCall(frame)
		variables = variablesOf(c)
		if class, this := c.Fn.Class(), receiver(variables); class != heap.Null {
			if this != heap.Null && !vm.IsClass(this) {
				variables = append(variables, vm.fieldsOf(this)...)
				// A subclass may have a field of the same name.
				for _, name := range vm.declaredFields(class) {
					variables = append(variables, variable{name, this.Field(vm.FieldSlot(class, name))})
				}
			}
			variables = append(variables, vm.fieldsOf(class)...)
		}
	}
	list := vm.NewList(0)
	for _, v := range variables {
		if v.name == "" {
			continue
		}
		name := vm.NewString(v.name)
		if name == heap.Fail || !vm.Append(list.List(), name) || !vm.Append(list.List(), v.value()) {
			return heap.Fail
		}
	}
	return list
}

func (vm *VM) fieldsOf(v Value) (fields []variable) {
	switch {
	case v.IsFn():
		if fn := vm.Function(v.Closure().Code); fn.Stops != nil {
			return fn.captured(v)
		}
	case v.IsRange():
		r := v.Range()
		parts := []Value{heap.Num(r.From), heap.Num(r.To), heap.Bool(r.IsInclusive)}
		return []variable{{"from", &parts[0]}, {"to", &parts[1]}, {"isInclusive", &parts[2]}}
	case vm.IsClass(v) && v.Class().Members != heap.Null:
		names, boxes := Statics(v)
		for i, name := range names {
			fields = append(fields, variable{name, &boxes[i]})
		}
	case vm.Info(v.ClassID()).Kind == heap.InstanceKind:
		for i, name := range vm.FieldNames(v.ClassID()) {
			fields = append(fields, variable{name, v.Field(i)})
		}
	}
	return fields
}

// declaredFields names a class's own fields, in the order in which its methods number them.
func (vm *VM) declaredFields(class Value) (names []string) {
	own, slots := vm.ownFields(class), membersOf(class).slots
	if slots == heap.Null {
		return own
	}
	for _, slot := range slots.Bytes() {
		names = append(names, own[slot])
	}
	return names
}
