package bytecode

// Unit is one compiled piece of source.
type Unit struct {
	// Body runs the top level. It returns null, or the value of a top-level
	// return statement or of the compiled expression.
	Body *Function

	Strings    []string
	Signatures []string
	Functions  []*Function
	Classes    []ClassDecl
	Methods    []MethodDecl

	// Variables names each module variable that the code uses or declares.
	// Those that the module lacks are added, in this order, when the unit is
	// linked, so a failed compilation leaves no name behind.
	Variables []string

	Declarations []Declaration
	// StatementEnds has the index in Body that follows each of its statements, and
	// StatementLines the line on which each begins, or zero.
	StatementEnds, StatementLines []int32
	// Fingerprint sums up the source, if it has declarations.
	Fingerprint uint64
	// IsUntraced leaves the unit's frames out of stack traces.
	IsUntraced bool
}

// Function is the code of a method, a function or a module body.
type Function struct {
	// Name is what a stack trace shows.
	Name  string
	Arity int
	// Registers is one more than the highest register that the code names,
	// call arguments included. The VM adds OperatorWindow to it.
	Registers int
	Code      []Instr
	// Lines holds the source line of each instruction.
	Lines    []int32
	Captures []Capture
	Source
	// Fingerprint is that of the Declaration whose function literal this is, or zero.
	Fingerprint uint64
	// Identity is the same for the same function in an edited source, if it has at most
	// moved. It is zero for a body, and for code that debuggers skip.
	Identity uint64
}

// Capture says where Closure finds a captured variable (or its box) in the
// enclosing function. Methods capture nothing; a function inside a method
// captures `this` like any other variable.
type Capture struct {
	// FromCapture is true if Index counts the enclosing closure's captures,
	// and false if it counts registers.
	FromCapture bool
	Index       uint16
	Name        string
}

// ClassDecl describes a class statement. Each execution of it makes a new
// class with its own static fields, and links the methods anew.
type ClassDecl struct {
	Name      string
	IsForeign bool
	// FieldNames leaves out inherited fields.
	FieldNames, StaticNames []string
	// Variable is 1 plus the index in Unit.Variables of a class at the top level, or 0.
	Variable int
}

// MethodDecl describes a method.
//
// A constructor is two of them. The instance method "init new(_)" holds the
// body and returns `this`. The static method "new(_)" runs Construct, then
// calls the first with the same arguments and returns its result.
type MethodDecl struct {
	Signature string
	IsStatic  bool
	// FirstLine is where it begins. A Function with no statement does not say.
	FirstLine int32
	// Function is nil for a foreign method.
	Function *Function
}

// MaxFields is the most fields that a class can have, inherited ones included.
const MaxFields = 255

// MaxArguments is the most arguments that a call can pass.
const MaxArguments = 16
