package support

import (
	"math"
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
)

// symbols gives the assembler the layouts that heap and bytecode define, and
// the constants that generated code shares with Go.
func symbols() map[string]int {
	var (
		state   heap.State
		run     heap.Run
		info    heap.ClassInfo
		fiber   heap.Fiber
		code    heap.Code
		in      bytecode.Instr
		text    heap.String
		list    heap.List
		table   heap.Map
		numbers heap.Range
	)
	const (
		minTableSize = heap.MinMapCapacity * int(heap.EntrySize)
		codeStart    = unsafe.Offsetof(code.Start)
		callback     = unsafe.Offsetof(state.Callback)
		slots        = unsafe.Offsetof(interp.VM{}.Slots)
	)
	entries := [...]struct {
		name  string
		value uintptr
	}{
		{"state.fuel", unsafe.Offsetof(state.Fuel)},
		{"state.depth", unsafe.Offsetof(state.Depth)},
		{"state.maxDepth", unsafe.Offsetof(state.MaxDepth)},
		{"state.fiber", unsafe.Offsetof(state.Fiber)},
		{"state.stackEnd", unsafe.Offsetof(state.StackEnd)},
		{"state.fp", unsafe.Offsetof(state.FP)},
		{"state.pc", unsafe.Offsetof(state.PC)},
		{"state.exit", unsafe.Offsetof(state.Exit)},
		{"state.classes", unsafe.Offsetof(state.Classes)},
		{"state.result", unsafe.Offsetof(state.Result)},
		{"state.arguments", unsafe.Offsetof(state.Arguments)},
		{"state.runs", unsafe.Offsetof(state.Runs)},
		{"state.characters", uintptr(heap.CharactersOffset)},

		{"state.isMarking", unsafe.Offsetof(state.IsMarking)},
		{"state.barred", unsafe.Offsetof(state.Barred)},
		{"page.mask", heap.PageMask},
		{"page.markMask", heap.MarkMask},
		{"block.marks", heap.MarksOffset},
		{"objectSpan", uintptr(heap.Absent - heap.FirstTagged)},
		{"value.list", uintptr(heap.ListID.Of(0))},
		{"value.fiber", uintptr(heap.FiberID.Of(0))},
		{"go.wrote", uintptr(GoWrote)},
		{"go.touch", uintptr(GoTouch)},
		{"run.size", unsafe.Sizeof(run)},
		{"run.next", unsafe.Offsetof(run.Next)},
		{"run.end", unsafe.Offsetof(run.End)},
		{"run.more", unsafe.Offsetof(run.More)},
		{"runLink.end", unsafe.Offsetof(heap.RunLink{}.End)},
		{"runLink.more", unsafe.Offsetof(heap.RunLink{}.More)},

		{"info.size", heap.ClassInfoSize},
		{"info.object", unsafe.Offsetof(info.Object)},
		{"info.kind", unsafe.Offsetof(info.Kind)},
		{"info.byIdentity", unsafe.Offsetof(info.ByIdentity)},
		{"kind.class", uintptr(heap.ClassKind)},
		{"class.name", unsafe.Offsetof(heap.Class{}.Name)},
		{"class.attributes", unsafe.Offsetof(heap.Class{}.Attributes)},
		{"class.superclass", unsafe.Offsetof(heap.Class{}.Superclass)},

		{"state.methodCache", unsafe.Offsetof(state.MethodCache)},
		{"state.methodCacheMask", unsafe.Offsetof(state.MethodCacheMask)},
		{"cached.size", heap.CachedMethodSize},
		{"cached.spread", heap.ClassSpread},
		{"cached.class", unsafe.Offsetof(heap.CachedMethod{}.Class)},
		{"cached.symbol", unsafe.Offsetof(heap.CachedMethod{}.Symbol)},
		{"cached.method", unsafe.Offsetof(heap.CachedMethod{}.Method)},
		{"go.lookUp", uintptr(GoLookUp)},
		{"method.kindMask", 1<<heap.MethodKindBits - 1},
		{"method.kindBits", heap.MethodKindBits},
		{"method.primitive", uintptr(heap.PrimitiveMethod)},
		{"method.closure", uintptr(heap.ClosureMethod)},

		{"fiber.size", unsafe.Sizeof(fiber)},
		{"fiber.error", unsafe.Offsetof(fiber.Error)},
		{"fiber.isShared", unsafe.Offsetof(fiber.IsShared)},
		{"code.frameSize", unsafe.Offsetof(code.FrameSize)},
		{"fiber.stack", unsafe.Offsetof(fiber.Stack)},
		{"fiber.stackEnd", unsafe.Offsetof(fiber.StackEnd)},
		{"fiber.fp", unsafe.Offsetof(fiber.FP)},
		{"fiber.pc", unsafe.Offsetof(fiber.PC)},
		{"fiber.caller", unsafe.Offsetof(fiber.Caller)},
		{"fiber.below", unsafe.Offsetof(fiber.Below)},
		{"fiber.frames", unsafe.Offsetof(fiber.Frames)},
		{"fiber.mode", unsafe.Offsetof(fiber.Mode)},
		{"fiber.isHeld", unsafe.Offsetof(fiber.IsHeld)},
		{"fiber.isPaused", unsafe.Offsetof(fiber.IsPaused)},
		{"mode.called", uintptr(heap.CalledFiber)},
		{"mode.tried", uintptr(heap.TriedFiber)},
		{"mode.root", uintptr(heap.RootFiber)},
		{"link.return", unsafe.Offsetof(heap.Link{}.Return)},
		{"link.code", unsafe.Offsetof(heap.Link{}.Code)},

		{"code.arity", unsafe.Offsetof(code.Arity)},
		{"code.start", codeStart},
		{"code.slot", codeStart + unsafe.Offsetof(in.D)},
		{"instr.op", unsafe.Offsetof(in.Op)},
		{"instr.a", unsafe.Offsetof(in.A)},
		{"instr.entry", unsafe.Offsetof(in.C)},
		{"instr.slot", unsafe.Offsetof(in.D)},
		{"instr.top", unsafe.Offsetof(in.Top)},
		{"op.call", uintptr(bytecode.Call)},

		{"closure.code", unsafe.Offsetof(heap.Closure{}.Code)},
		{"closure.count", unsafe.Offsetof(heap.Closure{}.Count)},
		{"string.length", unsafe.Offsetof(text.Length)},
		{"string.hash", unsafe.Offsetof(text.Hash)},
		{"string.data", unsafe.Offsetof(text.Data)},
		{"string.size", uintptr(heap.StringHeaderSize)},
		{"string.minShared", heap.MinShared},
		{"character.size", heap.CharacterSize},
		{"long.size", uintptr(heap.LongStringSize)},
		{"long.holder", unsafe.Offsetof(heap.LongString{}.Holder)},
		{"long.spare", unsafe.Offsetof(heap.LongString{}.Spare)},
		{"long.known", unsafe.Offsetof(heap.LongString{}.Known)},
		{"list.front", unsafe.Offsetof(list.Front)},
		{"list.maxUnshrunk", heap.MaxUnshrunk},
		{"list.size", uintptr(heap.ListSize)},
		{"table.minSize", uintptr(minTableSize)},
		{"state.tableRun", unsafe.Offsetof(state.Runs) + uintptr(heap.SizeClass(minTableSize))*unsafe.Sizeof(run)},
		{"map.minCapacity", heap.MinMapCapacity},
		{"list.count", unsafe.Offsetof(list.Count)},
		{"list.capacity", unsafe.Offsetof(list.Capacity)},
		{"list.data", unsafe.Offsetof(list.Data)},
		{"map.count", unsafe.Offsetof(table.Count)},
		{"map.capacity", unsafe.Offsetof(table.Capacity)},
		{"map.entries", unsafe.Offsetof(table.Entries)},
		{"map.removals", unsafe.Offsetof(table.Removals)},
		{"entry.size", uintptr(heap.EntrySize)},
		{"entry.key", unsafe.Offsetof(heap.Entry{}.Key)},
		{"entry.value", unsafe.Offsetof(heap.Entry{}.Value)},
		{"elements.count", unsafe.Offsetof(heap.Elements{}.Count)},
		{"elements.first", uintptr(heap.ElementsOffset)},
		{"range.from", unsafe.Offsetof(numbers.From)},
		{"range.to", unsafe.Offsetof(numbers.To)},
		{"range.isInclusive", unsafe.Offsetof(numbers.IsInclusive)},
		{"fnv.offset", heap.FNVOffset},
		{"fnv.prime", heap.FNVPrime},

		{"null", uintptr(heap.Null)},
		{"false", uintptr(heap.False)},
		{"true", uintptr(heap.True)},
		{"fail", uintptr(heap.Fail)},
		{"absent", uintptr(heap.Absent)},
		{"tombstone", uintptr(heap.Tombstone)},
		{"firstTagged", uintptr(heap.FirstTagged)},
		{"id.num", uintptr(heap.NumID)},
		{"tag.string", uintptr(heap.StringID.Tag())},
		{"tag.range", uintptr(heap.RangeID.Tag())},
		{"tag.fn", uintptr(heap.FnID.Tag())},
		{"lowBits", 0x01010101_01010101},
		{"highBits", 0x80808080_80808080},
		{"value.string", uintptr(heap.StringID.Of(0))},

		// Adding 2^52 to a whole number below it leaves that number in the low bits.
		{"two52", uintptr(math.Float64bits(1 << 52))},
		{"two26", uintptr(math.Float64bits(1 << 26))},
		{"twoToMinus53", uintptr(math.Float64bits(0x1p-53))},
		{"infinity", uintptr(math.Float64bits(math.Inf(1)))},
		{"two62", uintptr(math.Float64bits(1 << 62))},
		{"one", uintptr(math.Float64bits(1))},
		{"minusOne", uintptr(math.Float64bits(-1))},

		{"exit.switched", ExitSwitched},
		{"exit.toEntry", ExitToEntry},
		{"exit.before", ExitBefore},
		{"exit.failed", ExitFailed},
		{"exit.finished", ExitFinished},
		{"exit.cramped", ExitCramped},
		{"go.refill", uintptr(GoRefill)},
		{"go.reserve", uintptr(GoReserve)},
		{"go.equal", uintptr(GoEqual)},
		{"control.call", uintptr(heap.ControlMethod.Method(interp.FiberCall))},
		{"control.callValue", uintptr(heap.ControlMethod.Method(interp.FiberCallValue))},
		{"control.try", uintptr(heap.ControlMethod.Method(interp.FiberTry))},
		{"control.tryValue", uintptr(heap.ControlMethod.Method(interp.FiberTryValue))},
		{"control.yield", uintptr(heap.ControlMethod.Method(interp.FiberYield))},
		{"control.yieldValue", uintptr(heap.ControlMethod.Method(interp.FiberYieldValue))},
		{"control.transfer", uintptr(heap.ControlMethod.Method(interp.FiberTransfer))},
		{"control.transferValue", uintptr(heap.ControlMethod.Method(interp.FiberTransferValue))},
		{"control.abort", uintptr(heap.ControlMethod.Method(interp.FiberAbort))},
		{"control.new", uintptr(heap.ControlMethod.Method(interp.FiberNew))},
		{"state.id", unsafe.Offsetof(state.ID)},
		{"state.vm", unsafe.Offsetof(state.VM)},
		{"state.generation", unsafe.Offsetof(state.Generation)},
		{"callback.abort", callback + unsafe.Offsetof(state.Callback.Abort)},
		{"callback.requests", callback + unsafe.Offsetof(state.Callback.WantsToWait)},
		{"callback.inForeignMethod", callback + unsafe.Offsetof(state.Callback.InForeignMethod)},
		{"callback.mayWait", callback + unsafe.Offsetof(state.Callback.MayWait)},
		{"vm.slots", slots},
		{"vm.slotCount", slots + unsafe.Sizeof(0)},
		{"vm.slotCapacity", slots + 2*unsafe.Sizeof(0)},
		{"vm.slotBase", unsafe.Offsetof(interp.VM{}.SlotBase)},
		{"nativeStackLeft", uintptr(unsafe.Pointer(&NativeStackLeft))},
		{"kind.foreign", uintptr(heap.ForeignKind)},
		{"go.finishForeign", uintptr(GoFinishForeign)},
		{"type.function", 0},
	}
	symbols := make(map[string]int, 2*len(entries))
	for _, entry := range entries {
		symbols[entry.name] = int(entry.value)
	}
	return symbols
}

// The objects that generated code makes in line.
const (
	RangeSize = int(unsafe.Sizeof(heap.Range{}))
	RangeFrom = int(unsafe.Offsetof(heap.Range{}.From))
	RangeTo   = int(unsafe.Offsetof(heap.Range{}.To))
	MapSize   = int(unsafe.Sizeof(heap.Map{}))
)
