package emit

import (
	"unsafe"

	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/codegen/analysis"
	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
)

// instruction compiles the current instruction, which is reachable.
func (g *Generator) instruction() {
	in := g.in
	a, b, c := g.reg(in.A), g.reg(in.B), g.reg(in.C)
	switch in.Op {
	case bytecode.Move:
		g.move(a, b)
	case bytecode.LoadConst:
		g.setConstant(a, heap.Value(in.K))
	case bytecode.GetCell:
		g.Emit("0 i64.load %", int(in.X))
		g.setUnknown(a)
	case bytecode.SetCell:
		g.Emit("0")
		g.storeValue(b, int(in.X))
		g.barrierAt(func() { g.Emit("%", int(in.X)) }, b)
	case bytecode.GetField:
		g.loadField(a, b, int(in.X))
	case bytecode.SetField:
		g.storeField(b, int(in.X), c)
	case bytecode.GetCapture:
		g.loadField(a, g.reg(0), captureField(int(in.X)))
	case bytecode.GetBox:
		g.loadField(a, b, 0)
	case bytecode.SetBox:
		g.storeField(b, 0, c)

	case bytecode.Jump:
		g.goTo(g.index + int(in.X))
	case bytecode.JumpIfFalse, bytecode.JumpIfTrue:
		g.branch(b, in.Op == bytecode.JumpIfTrue)
	case bytecode.ForRange:
		g.forRange()
	case bytecode.ForPrepare:
		g.forPrepare()
	case bytecode.ForNext:
		g.forNext()

	case bytecode.Call:
		g.methodCall()
	case bytecode.CallSuper:
		g.invoke(heap.ClassID(in.K))
	case bytecode.Return:
		g.returnValue(b)

	case bytecode.NewBox:
		g.allocate(valueSize, g.scratch32)
		g.Emit("$", g.scratch32)
		g.storeValue(b, 0)
		g.setNew(a, heap.BoxID)
	case bytecode.Closure:
		g.newClosure(a, heap.Addr(in.X))
	case bytecode.Construct:
		g.construct(heap.ClassID(in.X))
	case bytecode.NewList:
		g.newList(a, int(in.X))
	case bytecode.Append:
		g.appendElement(b, c)
	case bytecode.NewMap:
		g.newMap(a)
	case bytecode.Put:
		g.pushBoxed(b)
		g.pushBoxed(c)
		g.pushBoxed(g.reg(in.D))
		g.Emit("%", int(support.GoPut))
		g.call("Map.[_]=(_)")
		g.checkResult()
	case bytecode.Concat:
		g.flush(b, b+int(in.C))
		g.Emit("$ % i32.add %", fpLocal, b*valueSize, int(in.C))
		g.call("join")
		g.Emit("tee % i64.const fail i64.eq if base i64.const % i64.store state.arguments", g.scratch64, int(in.C))
		g.callGo(support.GoJoin, b)
		g.Emit("end $", g.scratch64)
		g.define(a, analysis.Fact{Class: uint32(heap.StringID) + 1, Forms: analysis.Boxed})

	default:
		switch {
		case in.Op.IsOperator():
			g.operator()
		case in.Op.Has(bytecode.Declares):
			g.giveUp(false)
		default:
			panic(in.Op.Unhandled())
		}
	}
}

func (g *Generator) branch(r int, when bool) {
	target := g.index + int(g.in.X)
	if truth, isKnown := g.Fact(r).Truth(); isKnown {
		if truth == when {
			g.goTo(target)
		}
		return
	}
	g.load(r)
	if g.pushTruth(r); !when {
		g.Emit("i32.eqz")
	}
	g.goToIf(target)
}

func captureField(index int) int { return int(heap.CapturesOffset)/valueSize + index }

func (g *Generator) loadField(to, object, field int) {
	g.load(object)
	g.verifyField(object, field)
	g.pushAddress(object)
	g.Emit("i64.load %", field*valueSize)
	g.setUnknown(to)
}

func (g *Generator) storeField(object, field, value int) {
	g.load(object)
	g.verifyField(object, field)
	g.pushAddress(object)
	g.storeValue(value, field*valueSize)
	g.barrier(object, value)
}

// largestUnchecked is the most bytes that are allocated without a look at the
// fuel, which is spent once a collection is due.
const largestUnchecked = 128

// allocate leaves the address of size fresh bytes in a local. It may exit, so
// it comes before all that the instruction changes.
func (g *Generator) allocate(size, local int) {
	if g.work += size / bytesPerWork; size > largestUnchecked {
		g.leaveIfSpent()
	}
	class := heap.SizeClass(size)
	size = heap.CellSize(class)
	run := int(heap.AddrOf(unsafe.Pointer(&g.vm.Runs[class])))
	g.Emit("% i32.load run.next tee % % i32.load run.end i32.lt_u if % $ % i32.add i32.store run.next else % %",
		run, local, run, run, local, size, run, size)
	g.callRarely("refill")
	g.Emit("set % end", local)
}

// setNew gives a register the object whose address is in the scratch local.
func (g *Generator) setNew(r int, id heap.ClassID) {
	g.Emit("$", g.scratch32)
	g.setObject(r, id)
	g.Newest = r + 1
}

func (g *Generator) newClosure(r int, code heap.Addr) {
	captures := g.vm.Function(code).Captures
	size := captureField(len(captures)) * valueSize
	if size > heap.MaxSmall {
		g.giveUp(false)
		return
	}
	g.allocate(size, g.scratch32)
	g.Emit("$ % i32.store closure.code $ % i32.store closure.count", g.scratch32, int(code), g.scratch32, len(captures))
	for i, capture := range captures {
		g.Emit("$", g.scratch32)
		if capture.FromCapture {
			g.pushAddress(g.reg(0))
			g.Emit("i64.load % i64.store %", captureField(int(capture.Index))*valueSize, captureField(i)*valueSize)
		} else {
			g.storeValue(g.reg(capture.Index), captureField(i)*valueSize)
		}
	}
	g.setNew(r, heap.FnID)
	g.Fact(r).Callee = code
}

func (g *Generator) construct(id heap.ClassID) {
	info := g.classInfo(id)
	if info.Kind == heap.ForeignKind {
		g.flush(0, g.liveTop)
		g.pushCallSite()
		g.Emit("%", int(support.GoConstruct))
		g.call("host")
		g.takeResult(g.reg(0))
		g.Learn(g.reg(0), id, 0)
		return
	}
	g.allocate(heap.InstanceSize(int(info.Fields)), g.scratch32)
	for field := range int(info.Fields) {
		g.Emit("$ i64.const null i64.store %", g.scratch32, field*valueSize)
	}
	g.setNew(g.reg(0), id)
}

func (g *Generator) newList(r, capacity int) {
	if capacity*valueSize > heap.MaxSmall {
		g.Emit("% %", int(support.GoNewList), capacity)
		g.call("go")
		g.checkResult()
		g.Emit("$ i32.wrap_i64", g.scratch64)
		g.setObject(r, heap.ListID)
		return
	}
	if capacity > 0 {
		g.allocate(capacity*valueSize, g.otherScratch32)
	} else {
		g.Emit("0 set %", g.otherScratch32)
	}
	g.allocate(heap.ListSize, g.scratch32)
	// Each store sets two fields: the count and the front are zero.
	g.Emit("$ i64.const % i64.store list.count $ $ i64.extend_i32_u i64.store list.data",
		g.scratch32, capacity<<32, g.scratch32, g.otherScratch32)
	g.setNew(r, heap.ListID)
}
