// Package disassembler lists a compiled unit as text, for developers and for the
// compiler's golden tests. The shipped module does not import it.
//
// It knows no operation: all that it prints comes from bytecode's table. A line
// holds an instruction's index, its source line, its Top, its name, what it
// writes, and after "<-" what it reads and what X stands for:
//
//	3  line 2  top 3  GetField  r3 <- r0 field 1
package disassembler

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"wrenwasm/core/internal/bytecode"
)

// Unit lists the body of a unit that has not been linked, and then its functions and methods.
func Unit(unit *bytecode.Unit) string {
	listings := []string{function(unit, "body", unit.Body)}
	for i, fn := range unit.Functions {
		listings = append(listings, function(unit, "function "+strconv.Itoa(i), fn))
	}
	for i, method := range unit.Methods {
		if method.Function != nil {
			listings = append(listings, function(unit, methodName(unit, i), method.Function))
		}
	}
	return strings.Join(listings, "\n")
}

func function(unit *bytecode.Unit, title string, fn *bytecode.Function) string {
	text := fmt.Appendf(nil, "%s: arity %d, %d registers\n", title, fn.Arity, fn.Registers)
	for i := range fn.Code {
		in := &fn.Code[i]
		line := fmt.Sprintf("%4d  line %-3d top %-3d %-14s %s", i, fn.Lines[i], in.Top, in.Op.Info().Name, operands(unit, fn, i))
		text = append(append(text, strings.TrimRight(line, " ")...), '\n')
	}
	return string(text)
}

func operands(unit *bytecode.Unit, fn *bytecode.Function, index int) string {
	in := &fn.Code[index]
	info := in.Op.Info()
	words := names(unit, in, info.Writes)
	sources := names(unit, in, info.Reads)
	if x := describeX(unit, fn, index); x != "" {
		sources = append(sources, x)
	}
	if in.Op.Has(bytecode.JumpsByC) {
		sources = append(sources, fmt.Sprint("or ", index+int(in.C)))
	} else if in.C != 0 && info.Reads&(bytecode.RegC|bytecode.Parts) == 0 {
		sources = append(sources, fmt.Sprint("C=", in.C))
	}
	if len(words) > 0 && len(sources) > 0 {
		words = append(words, "<-")
	}
	if words = append(words, sources...); in.Reserved() > 0 {
		words = append(words, fmt.Sprintf("(reserves %d)", in.Reserved()))
	}
	return strings.Join(words, " ")
}

// names spells out a set of operands, in the order of their bits.
func names(unit *bytecode.Unit, in *bytecode.Instr, set bytecode.Operands) (words []string) {
	add := func(operand bytecode.Operands, first, count uint16) {
		for r := first; set&operand != 0 && r < first+count; r++ {
			words = append(words, fmt.Sprint("r", r))
		}
	}
	add(bytecode.RegA, in.A, 1)
	add(bytecode.RegB, in.B, 1)
	add(bytecode.RegC, in.C, 1)
	add(bytecode.RegD, in.D, 1)
	add(bytecode.RegB1, in.B+1, 1)
	add(bytecode.RegB2, in.B+2, 1)
	add(bytecode.Receiver, 0, 1)
	add(bytecode.Parts, in.B, in.C)
	add(bytecode.Arguments, in.Top+1, in.B+1)
	if set&bytecode.Captures != 0 {
		for _, capture := range unit.Functions[in.X].Captures {
			if capture.FromCapture {
				words = append(words, fmt.Sprint("c", capture.Index))
			} else {
				add(bytecode.Captures, capture.Index, 1)
			}
		}
	}
	if set&bytecode.Constant != 0 {
		words = append(words, constant(in.K))
	}
	return words
}

func constant(bits uint64) string {
	switch bits {
	case bytecode.Null:
		return "null"
	case bytecode.False:
		return "false"
	case bytecode.True:
		return "true"
	}
	return strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 64)
}

func describeX(unit *bytecode.Unit, fn *bytecode.Function, index int) string {
	in := &fn.Code[index]
	switch x := int(in.X); in.Op.Info().X {
	case bytecode.Nothing:
		return ""
	case bytecode.JumpOffset:
		return fmt.Sprint("to ", index+x)
	case bytecode.LoopLength:
		return fmt.Sprint("through ", index+x)
	case bytecode.Capacity:
		return fmt.Sprint("room for ", x)
	case bytecode.FieldIndex:
		return fmt.Sprint("field ", x)
	case bytecode.StaticIndex:
		return fmt.Sprint("static field ", x)
	case bytecode.CaptureIndex:
		return fmt.Sprintf("c%d (%s)", x, fn.Captures[x].Name)
	case bytecode.VariableIndex:
		return "variable " + unit.Variables[x]
	case bytecode.StringIndex:
		return strconv.Quote(unit.Strings[x])
	case bytecode.SignatureIndex:
		return "." + unit.Signatures[x]
	case bytecode.FunctionIndex:
		return fmt.Sprint("function ", x)
	case bytecode.ClassIndex:
		return "class " + unit.Classes[x].Name
	case bytecode.MethodIndex:
		return methodName(unit, x)
	case bytecode.DeclarationIndex:
		return fmt.Sprint("declaration ", x)
	}
	panic("disassembler: the X of " + in.Op.Info().Name + " has an unknown meaning")
}

func methodName(unit *bytecode.Unit, index int) string {
	method, name := unit.Methods[index], fmt.Sprintf("method %d ", index)
	if method.Function == nil {
		name += "foreign "
	}
	if method.IsStatic {
		name += "static "
	}
	return name + method.Signature
}
