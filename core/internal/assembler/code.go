// Package assembler encodes WebAssembly modules from text.
//
// The text is WebAssembly's flat instruction format, with short cuts:
//
//	$name  $          local.get, of a named local or of the next argument
//	12  name  %       i32.const, of a number, a symbol or the next argument
//	set  tee          local.set and local.tee
//	base              i32.const of the Code's Base
//	if.i32  block.i64 an if or a block with a result
//
// An immediate is a number, a symbol, a $name or % (the next argument). That of
// a load or store is its offset, that of f64.const the number's bits, and that
// of a branch either % for a Label, or the $.name of a block in the same text.
//
// Texts are constants of the program, parsed once, and a fault in one panics.
// Whatever varies arrives as integer arguments. The package is not safe for
// concurrent use.
package assembler

import "unsafe"

// Type is a value type.
type Type byte

// The value types.
const (
	I32 Type = 0x7F
	I64 Type = 0x7E
	F64 Type = 0x7C
)

// Label is the nesting depth of an open block or loop.
type Label = int

// Code is a function body under construction.
type Code struct {
	// Base is what the word "base" pushes.
	Base int
	// IsMuted makes Emit do nothing, for passes that only analyse.
	IsMuted bool

	dialect    *Dialect
	bytes      []byte
	depth      int
	parameters int
	locals     []Type
}

// NewCode starts the body of a function with so many parameters.
func (d *Dialect) NewCode(parameters int) *Code { return &Code{dialect: d, parameters: parameters} }

// NewLocal declares a local, and returns its index.
func (c *Code) NewLocal(t Type) int {
	c.locals = append(c.locals, t)
	return c.parameters + len(c.locals) - 1
}

// Locals returns the number of locals declared.
func (c *Code) Locals() int { return len(c.locals) }

// Size returns the number of bytes emitted.
func (c *Code) Size() int { return len(c.bytes) }

// Innermost returns the label of the block or loop opened last.
func (c *Code) Innermost() Label { return c.depth }

// Emit appends instructions.
func (c *Code) Emit(text string, args ...int) {
	if !c.IsMuted {
		c.emit(c.dialect.template(text), args)
	}
}

func (c *Code) emit(template []instruction, args []int) {
	const longestInstruction = 12
	bytes := withRoom(c.bytes, longestInstruction*len(template))
	for i := range template {
		in := &template[i]
		n := in.operand
		switch in.source {
		case fromArgument:
			n, args = args[0], args[1:]
		case fromBase:
			n = c.Base
		}
		if in.prefix != 0 {
			bytes = append(bytes, in.prefix)
		}
		bytes = append(bytes, in.opcode)
		switch in.form {
		case opensBlock:
			c.depth++
			bytes = append(bytes, byte(n))
		case closesBlock:
			c.depth--
		case branchOperand:
			if in.source == fromArgument {
				n = c.depth - n
			}
			bytes = appendUnsigned(bytes, n)
		case indexOperand:
			bytes = appendUnsigned(bytes, n)
		case indexAndTable:
			bytes = append(appendUnsigned(bytes, n), 0)
		case memoryOperand:
			bytes = appendUnsigned(append(bytes, 0), int(uint32(n)))
		case i32Operand:
			bytes = appendSigned(bytes, int(int32(n)))
		case i64Operand:
			bytes = appendSigned(bytes, n)
		case f64Operand:
			for shift := 0; shift < 64; shift += 8 {
				bytes = append(bytes, byte(n>>shift))
			}
		}
	}
	c.bytes = bytes
}

// appendTo appends the function's entry in the code section.
func (c *Code) appendTo(section []byte) []byte {
	count := appendUnsigned(nil, len(c.locals))
	size := len(count) + 2*len(c.locals) + len(c.bytes) + 1
	section = append(appendUnsigned(withRoom(section, size+8), size), count...)
	for _, t := range c.locals {
		section = append(section, 1, byte(t))
	}
	return append(append(section, c.bytes...), opEnd)
}

// withRoom doubles a buffer that lacks n bytes. Left to append, a large one
// grows by a quarter at a time, and each copy touches fresh memory.
func withRoom(bytes []byte, n int) []byte {
	if cap(bytes)-len(bytes) >= n {
		return bytes
	}
	return append(make([]byte, 0, 2*len(bytes)+n), bytes...)
}

// Dialect is the symbols that texts may use, and a cache of those texts.
type Dialect struct {
	symbols   map[string]int
	opcodes   map[string]instruction
	templates map[string][]instruction
	// recent finds a text by its address, which is far quicker than hashing it.
	recent [1024]struct {
		text     string
		template []instruction
	}
}

// NewDialect returns a dialect with the given symbols.
func NewDialect(symbols map[string]int) *Dialect {
	return &Dialect{symbols: symbols, opcodes: opcodes(), templates: map[string][]instruction{}}
}

func (d *Dialect) template(text string) []instruction {
	data := unsafe.StringData(text)
	recent := &d.recent[uintptr(unsafe.Pointer(data))%uintptr(len(d.recent))]
	if unsafe.StringData(recent.text) != data || len(recent.text) != len(text) {
		template, ok := d.templates[text]
		if !ok {
			template = d.parse(&words{text: text}, nil)
			d.templates[text] = template
		}
		recent.text, recent.template = text, template
	}
	return recent.template
}

//go:noinline
func appendUnsigned(bytes []byte, n int) []byte {
	for ; n >= 0x80; n >>= 7 {
		bytes = append(bytes, byte(n)|0x80)
	}
	return append(bytes, byte(n))
}

//go:noinline
func appendSigned(bytes []byte, n int) []byte {
	for ; n >= 0x40 || n < -0x40; n >>= 7 {
		bytes = append(bytes, byte(n)|0x80)
	}
	return append(bytes, byte(n)&0x7F)
}
