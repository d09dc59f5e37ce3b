// Package notice is the form of what the debugger and the profiler tell the host.
// It knows nothing of a VM.
package notice

import "strconv"

// Func receives a notice, with a number and some texts that each end in a NUL.
type Func func(kind Kind, number int, text string)

// Kind says what a notice is about.
type Kind uint8

// The kinds. During the first two the VM is paused, and the host may Wait.
const (
	// Trapped has the Step that ends here, or Continue, then the module, the requested
	// line of each breakpoint here, and "outer" if the stop IsOuter.
	Trapped Kind = iota
	// Raised is for an error, which Variables gives.
	Raised
	// BreakpointsMoved follows the linking of code that changes what SetBreakpoint returns. It has the modules.
	BreakpointsMoved
	// Sampled has microseconds, or -1 for those not yet accounted for, and a stack of AppendFrame's frames.
	Sampled
)

// AppendFrame describes a frame by five texts: the function's name, its class,
// its module, its first line and the present line.
func AppendFrame(text []byte, name, class, module string, firstLine, line int32) []byte {
	text = AppendField(AppendField(AppendField(text, name), class), module)
	text = append(strconv.AppendInt(text, int64(firstLine), 10), 0)
	return append(strconv.AppendInt(text, int64(line), 10), 0)
}

// AppendField ends a text with a NUL, and replaces any within it.
func AppendField(text []byte, field string) []byte {
	for i := range len(field) {
		text = append(text, max(field[i], 1))
	}
	return append(text, 0)
}
