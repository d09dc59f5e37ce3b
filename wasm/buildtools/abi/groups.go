package abi

import (
	"go/constant"
	"go/token"
	"go/types"
	"math"
)

// groups says which of Go's declarations a host must know. A new constant in a
// block, or a new field of a struct, needs no change here.
func (s *source) groups() []Group {
	word := sizes.Sizeof(types.Typ[types.Uintptr])
	return []Group{
		{"Status", "How a run ended or, for a task, why it stopped for now.", s.block("core.Success", "")},
		{"Kind", "What a slot holds.", s.block("core.TypeBool", "Type")},
		{"Report", "The `kind` of the import `report`.", s.block("core.CompileReport", "Report")},
		{"Notice", "The kinds of report after those, which are for the debugger and the profiler.",
			plus(s.value("core.firstToolReport"), s.block("notice.Trapped", ""))},
		{"Misuse", "The `kind` of the import `misuse`.", s.block("core.WrongState", "")},
		{"Answer", "What `resolve_module` and `load_module` return.", s.block("wasm.answerGiven", "answer")},
		{"Jit", "The `jit` of `vm_new`.", s.block("core.JITOn", "JIT")},
		{"Checking", "The `level` of `check_code`.", s.block("core.QuietCode", "Code")},
		{"ElementType", "The `elementType` of `set_slot_new_buffer`.", s.block("core.Int8Elements", "Elements")},
		{"Step", "The `step` of `debug_step`.", s.block("debugger.StepIn", "Step")},
		{"PauseOn", "The `errors` of `debug`.", s.block("debugger.AllErrors", "")},
		{"Scope", "The `scope` of `debug_variables`.", s.block("debugger.FrameScope", "Scope")},
		{"Special", "Arguments that stand for something other than a slot, a task, a flag, a binding, a time or a policy.", []Member{
			{"NO_SLOT", s.value("core.NoSlot")},
			{"NO_TASK", s.value("wasm.noTask")},
			{"AS_FILE", s.value("wasm.asFile")},
			{"NO_BINDING", s.value("core.noBinding")},
			{"LAST_RUN", s.value("core.lastRun")},
			{"DETACH", s.value("core.detach")},
		}},
		{"Size", "Defaults and bounds.", []Member{
			{"DEFAULT_MEMORY_LIMIT", s.value("core.DefaultMemoryLimit")},
			{"STANDING_BUFFER", s.value("wasm.standingBufferSize")},
			{"MAX_ARITY", s.value("bytecode.MaxArguments")},
			{"MIN_CYCLE_HEAP", s.value("heap.minCycleHeap")},
			{"HANDLE_INDEXES", s.value("core.maxHandles")},
			{"REFERENCE_COST", s.value("core.referenceCost")},
		}},
		{"LimitMessage", "What a run that a limit ends is reported with.", []Member{
			{"TIME", s.value("interp.timeLimitExceeded")},
			{"INTERRUPT", s.value("interp.interruptedByHost")},
			{"MEMORY", s.value("heap.outOfMemory")},
			{"DEPTH", s.value("interp.stackOverflow")},
			{"ENTRIES", s.value("interp.tooManyNestedCalls")},
		}},

		{"Reply", "Byte offsets in the reply.", s.offsets("wasm.replyWords")},
		{"WindowField", "Byte offsets of the addresses that `slot_window` returns.", s.offsets("wasm.window")},
		{"Slice", "Byte offsets in a Go slice, after the address of its elements.", []Member{
			{"LENGTH", constant.MakeInt64(word)},
			{"CAPACITY", constant.MakeInt64(2 * word)},
		}},
		{"HandleEntry", "Byte offsets in the entry of a handle.", s.offsets("core.handleEntry")},
		{"Foreign", "Byte offsets in a foreign instance.", s.offsets("heap.Foreign")},
		{"UpperWord", "The upper half of a value that is no number and no object.", s.halves(32)},
		{"LowerWord", "The lower half of the same.", s.halves(0)},
	}
}

func plus(first constant.Value, members []Member) []Member {
	for i := range members {
		members[i].Value = constant.BinaryOp(first, token.ADD, members[i].Value)
	}
	return members
}

func (s *source) halves(shift uint) (members []Member) {
	for _, name := range []string{"Null", "False", "True"} {
		shifted := constant.Shift(s.value("heap."+name), token.SHR, shift)
		members = append(members, Member{upperSnake(name), constant.BinaryOp(shifted, token.AND, constant.MakeInt64(math.MaxUint32))})
	}
	return members
}
