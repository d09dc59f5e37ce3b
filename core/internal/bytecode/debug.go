package bytecode

// Source ties a function's code to what was written, for a debugger or a
// profiler. It is empty for code that they skip.
type Source struct {
	// FirstLine is where the function begins.
	FirstLine int32
	// Stops is in order of Index. None is at a Loop, a Call or a part of ForNext's set-up.
	Stops  []Stop
	Locals []Local
	// StopLines holds the lines of the stops of all the unit's functions.
	StopLines *LineSet
	// Nest is nil unless the function has blocks in it, and Place is zero unless it is one.
	Nest  *Nest
	Place Place
}

// Nest is what blocks know of the function that they are in, which they may outlive.
type Nest struct {
	Locals []Local
	Place  Place
}

// Place is the Closure instruction that makes a block.
type Place struct {
	Nest  *Nest
	Index int32
}

// Stop is the first instruction of a statement.
type Stop struct {
	Index, Line int32
	// IsOuter is true if the statement has another within it on the same line.
	IsOuter bool
}

// Local is a variable that is in scope from instruction From up to To. Its
// register may hold its box.
type Local struct {
	Name     string
	Register uint16
	From, To int32
}

// Size returns the bytes that the tables occupy.
func (s *Source) Size() int {
	size := 12*len(s.Stops) + 32*len(s.Locals)
	if s.Nest != nil {
		size += 48
	}
	return size
}

// Trap is a bit that a debugger or a profiler sets in a linked instruction's Op,
// to have the interpreter stop before it.
const Trap Op = 0x80

// LineSet is a set of line numbers, with a bit for each.
type LineSet []byte

// Add puts a line in the set.
func (s *LineSet) Add(line int32) {
	if missing := int(line)/8 + 1 - len(*s); missing > 0 {
		*s = append(*s, make([]byte, missing)...)
	}
	(*s)[line/8] |= 1 << (line % 8)
}

// Has reports whether a line is in the set.
func (s *LineSet) Has(line int32) bool {
	return int(line)/8 < len(*s) && (*s)[line/8]&(1<<(line%8)) != 0
}

// Next returns the first line of the set that is not before line, or zero.
func (s *LineSet) Next(line int32) int32 {
	for ; int(line)/8 < len(*s); line++ {
		if s.Has(line) {
			return line
		}
	}
	return 0
}
