package support

import "wrenwasm/core/internal/heap"

// Generated code names what it wants of Go with a heap.Method. No CodeMethod
// is ever asked for, which leaves those numbers for these routines.
const (
	GoRefill  heap.Method = iota << heap.MethodKindBits // the argument is a size
	GoReserve                                           // the argument is a list
	GoEqual                                             // two values; the result is 0, 1, or 2 to stop
	GoJoin                                              // a count, in Arguments[0], of values
	GoPut                                               // a map, a key and a value
	GoNewList                                           // the argument is a capacity
	GoLookUp                                            // the argument is a class, and Arguments[0] a symbol
	GoWrote                                             // the argument is an object, and Barred what it was given
	GoTouch                                             // Barred is an object
	GoCheck                                             // two values, and the number of a check
	// The rest may call the host.
	GoConstruct     // Construct, at PC, for a foreign class
	GoFinishForeign // the argument is the outer SlotBase; Arguments[0] is the generation
)

// What generated code leaves in State.Exit.
const (
	// ExitSwitched stays in the support module, which goes on in the new fiber.
	ExitSwitched = iota
	ExitToEntry
	ExitBefore
	ExitFailed
	ExitFinished
	// ExitCramped is an entry that lacked fuel or room.
	ExitCramped
	// From here on, the number is that of an exit in package emit's table.
	FirstListedExit
)

// NativeStackLeft is how much of the host's stack generated code may still
// use, in units of NativeUnit bytes. VMs that call each other share that stack.
var NativeStackLeft int32 = 64 << 10 / NativeUnit

// NativeUnit is the bytes in which the host's stack is counted.
const NativeUnit = 128
