package profiler

import (
	"wrenwasm/core/internal/bytecode"
	"wrenwasm/core/internal/heap"
	"wrenwasm/core/internal/interp"
	"wrenwasm/core/internal/notice"
)

// builtInModule stands for the library's modules in a sample.
const builtInModule = "(built-in)"

// appendStack describes the running frames, the innermost as it was so many instructions back.
func appendStack(vm *interp.VM, text []byte, back int) []byte {
	frames := 0
	vm.EachRunningCall(func(c interp.Call) bool {
		fn, index := c.Fn, c.Index()-back
		switch back = 0; {
		case fn.Name == "" || index < 0:
		case fn.IsLibrary():
			text = notice.AppendFrame(text, fn.Name, fn.ClassName(), builtInModule, 0, 0)
		case fn.Stops == nil:
			text = notice.AppendFrame(text, fn.Name, fn.ClassName(), fn.Module().Name(), 0, 0)
		default:
			text = notice.AppendFrame(text, fn.Name, fn.ClassName(), fn.Module().Name(), fn.FirstLine, statementLine(fn, index))
		}
		frames++
		return frames < maxFramesSampled
	})
	if frames == maxFramesSampled {
		text = notice.AppendFrame(text, "(outer frames)", "", "", 0, 0)
	}
	return text
}

// statementLine is an instruction's line, except that a loop's own work counts at its head.
func statementLine(fn *interp.Function, index int) int32 {
	if in := &fn.Code[index]; in.Op == bytecode.Jump && in.X < 0 {
		index += int(in.X)
	}
	if fn.Code[index].Op == bytecode.Loop {
		index++
	}
	return fn.Lines[index]
}

// HostStack describes the frames of the callback under way, after one for the method that it serves.
func HostStack(vm *interp.VM) []byte {
	if vm.Fiber == 0 {
		return nil
	}
	in, name, class := *vm.PC.Instr(), "", ""
	if in.Op &^= bytecode.Trap; in.Op == bytecode.Construct {
		name, class = "(allocate)", vm.Info(heap.ClassID(in.X)).Class().Class().Name.Text()
	} else if name = vm.Signature(interp.Symbol(&in)); register(vm, in.Top+1) != 0 {
		// A collection clears the receiver's register.
		class = vm.ClassName(register(vm, in.Top+1))
	}
	return appendStack(vm, notice.AppendFrame(nil, name, class, "(host)", 0, 0), 0)
}

func register(vm *interp.VM, r uint16) heap.Value { return *vm.FP.Plus(int(r)).Slot() }
