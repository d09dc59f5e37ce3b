package emit

import (
	"strings"

	"wrenwasm/core/internal/codegen/support"
	"wrenwasm/core/internal/heap"
)

// callBuiltIn compiles a call to a method that is not written in Wren: in line
// if it is one of the hottest, then through the support module, then in Go.
func (g *Generator) callBuiltIn(method heap.Method) {
	name := g.vm.BuiltInName(method)
	to, receiver, count := g.reg(g.in.A), g.receiver(), g.in.ArgumentCount()
	outOfLine := func() {
		switch {
		case method.Kind() != heap.PrimitiveMethod:
			g.flushForCall()
			g.pushCallSite()
			g.Emit("%", int(method))
			if method.Kind() == heap.ForeignMethod {
				g.Emit("%", 1+count)
				g.call("foreign")
			} else {
				g.call("control")
			}
			g.takeResult(to)
			return
		case support.RoutineNamed(name) != nil:
			for i := range 1 + count {
				g.pushBoxed(receiver + i)
			}
			g.Emit("%", int(method))
			g.call(name)
			g.checkResult()
		default:
			g.flush(receiver, receiver+1+count)
			g.callGo(method, receiver)
		}
		g.Emit("$", g.scratch64)
		g.setUnknown(to)
		switch name {
		case "String.+(_)", "String.[_]", "Num.toString":
			g.Learn(to, heap.StringID, 0)
		case "Random.float()", "String.count", "String.indexOf(_)", "List.indexOf(_)":
			g.Learn(to, heap.NumID, 0)
		}
	}
	if strings.HasPrefix(name, "Num.") && count == 0 && g.vm.Primitives()[method.Number()].IsStatic {
		// These are all constants.
		g.setConstant(to, g.vm.Primitives()[method.Number()].Run(g.vm, nil))
	} else if inLine := g.inLine(name, to, receiver); inLine != nil {
		g.attempt(inLine, outOfLine)
	} else {
		outOfLine()
	}
}

// fieldLoads holds the code of the getters that only read their receiver.
var fieldLoads = map[string]string{
	"Class.name": "i64.load class.name", "Class.toString": "i64.load class.name",
	"Class.supertype": "i64.load class.superclass", "Class.attributes": "i64.load class.attributes",
	"Range.from": "i64.load range.from", "Range.to": "i64.load range.to",
	"Range.isInclusive": "i64.load8_u range.isInclusive i64.const -1 i64.mul i64.const false i64.add",
	"Fiber.error":       "i64.load fiber.error",
	"Fn.arity":          "i32.load closure.code i32.load code.arity f64.convert_i32_s i64.reinterpret_f64",
}

// inLine returns a function that compiles the common cases of a built-in
// method, or nil.
func (g *Generator) inLine(name string, to, receiver int) func() {
	argument := receiver + 1
	if load, ok := fieldLoads[name]; ok {
		return func() {
			g.pushAddress(receiver)
			g.Emit(load)
			g.setUnknown(to)
		}
	}
	switch name {
	case "String.toString":
		return func() { g.move(to, receiver) }
	case "Bool.toString", "Null.toString":
		return func() {
			g.Emit("% % %", int(g.vm.Literal(heap.Null).Addr()), int(g.vm.Literal(heap.True).Addr()), int(g.vm.Literal(heap.False).Addr()))
			g.pushTruth(receiver)
			g.Emit("select")
			g.pushBoxed(receiver)
			g.Emit("i64.const null i64.eq select")
			g.setObject(to, heap.StringID)
		}
	case "String.fromByte(_)", "String.fromCodePoint(_)":
		return func() {
			g.guardIndex(argument, 7, nil)
			g.pushBits(argument)
			g.setCharacter(to)
		}
	case "Sequence.checkCount_(_)":
		return func() {
			g.guardIndex(argument, 32, nil)
			g.move(to, argument)
		}
	case "List.new()":
		return func() { g.newList(to, 0) }
	case "Map.new()":
		return func() { g.newMap(to) }
	case "Range.min", "Range.max":
		return func() { g.rangeEnd(to, receiver, "f64."+name[len("Range."):]) }
	case "Fiber.current":
		return func() {
			g.Emit("base i32.load state.fiber 1 i32.store8 fiber.isShared base i32.load state.fiber")
			g.setObject(to, heap.FiberID)
		}
	case "Fn.new(_)":
		return func() {
			g.guardClass(argument, heap.FnID)
			g.move(to, argument)
		}
	case "Fiber.isDone":
		return func() {
			g.pushAddress(receiver)
			g.Emit("i32.load fiber.pc i32.eqz")
			g.setTruth(to)
		}
	case "List.count":
		return g.countInLine(to, receiver, "i64.load32_u list.count", elementWidth)
	case "Map.count":
		return g.countInLine(to, receiver, "i64.load32_u map.count", elementWidth)
	case "String.byteCount_":
		return g.countInLine(to, receiver, "i64.load32_u string.length", textWidth)
	case "List.add(_)":
		return func() {
			g.appendElement(receiver, argument)
			g.move(to, argument)
		}
	case "List.swap(_,_)":
		return func() { g.swap(to, receiver) }
	case "List.iteratorValue(_)":
		return func() { g.getElement(to, receiver, argument) }
	case "List.iterate(_)":
		return func() { g.iterate(to, receiver, "i64.load32_u list.count", false) }
	case "String.iterateByte_(_)", "String.iterate(_)":
		return func() { g.iterate(to, receiver, "i64.load32_u string.length", name == "String.iterate(_)") }
	case "String.[_]", "String.iteratorValue(_)":
		if g.Fact(argument).Is(heap.RangeID) {
			return nil
		}
		return func() {
			g.pushByte(receiver, argument, true)
			g.setCharacter(to)
		}
	case "String.byteAt_(_)", "String.codePointAt_(_)":
		return func() {
			g.pushByte(receiver, argument, name != "String.byteAt_(_)")
			g.Emit("i64.extend_i32_u")
			g.setWhole(to, 8)
		}
	case "Map.keyIteratorValue_(_)":
		return func() { g.mapEntry(to, receiver, "i64.load entry.key") }
	case "Map.valueIteratorValue_(_)":
		return func() { g.mapEntry(to, receiver, "i64.load entry.value") }
	case "Range.iteratorValue(_)":
		return func() { g.move(to, argument) }
	case "Range.iterate(_)":
		return func() { g.iterateRange(to, receiver) }
	}
	if strings.HasPrefix(name, "Buffer.") {
		return g.bufferInLine(name, to, receiver)
	}
	return g.numberInLine(name, to, receiver)
}

// countInLine is inLine for a count that load reads from the receiver.
func (g *Generator) countInLine(to, receiver int, load string, width uint8) func() {
	return func() {
		g.pushAddress(receiver)
		g.Emit(load)
		g.setWhole(to, width)
	}
}
