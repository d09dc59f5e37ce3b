// Package syntax turns source into a tree in which every name is resolved.
//
// The parser reads the source once, two tokens ahead, and resolves each name
// as it meets it. After an error it carries on exactly as the reference's
// single-pass compiler does, so that both report the same errors in the same
// order. Each top-level statement is handed over as soon as it is complete,
// until the first error, and its nodes are then reused: a long file needs no
// more tree than its largest statement.
//
// Recursion is bounded by MaxNesting. Flat code stays flat: the arms of an
// `else if` or `?:` chain and the operands of `&&` or `||` are lists. The one
// unbounded path in a tree runs through the receivers of calls and operators
// (`a + b + c`, `a.b.c`), and whoever walks it must do so with a loop.
package syntax

// Tree holds the tables that nodes refer to.
type Tree struct {
	// Strings holds each distinct name, signature and string literal once.
	Strings []string
	// ModuleVariables names those used or declared, in order of appearance.
	ModuleVariables []string

	// These three start afresh for each top-level statement.
	Variables []Variable
	Functions []*Function
	Classes   []*Class

	// Size estimates the bytes of memory in use. Whoever receives the
	// statements adds what it makes of them.
	Size int
}

// Node is an expression or a statement. Any expression can be a statement.
// It must point at nothing but other nodes; see takeBlock.
type Node struct {
	Kind     Kind
	Operator Operator
	// Assigns is true if evaluating the node may assign to a local variable
	// of the current function, other than from within a closure.
	Assigns bool
	// Line is that of the node's last token, which is what stack traces show.
	Line int32
	// FirstLine is where a statement, or the condition of an `else if`, begins.
	// It is zero for the rest, and for a Return that is only implied.
	FirstLine int32
	// Value is an index into a table, or the bits of a number.
	Value       uint64
	Left, Right *Node
	// Next links the nodes of a list.
	Next *Node
}

// Kind says what a node is, and so what its fields mean.
type Kind uint8

// The kinds of node. Tables are those of the Tree.
const (
	Null Kind = iota
	False
	True
	Number // the float64 whose bits are Value
	String // Strings[Value]

	Local          // Variables[Value]
	Captured       // the current function's Captures[Value]
	ModuleVariable // ModuleVariables[Value]
	Field          // field Value of Left, which is `this`
	StaticField    // static field Value of the enclosing class
	Assign         // Left = Right, where Left is one of the five kinds above

	Call      // Left.Strings[Value](the list Right); Operator is set if it was written as one
	SuperCall // the same, where Left is `this`

	And           // the list Left, joined by &&
	Or            // the list Left, joined by ||
	Conditional   // the list Left: a condition and a value in turn, then a last value
	List          // the list Left
	Map           // the list Left, of Entry nodes
	Entry         // Left: Right
	Interpolation // the list Left, without empty strings
	Closure       // Functions[Value]

	Block    // the list Left, in a scope
	Declare  // var Left = Right, where Left is a Local or a ModuleVariable
	If       // the list Left: a condition and a statement in turn, then perhaps a last statement
	While    // while (Left) Right
	For      // for (Variables[Value] in Left) Right; Line is that of the closing parenthesis
	Break    // break
	Continue // continue
	Return   // return Left

	ClassDefinition // Classes[Value], stored in the new variable Left and inheriting from Right
	Import          // import Strings[Value] for the list Left, of Imported nodes
	Imported        // the variable Strings[Value], stored in the new variable Left
)

// Operator marks the calls that are written with punctuation or `is`.
type Operator uint8

// The operators.
const (
	NoOperator Operator = iota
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
	BitAnd
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
	InclusiveRange
	ExclusiveRange
	Is
	Negate
	Not
	Complement
	Subscript       // with one index
	SubscriptSetter // with one index
	OperatorCount
)

// Variable is a local variable, a parameter or `this`.
type Variable struct {
	// Name indexes Strings. That of a function's own closure is empty.
	Name       int32
	IsCaptured bool
	// IsAssigned is true if it is stored to after its declaration.
	IsAssigned bool
}

// Function is the body of a method or a block argument.
type Function struct {
	Name      string
	FirstLine int32
	// Parameters lists variables: the receiver, then one for each argument.
	Parameters []int
	// Captures lists the variables of enclosing functions that this one, or
	// one inside it, uses.
	Captures []Capture
	// Body is a list of statements, the last of which is a Return.
	Body *Node
}

// Capture is a variable of an enclosing function.
type Capture struct {
	Variable int
	// Outer is the variable's index among the captures of the directly
	// enclosing function, or -1 if it is a local there.
	Outer int
}

// Class is the body of a class definition.
type Class struct {
	Name      string
	IsForeign bool
	// These are in the order of their indexes.
	FieldNames, StaticNames []string
	Methods                 []Method
	// Attributes is an expression for Class.attributes, or nil.
	Attributes *Node
}

// Method is a method definition.
type Method struct {
	// Signature indexes Strings. A constructor's starts with InitializerPrefix.
	Signature               int
	Arity                   int
	IsStatic, IsConstructor bool
	// Function is nil for a foreign method.
	Function *Function
	// Line is where the definition ends.
	Line int32
}

// InitializerPrefix turns a constructor's signature into that of the instance
// method that holds its body.
const InitializerPrefix = "init "
