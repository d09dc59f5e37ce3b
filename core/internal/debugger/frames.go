package debugger

import (
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/notice"
)

// What a debugger sees of a paused VM. None of it runs Wren code.

// maxFramesShown bounds the frames of a pause.
const maxFramesShown = 1000

// IsPaused reports whether the debugger, which may be nil, has a paused fiber.
func (d *Debugger) IsPaused() bool { return d != nil && d.debugged.Paused() != 0 }

// IsPausedFor reports whether the VM is paused for an error. The debugger may be nil.
func (d *Debugger) IsPausedFor(err heap.Value) bool {
	return d.IsPaused() && err != heap.Null && d.debugged.Paused().Fiber().Error == err
}

// shownCalls returns a frame of the pause, if there is one, and those outside it, up to so many
// in all. Those without stops do not count towards the index.
func (d *Debugger) shownCalls(frame, most int) (calls []interp.Call) {
	if d.IsPaused() && frame >= 0 {
		d.debugged.EachPausedCall(func(c interp.Call) bool {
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
func (d *Debugger) shownCall(frame int) interp.Call {
	if calls := d.shownCalls(frame, 1); calls != nil {
		return calls[0]
	}
	return interp.Call{}
}

// Frames describes the frames of the pause, as notice.AppendFrame does. There must be one.
func (d *Debugger) Frames() (text []byte) {
	count, line := 0, d.pausedLine
	d.debugged.EachPausedCall(func(c interp.Call) bool {
		if c.Fn.Stops != nil {
			if count++; count > 1 || line == 0 {
				line = c.Fn.Lines[c.Index()]
			}
			text = notice.AppendFrame(text, c.Fn.Name, c.Fn.ClassName(), c.Fn.Module().Name(), c.Fn.FirstLine, line)
		}
		return count < maxFramesShown
	})
	return text
}

// variable is a name, and where its value or its box is.
type variable struct {
	name string
	at   *heap.Value
}

func (v variable) value() heap.Value {
	if v.at.Is(heap.BoxID) {
		return *v.at.Field(0)
	}
	return *v.at
}

// variables returns a frame's captures and locals. Of two with one name, the later is in scope.
func variablesOf(c interp.Call) (variables []variable) {
	if len(c.Fn.Captures) > 0 {
		variables = captured(c.Fn, *c.FP.Slot())
	}
	index := int32(c.Index())
	for _, local := range c.Fn.Locals {
		if local.From <= index && index < local.To {
			variables = append(variables, variable{local.Name, c.FP.Plus(int(local.Register)).Slot()})
		}
	}
	return variables
}

func captured(fn *interp.Function, closure heap.Value) (variables []variable) {
	for i, capture := range fn.Captures {
		variables = append(variables, variable{capture.Name, closure.Capture(i)})
	}
	return variables
}

// receiver returns `this`, or Null.
func receiver(variables []variable) heap.Value {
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

// HasFrame reports whether the pause has a frame with that index. The debugger may be nil.
func (d *Debugger) HasFrame(frame int) bool { return d.shownCall(frame).Fn != nil }

// Variables returns a list of names and values in turn, or Fail if there is no
// room. The first two scopes are those of a frame, and the last is of an object.
func (d *Debugger) Variables(scope Scope, frame int, object heap.Value) heap.Value {
	var variables []variable
	switch scope {
	case ErrorScope:
		variables = []variable{{"error", &d.debugged.Paused().Fiber().Error}}
	case FieldScope:
		variables = d.fieldsOf(object)
	case ModuleScope:
		names, boxes := d.shownCall(frame).Fn.Module().Variables()
		for i, name := range names {
			variables = append(variables, variable{name, &boxes[i]})
		}
	default:
		c := d.shownCall(frame)
		variables = variablesOf(c)
		if class, this := c.Fn.Class(), receiver(variables); class != heap.Null {
			if this != heap.Null && !d.vm.IsClass(this) {
				variables = append(variables, d.fieldsOf(this)...)
				// A subclass may have a field of the same name.
				for _, name := range d.vm.DeclaredFields(class) {
					variables = append(variables, variable{name, this.Field(d.vm.FieldSlot(class, name))})
				}
			}
			variables = append(variables, d.fieldsOf(class)...)
		}
	}
	list := d.vm.NewList(0)
	for _, v := range variables {
		if v.name == "" {
			continue
		}
		name := d.vm.NewString(v.name)
		if name == heap.Fail || !d.vm.Append(list.List(), name) || !d.vm.Append(list.List(), v.value()) {
			return heap.Fail
		}
	}
	return list
}

func (d *Debugger) fieldsOf(v heap.Value) (fields []variable) {
	switch {
	case v.IsFn():
		if fn := d.vm.Function(v.Closure().Code); fn.Stops != nil {
			return captured(fn, v)
		}
	case v.IsRange():
		r := v.Range()
		parts := []heap.Value{heap.Num(r.From), heap.Num(r.To), heap.Bool(r.IsInclusive)}
		return []variable{{"from", &parts[0]}, {"to", &parts[1]}, {"isInclusive", &parts[2]}}
	case d.vm.IsClass(v) && v.Class().Members != heap.Null:
		names, boxes := interp.Statics(v)
		for i, name := range names {
			fields = append(fields, variable{name, &boxes[i]})
		}
	case d.vm.Info(v.ClassID()).Kind == heap.InstanceKind:
		for i, name := range d.vm.FieldNames(v.ClassID()) {
			fields = append(fields, variable{name, v.Field(i)})
		}
	}
	return fields
}
