//go:build wasip1

package main

import (
	"strconv"
	"strings"

	"wrenwasm/core"
)

// lastFields keeps a reply alive until the next one.
var lastFields []byte

// replyWithFields returns texts, each followed by a NUL byte.
func replyWithFields(fields []string) pointer {
	lastFields = nil
	for _, field := range fields {
		if end := strings.IndexByte(field, 0); end >= 0 {
			field = field[:end]
		}
		lastFields = append(append(lastFields, field...), 0)
	}
	expectGarbage(4 * len(lastFields))
	return replyWith(lastFields)
}

//go:wasmexport task_trace
func taskTrace(vm, task uint32) pointer {
	m := machineOf(vm)
	var fields []string
	for _, frame := range checked(m.Trace(m.tasks[task])) {
		fields = append(fields, frame.Module, strconv.Itoa(frame.Line), frame.Message)
	}
	return replyWithFields(fields)
}

//go:wasmexport get_class_methods
func getClassMethods(vm uint32, slot int32) pointer {
	return replyWithFields(checked(machineOf(vm).ClassMethods(int(slot))))
}

//go:wasmexport is_trying
func isTrying(vm uint32) bool { return checked(machineOf(vm).IsTrying()) }

//go:wasmexport allow_redefinition
func allowRedefinition(vm, address, length uint32) {
	if name, isValid := borrow(address, int(length)); isValid {
		ok(machineOf(vm).AllowRedefinition(string(name)))
	}
}

//go:wasmexport write_past_nul
func writePastNul(vm uint32) { ok(machineOf(vm).WritePastNul()) }

//go:wasmexport limit_stacks
func limitStacks(vm, bytes uint32) { ok(core.Plumbing(machineOf(vm).VM).LimitStacks(int(bytes))) }
