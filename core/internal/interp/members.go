package interp

import (
	"slices"
	"strings"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
)

// members is how a class's list of Members starts. The code of its methods follows.
// Names are kept in one string, each with a space after it, or are Null if there are none.
type members struct {
	// class is what the methods belong to, which for a draft (redefine.go) is another class.
	class Value
	// fields names the slots that the class adds to its superclass's. One that a
	// reload has retired has an empty name, or lies beyond the last.
	fields Value
	// slots is a string with the slot of each field of the ClassDecl, or Null if
	// they are in order.
	slots Value
	// statics is a list of the static fields' names and then their boxes, or Null.
	statics Value
	// home is the boxes of the module that has the class at its top level, or Null.
	home Value
	// basis is, in a draft, the fields of the class as the draft found them.
	basis Value
	// spare is how many of the last slots no code has used yet, as a number, or Null.
	spare Value
}

func membersOf(class Value) *members {
	return (*members)(class.Class().Members.List().Data.Pointer())
}

// describeClass starts the Members of a new class.
func (vm *VM) describeClass(class Value, decl *bytecode.ClassDecl) bool {
	fields, statics := vm.joinNames(decl.FieldNames), heap.Null
	if len(decl.StaticNames) > 0 {
		names := vm.joinNames(decl.StaticNames)
		if statics = vm.NewList(0); names == heap.Fail || !vm.Retain(statics, names) {
			return false
		}
	}
	for range decl.StaticNames {
		if !vm.Retain(statics, vm.NewBox(heap.Null)) || !vm.mayLinkOn(InstrWork) {
			return false
		}
	}
	if fields == heap.Fail {
		return false
	}
	for _, v := range [...]Value{class, fields, heap.Null, statics, heap.Null, heap.Null, heap.Null} {
		vm.Retain(class.Class().Members, v)
	}
	return true
}

func (vm *VM) joinNames(names []string) Value {
	if len(names) == 0 {
		return heap.Null
	}
	text := vm.Scratch[:0]
	for _, name := range names {
		text = append(append(text, name...), ' ')
	}
	vm.Work(len(text))
	return vm.NewShortString(string(text))
}

func splitNames(names Value) (split []string) {
	if names == heap.Null {
		return nil
	}
	for rest := string(names.Bytes()); rest != ""; {
		end := strings.IndexByte(rest, ' ')
		split, rest = append(split, rest[:end]), rest[end+1:]
	}
	return split
}

// inheritedFields returns the slot of a class's first own field.
func (vm *VM) inheritedFields(class Value) int {
	return int(vm.Info(class.Class().Superclass.Class().ID).Fields)
}

func (vm *VM) ownFieldCount(class Value) int {
	return int(vm.Info(class.Class().ID).Fields) - vm.inheritedFields(class)
}

// ownFields returns a name for each slot that a class adds to its superclass's.
func (vm *VM) ownFields(class Value) []string {
	names := make([]string, vm.ownFieldCount(class))
	copy(names, splitNames(membersOf(class).fields))
	return names
}

// FieldNames returns the name of each field of a class's instances, inherited ones
// first. It is empty for a field that scripts cannot name, or that a reload has removed.
func (vm *VM) FieldNames(id heap.ClassID) []string {
	names := make([]string, vm.Info(id).Fields)
	for class := vm.Info(id).Class(); len(names) > 0 && class.Class().Members != heap.Null; class = class.Class().Superclass {
		copy(names[vm.inheritedFields(class):], vm.ownFields(class))
		vm.Work(NameWork)
	}
	return names
}

// FieldSlot returns where instances keep one of a class's own fields, or -1.
func (vm *VM) FieldSlot(class Value, name string) int {
	i := slices.Index(vm.ownFields(class), name)
	if i < 0 {
		return i
	}
	return vm.inheritedFields(class) + i
}

// Statics returns the names of a class's static fields, and their boxes.
func Statics(class Value) (names []string, boxes []Value) {
	statics := membersOf(class).statics
	if statics == heap.Null {
		return nil, nil
	}
	return splitNames(*statics.List().At(0)), statics.List().Elements()[1:]
}

// DeclaredFields names a class's own fields, in the order in which its methods number them.
func (vm *VM) DeclaredFields(class Value) (names []string) {
	own, slots := vm.ownFields(class), membersOf(class).slots
	if slots == heap.Null {
		return own
	}
	for _, slot := range slots.Bytes() {
		names = append(names, own[slot])
	}
	return names
}
