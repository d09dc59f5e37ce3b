package bytecode

var table = [...]Info{
	Move:       {Name: "Move", Reads: RegB, Writes: RegA, Steps: 1},
	LoadConst:  {Name: "LoadConst", Reads: Constant, Writes: RegA, Steps: 1},
	GetCell:    {Name: "GetCell", Writes: RegA, X: VariableIndex, Steps: 1},
	SetCell:    {Name: "SetCell", Reads: RegB, X: VariableIndex, Steps: 3},
	GetField:   {Name: "GetField", Reads: RegB, Writes: RegA, X: FieldIndex, Traits: NeedsClass, Steps: 3},
	SetField:   {Name: "SetField", Reads: RegB | RegC, X: FieldIndex, Traits: NeedsClass, Steps: 3},
	GetCapture: {Name: "GetCapture", Reads: Receiver, Writes: RegA, X: CaptureIndex, Steps: 3},
	GetBox:     {Name: "GetBox", Reads: RegB, Writes: RegA, Steps: 3},
	SetBox:     {Name: "SetBox", Reads: RegB | RegC, Steps: 3},

	Add:          {Name: "Add", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "+(_)"},
	Subtract:     {Name: "Subtract", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "-(_)"},
	Multiply:     {Name: "Multiply", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "*(_)"},
	Divide:       {Name: "Divide", Reads: RegB | RegC, Writes: RegA, Steps: 10, Signature: "/(_)"},
	Modulo:       {Name: "Modulo", Reads: RegB | RegC, Writes: RegA, Steps: 10, Signature: "%(_)"},
	Less:         {Name: "Less", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "<(_)"},
	LessEqual:    {Name: "LessEqual", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "<=(_)"},
	Greater:      {Name: "Greater", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: ">(_)"},
	GreaterEqual: {Name: "GreaterEqual", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: ">=(_)"},
	Equal:        {Name: "Equal", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "==(_)"},
	NotEqual:     {Name: "NotEqual", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "!=(_)"},

	AddK:          {Name: "AddK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	SubtractK:     {Name: "SubtractK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	MultiplyK:     {Name: "MultiplyK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	DivideK:       {Name: "DivideK", Reads: RegB | Constant, Writes: RegA, Steps: 10},
	ModuloK:       {Name: "ModuloK", Reads: RegB | Constant, Writes: RegA, Steps: 10},
	LessK:         {Name: "LessK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	LessEqualK:    {Name: "LessEqualK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	GreaterK:      {Name: "GreaterK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	GreaterEqualK: {Name: "GreaterEqualK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	EqualK:        {Name: "EqualK", Reads: RegB | Constant, Writes: RegA, Steps: 3},
	NotEqualK:     {Name: "NotEqualK", Reads: RegB | Constant, Writes: RegA, Steps: 3},

	BitAnd:     {Name: "BitAnd", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "&(_)"},
	BitOr:      {Name: "BitOr", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "|(_)"},
	BitXor:     {Name: "BitXor", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "^(_)"},
	ShiftLeft:  {Name: "ShiftLeft", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "<<(_)"},
	ShiftRight: {Name: "ShiftRight", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: ">>(_)"},

	Negate:    {Name: "Negate", Reads: RegB, Writes: RegA, Steps: 3, Signature: "-"},
	Not:       {Name: "Not", Reads: RegB, Writes: RegA, Steps: 3, Signature: "!"},
	Stringify: {Name: "Stringify", Reads: RegB, Writes: RegA, Steps: 3, Signature: "toString"},
	GetIndex:  {Name: "GetIndex", Reads: RegB | RegC, Writes: RegA, Steps: 3, Signature: "[_]"},
	SetIndex:  {Name: "SetIndex", Reads: RegB | RegC | RegD, Writes: RegA, Steps: 3, Signature: "[_]=(_)"},

	Jump:        {Name: "Jump", X: JumpOffset, Traits: EndsPath, Steps: 1},
	JumpIfFalse: {Name: "JumpIfFalse", Reads: RegB, X: JumpOffset, Steps: 3},
	JumpIfTrue:  {Name: "JumpIfTrue", Reads: RegB, X: JumpOffset, Steps: 3},
	Loop:        {Name: "Loop", X: LoopLength, Traits: IsEntry, Steps: 1},

	ForRange:   {Name: "ForRange", Reads: RegB | RegB1, Writes: LoopState, X: JumpOffset, Steps: 3},
	ForPrepare: {Name: "ForPrepare", Reads: RegB, Writes: LoopState, Steps: 3},
	ForNext:    {Name: "ForNext", Reads: LoopState, Writes: RegA | RegB1, X: JumpOffset, Traits: JumpsByC, Steps: 3},

	Call:      {Name: "Call", Reads: Arguments, Writes: RegA, X: SignatureIndex, Traits: IsEntry, Steps: 3},
	CallSuper: {Name: "CallSuper", Reads: Arguments, Writes: RegA, X: SignatureIndex, Traits: NeedsClass, Steps: 3},
	Return:    {Name: "Return", Reads: RegB, Traits: EndsPath, Steps: 3},

	NewBox:    {Name: "NewBox", Reads: RegB, Writes: RegA, Traits: Allocates, Steps: 10},
	Closure:   {Name: "Closure", Reads: Captures, Writes: RegA, X: FunctionIndex, Traits: Allocates, Steps: 10},
	Construct: {Name: "Construct", Writes: Receiver, Traits: NeedsClass | Declares, Steps: 10},
	NewList:   {Name: "NewList", Writes: RegA, X: Capacity, Traits: Allocates, Steps: 10},
	Append:    {Name: "Append", Reads: RegB | RegC, Traits: Allocates, Steps: 3},
	NewMap:    {Name: "NewMap", Writes: RegA, Traits: Allocates, Steps: 10},
	Put:       {Name: "Put", Reads: RegB | RegC | RegD, Traits: Allocates, Steps: 30},
	Concat:    {Name: "Concat", Reads: Parts, Writes: RegA, Traits: Allocates, Steps: 30},

	Class:          {Name: "Class", Reads: RegB, Writes: RegA, X: ClassIndex, Traits: Declares, Steps: 3},
	Method:         {Name: "Method", Reads: RegB, Writes: RegB, X: MethodIndex, Traits: Declares, Steps: 3},
	SetAttributes:  {Name: "SetAttributes", Reads: RegB | RegC, Traits: Declares, Steps: 3},
	Import:         {Name: "Import", Reads: RegB, Writes: RegA | RegB, X: StringIndex, Traits: Declares, Steps: 3},
	ImportVariable: {Name: "ImportVariable", Reads: RegB, Writes: RegA, X: StringIndex, Traits: Declares, Steps: 3},
	Declared:       {Name: "Declared", Reads: RegB, X: DeclarationIndex, Traits: Declares, Steps: 3},

	LoadString: {Name: "LoadString", Writes: RegA, X: StringIndex, Traits: IsLinkedAway, Steps: 3},
	GetStatic:  {Name: "GetStatic", Writes: RegA, X: StaticIndex, Traits: NeedsClass | IsLinkedAway, Steps: 3},
	SetStatic:  {Name: "SetStatic", Reads: RegB, X: StaticIndex, Traits: NeedsClass | IsLinkedAway, Steps: 3},
}

// OpCount is one more than the last operation.
const OpCount = Op(len(table))

// Info is an operation's row of the table.
type Info struct {
	Name          string
	Reads, Writes Operands
	X             Meaning
	Traits        Traits
	// Steps tells the profiler roughly how slow the operation is, from 1 for what
	// generated code makes vanish.
	Steps uint8
	// Signature names the method that an operator falls back on. A form with K
	// leaves that to its RegisterForm.
	Signature string
}

// Info returns op's row, whether or not Trap is set. It panics if there is none.
func (op Op) Info() *Info { return &table[op&^Trap] }

// Has reports whether op has any of the traits.
func (op Op) Has(traits Traits) bool { return op.Info().Traits&traits != 0 }

// IsCall reports whether op calls a method on a receiver and arguments above Top.
func (op Op) IsCall() bool { return op.Info().Reads&Arguments != 0 }

// Signature names the method that an operator falls back on.
func (op Op) Signature() string { return op.RegisterForm().Info().Signature }

// Unhandled is what a switch panics with if it has no case for op.
func (op Op) Unhandled() string { return "wren: there is no case for " + op.Info().Name }

// Operands is a set of what an instruction reads or writes.
type Operands uint16

// The operands.
const (
	RegA      Operands = 1 << iota // R[A]
	RegB                           // R[B]
	RegC                           // R[C]
	RegD                           // R[D]
	RegB1                          // R[B+1]
	RegB2                          // R[B+2]
	Receiver                       // R[0]
	Parts                          // the C registers from R[B] on
	Arguments                      // R[Top+1], and the B registers after it
	Captures                       // the registers that Functions[X] captures
	Constant                       // K

	LoopState = RegB | RegB1 | RegB2
)

// Meaning says what the compiler puts in X.
type Meaning uint8

// The meanings. Linking puts an address in the place of a VariableIndex, a
// StaticIndex or a FunctionIndex, and a symbol in that of a SignatureIndex.
const (
	Nothing          Meaning = iota // zero; the VM may use X
	JumpOffset                      // the target's index minus the jump's own
	LoopLength                      // the index of a loop's last instruction minus that of its first
	Capacity                        // a number of elements
	FieldIndex                      // of the enclosing ClassDecl's FieldNames
	StaticIndex                     // of its StaticNames
	CaptureIndex                    // of the Function's Captures
	VariableIndex                   // of the Unit's Variables
	StringIndex                     // of its Strings
	SignatureIndex                  // of its Signatures
	FunctionIndex                   // of its Functions
	ClassIndex                      // of its Classes
	MethodIndex                     // of its Methods
	DeclarationIndex                // of its Declarations
)

// Traits is a set of things that an operation is, or may do.
type Traits uint8

// The traits.
const (
	// EndsPath never goes on to the next instruction.
	EndsPath Traits = 1 << iota
	// JumpsByC may jump by C, as well as by X.
	JumpsByC
	// IsEntry is a place to enter generated code, which the VM records in C and D.
	IsEntry
	// Allocates may be refused memory, and is then run again after a collection.
	Allocates
	// Declares may call the host, so the dispatch loop leaves it to the run loop.
	// Construct does so only for a foreign class.
	Declares
	// NeedsClass is linked for the enclosing class.
	NeedsClass
	// IsLinkedAway never runs, because linking turns it into another operation.
	IsLinkedAway
)
