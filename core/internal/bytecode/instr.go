// Package bytecode defines the register machine that the compiler targets and
// that the interpreter and the code generator run.
//
// A frame is a run of 64-bit registers in a fiber's stack. R[0] is the
// receiver (for a function or a module body, the closure itself) and is never
// overwritten, except by Construct. Parameters follow, then locals, then
// temporaries, allocated like a stack.
//
//	caller   | R[0] | ... | R[Top] | R[Top+1] | R[Top+2] | ...
//	callee                | link   | R[0]     | R[1]     | ...
//
// Every instruction records Top, the first register not in use as it starts.
// All that it reads lies below Top, apart from a call's receiver and
// arguments; its destination A may be any register up to Top. Whatever lies at
// or above Top is dead, which is all that the collector and the code generator
// know about liveness. An operator whose operands are not the built-in types
// it expects becomes an ordinary method call, in a frame opened at Top.
//
// A closure holds copies of the variables it captures. A variable that is both
// captured and assigned lives in a box, and its register holds the box.
//
// Control flow is structured: a backward jump is always a Jump to an enclosing
// Loop, loops nest, and a loop is entered only through its Loop instruction.
// Every path ends in Return.
//
// op.go says what each operation does, and table.go what it reads, writes and
// may do. Other packages ask the table rather than list operations.
//
// A Unit is immutable and belongs to no VM. Linking copies its code into a
// VM's heap, and replaces the table indexes in X with symbols and addresses.
package bytecode

// Instr is one instruction, 24 bytes wide both here and once linked.
type Instr struct {
	Op Op
	// Flags belongs to the VM. The compiler leaves it zero.
	Flags      uint8
	A, B, C, D uint16
	Top        uint16
	// X is a table index, or a jump's target minus the jump's own index.
	X int32
	// K is a constant: a number's IEEE bits, Null, False or True.
	K uint64
}

// InstrSize is the size of an Instr in bytes.
const InstrSize = 24

// The constants other than numbers that K can hold.
const (
	Null  uint64 = 0xFFFFFFFF_FFFFFFFF
	False uint64 = 0xFFFFFFFE_FFFFFFFF
	True  uint64 = 0xFFFFFFFE_FFFFFFFE
)

// CanReserve reports whether the instruction has no other use for D than Reserved.
func (in *Instr) CanReserve() bool {
	info := in.Op.Info()
	return info.Reads&(RegD|Arguments) == 0 && info.Traits&IsEntry == 0
}

// Reserved returns how many of the registers just below Top are claimed from
// this instruction on, for calls that have yet to be made. They hold nothing.
func (in *Instr) Reserved() uint16 {
	if in.CanReserve() {
		return in.D
	}
	return 0
}

// ArgumentCount is the number of arguments, besides the receiver, of the
// method call that a call or an operator makes.
func (in *Instr) ArgumentCount() int {
	switch reads := in.Op.Info().Reads; {
	case reads&Arguments != 0:
		return int(in.B)
	case reads&RegD != 0:
		return 2
	case reads&(RegC|Constant) != 0:
		return 1
	}
	return 0
}

// OperatorWindow is how many registers from Top on an operator's fallback call
// may use: a link, the receiver and two arguments.
const OperatorWindow = 4

// LiveTop returns the first register that is dead as the instruction starts.
// That is Top, except that a call's link, receiver and arguments lie beyond it.
func (in *Instr) LiveTop() int {
	if in.Op.IsCall() {
		return int(in.Top) + 2 + int(in.B)
	}
	return int(in.Top)
}

// Reads reports whether the instruction reads a register. It leaves out what a
// Closure captures, which only the closure's Function knows.
func (in *Instr) Reads(register int) bool { return in.names(in.Op.Info().Reads, register) }

// Writes reports whether the instruction may set a register.
func (in *Instr) Writes(register int) bool { return in.names(in.Op.Info().Writes, register) }

// AnyWrites reports whether any of the instructions may set a register.
func AnyWrites(code []Instr, register int) bool {
	for i := range code {
		// Most are ruled out without a look at the table.
		in := &code[i]
		if (register == int(in.A) || uint(register-int(in.B)) <= 2 || register == 0) && in.Writes(register) {
			return true
		}
	}
	return false
}

func (in *Instr) names(set Operands, r int) bool {
	b := int(in.B)
	return set&RegA != 0 && r == int(in.A) ||
		set&RegB != 0 && r == b ||
		set&RegC != 0 && r == int(in.C) ||
		set&RegD != 0 && r == int(in.D) ||
		set&Receiver != 0 && r == 0 ||
		set&RegB1 != 0 && r == b+1 ||
		set&RegB2 != 0 && r == b+2 ||
		set&Parts != 0 && r >= b && r < b+int(in.C) ||
		set&Arguments != 0 && r > int(in.Top) && r <= int(in.Top)+1+b
}
