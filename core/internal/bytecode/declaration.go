package bytecode

// Declaration is a part of a unit's top level that gives its module something.
// A reload runs some of these, and nothing else.
type Declaration struct {
	Kind DeclarationKind
	// ReplacesLiteral is set by a reload that gives a variable an edited literal. Declared then stores it.
	ReplacesLiteral bool
	// Variable indexes Unit.Variables, unless the kind is DeclaresModule.
	Variable int32
	// Imported indexes Unit.Strings: the name that an imported variable has in its own module.
	Imported int32
	// Start and End bound its instructions in the body, without the Declared that
	// follows. They need no register of another's, except that an imported
	// variable needs the DeclaresModule before it.
	Start, End int32
	// Line is for errors, and FirstLine is where its statement begins.
	Line, FirstLine int32
	// Fingerprint sums up, whatever its lines, the code of a function literal or of
	// a superclass's expression, the names of what is imported, or the value of any
	// other literal. It is zero for any other initializer.
	Fingerprint uint64
}

// DeclarationKind says what a Declaration is.
type DeclarationKind uint8

// The kinds. Zero is none.
const (
	DeclaresValue    DeclarationKind = iota + 1 // var name = ...
	DeclaresFunction                            // var name = Fn.new { ... }
	DeclaresClass
	DeclaresModule // import "name"
	DeclaresImport // one of the variables after its `for`
)
