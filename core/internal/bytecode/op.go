package bytecode

// Op is an operation.
type Op uint8

// The operations. Strings, Signatures, Variables, Functions, Classes and
// Methods are the tables of the Unit. Each operation has a row in table.go.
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

// The dispatch loop asks the next three, so they go by the order of the
// operations. A test holds them to the table.

// IsOperator reports whether op falls back on a method call.
func (op Op) IsOperator() bool { return op >= Add && op <= SetIndex }

// HasConstantOperand reports whether op is one of the forms R[B] op K.
func (op Op) HasConstantOperand() bool { return op >= AddK && op <= NotEqualK }

// RegisterForm maps AddK to Add, and so on. Other operations map to themselves.
func (op Op) RegisterForm() Op {
	if op.HasConstantOperand() {
		return op - AddK + Add
	}
	return op
}
