package assembler

import (
	"slices"
	"strconv"
)

// words splits a text at white space, dropping comments from ";;" on.
type words struct{ text string }

func (w *words) next() string {
	text, start := w.text, 0
	for inComment := false; start < len(text); start++ {
		if inComment = text[start] == ';' || inComment && text[start] != '\n'; !inComment && text[start] > ' ' {
			break
		}
	}
	end := start
	for end < len(text) && text[end] > ' ' {
		end++
	}
	w.text = text[end:]
	return text[start:end]
}

func (w *words) peek() string {
	ahead := *w
	return ahead.next()
}

// parse reads instructions up to the end of the text or the word "func".
func (d *Dialect) parse(w *words, locals []string) []instruction {
	var template []instruction
	var labels []string
	for {
		before := *w
		word := w.next()
		if word == "" || word == "func" {
			*w = before
			return template
		}
		in, isOpcode := d.opcodes[word]
		switch {
		case word == "base":
			in = instruction{opcode: opI32Const, form: i32Operand, source: fromBase}
		case word[0] == '$':
			in = d.withOperand(instruction{opcode: opLocalGet, form: indexOperand}, word, locals)
		case !isOpcode:
			in = d.withOperand(instruction{opcode: opI32Const, form: i32Operand}, word, nil)
		case in.form == opensBlock:
			if in.operand == 0 {
				in.operand = noResult
			}
			if labels = slices.Insert(labels, 0, ""); len(w.peek()) > 1 && w.peek()[:2] == "$." {
				labels[0] = w.next()
			}
		case in.form == closesBlock && len(labels) > 0:
			labels = labels[1:]
		case in.form == branchOperand:
			in = d.withOperand(in, w.next(), labels)
		case in.form > branchOperand:
			in = d.withOperand(in, w.next(), locals)
		}
		template = append(template, in)
	}
}

func (d *Dialect) withOperand(in instruction, word string, names []string) instruction {
	if word == "%" || word == "$" {
		in.source = fromArgument
		return in
	}
	n, ok := d.symbols[word]
	if word[0] == '$' {
		n = slices.Index(names, word)
		ok = n >= 0
	} else if !ok {
		number, err := strconv.ParseInt(word, 0, 64)
		n, ok = int(number), err == nil
	}
	if !ok {
		panic("assembler: unknown word " + word)
	}
	in.operand = n
	return in
}

// Routine is a whole function, written as
//
//	func name $parameter type ... [-> type] [local $name type ...]
//	  instructions
//
// One without instructions declares an import.
type Routine struct {
	Name      string
	Signature Signature

	locals   []Type
	template []instruction
}

// ParseRoutines reads a series of routines. Each one's name becomes a symbol
// for its position in the series, so that those after it can call it.
func (d *Dialect) ParseRoutines(text string) []Routine {
	var routines []Routine
	for w := (&words{text: text}); w.next() == "func"; {
		r := Routine{Name: w.next()}
		d.symbols[r.Name] = len(routines)
		names, parameters := declarations(w, nil)
		r.Signature.Parameters = string(parameters)
		if w.peek() == "->" {
			w.next()
			r.Signature.Result = types[w.next()]
		}
		if w.peek() == "local" {
			w.next()
			names, r.locals = declarations(w, names)
		}
		r.template = d.parse(w, names)
		routines = append(routines, r)
	}
	return routines
}

// declarations reads "$name type" for as long as that is what follows.
func declarations(w *words, names []string) ([]string, []Type) {
	var declared []Type
	for {
		ahead := *w
		name, t := ahead.next(), types[ahead.next()]
		if t == 0 || name[0] != '$' {
			return names, declared
		}
		*w, names, declared = ahead, append(names, name), append(declared, t)
	}
}

// IsImport reports whether the routine has no instructions.
func (r *Routine) IsImport() bool { return len(r.template) == 0 }

// Assemble returns the routine's code, with "base" standing for base.
func (r *Routine) Assemble(base int) *Code {
	c := &Code{Base: base, locals: r.locals}
	c.emit(r.template, nil)
	return c
}
