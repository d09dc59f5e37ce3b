package codegen

import (
	"strings"

	"wrenwasm/core/internal/heap"
)

// callBuiltIn compiles a call to a method that is not written in Wren: in line
// if it is one of the hottest, then through the support module, then in Go.
func (g *generator) callBuiltIn(method heap.Method) {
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
		case routineNamed(name) != nil:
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
		if g.setUnknown(to); name == "String.+(_)" {
			g.learn(to, heap.StringID, 0)
		}
	}
	if inLine := g.inLine(name, to, receiver); inLine != nil {
		g.attempt(inLine, outOfLine)
	} else {
		outOfLine()
	}
}

// inLine returns a function that compiles the common cases of a built-in
// method, or nil.
func (g *generator) inLine(name string, to, receiver int) func() {
	argument := receiver + 1
	switch name {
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
		return func() {
			g.pushByte(receiver, argument, true)
			g.Emit("character.size i32.mul base state.characters i32.add i32.add")
			g.setObject(to, heap.StringID)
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
func (g *generator) countInLine(to, receiver int, load string, width uint8) func() {
	return func() {
		g.pushAddress(receiver)
		g.Emit(load)
		g.setWhole(to, width)
	}
}
