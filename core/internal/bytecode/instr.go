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

// Op is an operation.
type Op uint8

// The operations. Strings, Signatures, Variables, Functions, Classes and
// Methods are the tables of the Unit.
const (
	Move       Op = iota // R[A] = R[B]
	LoadConst            // R[A] = K
	GetCell              // R[A] = the module variable Variables[X]
	SetCell              // the module variable Variables[X] = R[B]
	GetField             // R[A] = field X of R[B], counted from the class's own first field
	SetField             // field X of R[B] = R[C]
	GetCapture           // R[A] = capture X of the closure in R[0]
	GetBox               // R[A] = the content of the box R[B]
	SetBox               // the content of the box R[B] = R[C]

	// R[A] = R[B] op R[C].
	Add
	Subtract
	Multiply
	Divide
	Modulo
	Less
	LessEqual
	Greater
	GreaterEqual
	Equal
	NotEqual

	// R[A] = R[B] op K, in the same order as above. K is a number, except
	// that EqualK and NotEqualK take any constant.
	AddK
	SubtractK
	MultiplyK
	DivideK
	ModuloK
	LessK
	LessEqualK
	GreaterK
	GreaterEqualK
	EqualK
	NotEqualK

	// R[A] = R[B] op R[C].
	BitAnd
	BitOr
	BitXor
	ShiftLeft
	ShiftRight

	Negate    // R[A] = -R[B]
	Not       // R[A] = !R[B]
	Stringify // R[A] = R[B] if it is a string or a number, or else R[B].toString
	GetIndex  // R[A] = R[B][R[C]]
	SetIndex  // R[A] = (R[B][R[C]] = R[D])

	Jump        // jump by X
	JumpIfFalse // jump by X if R[B] is false or null; fastest right after the comparison that set R[B]
	JumpIfTrue  // jump by X unless R[B] is false or null
	Loop        // starts a loop, whose last instruction is X further on

	// A for loop keeps its state in R[B], R[B+1] and R[B+2]. Except over a list
	// or a range, the first two are the sequence and its iterator.
	//
	//	        R[B] = from; R[B+1] = to    only for `in from..to` or `from...to`
	//	        ForRange B, head
	//	        R[B] = R[B]..R[B+1]         a Call; for other loops, R[B] = sequence
	//	        ForPrepare B
	//	head:   Loop
	//	        ForNext A, B, body, exit
	//	        R[B+1] = R[B].iterate(R[B+1])
	//	        JumpIfFalse R[B+1], exit
	//	        R[A] = R[B].iteratorValue(R[B+1])
	//	body:   ...                         begins with NewBox if the variable needs one
	//	        Jump head
	//	exit:

	ForRange   // if R[B] and R[B+1] are numbers, set up the state and jump by X; C is 1 if inclusive; Top is B+2
	ForPrepare // set up the state for the sequence in R[B]; Top is B+1
	ForNext    // over a list or range: R[A] = the next value and jump by C, or jump by X when done; A and Top are B+3

	Call      // R[A] = R[Top+1].Signatures[X](R[Top+2], ...), with B arguments
	CallSuper // the same, looked up in the superclass of the enclosing class
	Return    // return R[B]

	NewBox    // R[A] = a box holding R[B]
	Closure   // R[A] = a closure over Functions[X]
	Construct // R[0] = a new instance of the enclosing class; Top is the arity plus 1
	NewList   // R[A] = an empty list with room for X elements
	Append    // add R[C] to the list R[B]
	NewMap    // R[A] = an empty map
	Put       // R[B][R[C]] = R[D], for a map literal
	Concat    // R[A] = the C strings or numbers from R[B] on, joined; fails on anything else, as String's + does

	Class          // R[A] = the class Classes[X], inheriting from R[B]; at the top level, its variable gets it too
	Method         // bind Methods[X] to the class R[B]
	SetAttributes  // the attributes of the class R[B] = R[C]
	Import         // R[B] = a token for the module Strings[X], whose body runs if it is new; B is below Top, A is Top
	ImportVariable // R[A] = the variable Strings[X] of the module whose token is R[B]
	Declared       // Declarations[X] has run; R[B] is its class

	// Linking turns these into LoadConst, GetCell and SetCell.
	LoadString // R[A] = Strings[X]
	GetStatic  // R[A] = static field X of the enclosing class
	SetStatic  // static field X of the enclosing class = R[B]
)

// CanReserve reports whether the instruction has no other use for D than Reserved.
func (in *Instr) CanReserve() bool {
	op := in.Op &^ Trap
	return op != SetIndex && op != Put && op != Loop && op != Call && op != CallSuper
}

// Reserved returns how many of the registers just below Top are claimed from
// this instruction on, for calls that have yet to be made. They hold nothing.
func (in *Instr) Reserved() uint16 {
	if in.CanReserve() {
		return in.D
	}
	return 0
}

// HasConstantOperand reports whether op is one of the forms R[B] op K.
func (op Op) HasConstantOperand() bool { return op >= AddK && op <= NotEqualK }

// RegisterForm maps AddK to Add, and so on. Other operations map to themselves.
func (op Op) RegisterForm() Op {
	if op.HasConstantOperand() {
		return op - AddK + Add
	}
	return op
}

// IsOperator reports whether op falls back on a method call.
func (op Op) IsOperator() bool { return op >= Add && op <= SetIndex }

var operatorSignatures = [...]string{
	Add: "+(_)", Subtract: "-(_)", Multiply: "*(_)", Divide: "/(_)", Modulo: "%(_)",
	Less: "<(_)", LessEqual: "<=(_)", Greater: ">(_)", GreaterEqual: ">=(_)",
	Equal: "==(_)", NotEqual: "!=(_)",
	BitAnd: "&(_)", BitOr: "|(_)", BitXor: "^(_)", ShiftLeft: "<<(_)", ShiftRight: ">>(_)",
	Negate: "-", Not: "!", Stringify: "toString", GetIndex: "[_]", SetIndex: "[_]=(_)",
}

// Signature names the method that an operator falls back on.
func (op Op) Signature() string { return operatorSignatures[op.RegisterForm()] }

// ArgumentCount is the number of arguments, besides the receiver, of the
// method call that a call or an operator makes.
func (in *Instr) ArgumentCount() int {
	switch in.Op {
	case Call, CallSuper:
		return int(in.B)
	case Negate, Not, Stringify:
		return 0
	case SetIndex:
		return 2
	}
	return 1
}

// OperatorWindow is how many registers from Top on an operator's fallback call
// may use: a link, the receiver and two arguments.
const OperatorWindow = 4
