package bytecode

// Outline is what a module remembers of a source, so that a reload can say what differs.
// A sum does not depend on lines, and is zero if the code is not known. Clones share an outline.
type Outline struct {
	Parts []Part
	// Statements are those of the top level that declare nothing.
	Statements []Statement
}

// Part is a Declaration, or one of the methods that follow their class.
type Part struct {
	// Name is that of the variable, or a signature, or a space and the name of a module.
	Name string
	// Sum leaves out a class's superclass and methods.
	Sum  uint64
	Line int32
	// Declaration indexes Unit.Declarations, and Methods counts the parts that follow a class.
	Declaration, Methods int32
	IsStatic             bool
}

// Statement is the sum of one.
type Statement struct {
	Sum  uint64
	Line int32
}

// Size is about how many bytes it takes.
func (o *Outline) Size() int {
	size := 80 + 40*cap(o.Parts) + 16*cap(o.Statements)
	for i := range o.Parts {
		size += len(o.Parts[i].Name)
	}
	return size
}

// NameOf names what a declaration declares, in a way that two units can compare.
func (u *Unit) NameOf(d *Declaration) string {
	if d.Kind == DeclaresModule {
		return " " + u.Strings[u.Body.Code[d.End-1].X]
	}
	return u.Variables[d.Variable]
}

// ImportsVariables reports whether Declarations[i] is the module of an import with a `for`.
func (u *Unit) ImportsVariables(i int) bool {
	all := u.Declarations
	return all[i].Kind == DeclaresModule && i+1 < len(all) && all[i+1].Kind == DeclaresImport
}
