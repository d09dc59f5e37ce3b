package interp

import (
	"slices"
	"strings"

	"wrenwasm/core/internal/bytecode"
)

// symbolTable numbers method signatures. A VM's table continues its library's or,
// once there are clones, some in between that they share. Each of those is more than
// twice as long as the next, so there are few however deep the clones go.
type symbolTable struct {
	shared *symbolTable
	// start is its first symbol.
	start      int
	symbols    map[string]uint32
	signatures []string
	// size is what has been charged for all but the library's.
	size int
}

// nameCost is roughly what a table spends on a name, besides its bytes.
const nameCost = 96

// reserveOperators gives each operator the symbol equal to its Op.
func (t *symbolTable) reserveOperators() {
	t.symbols = make(map[string]uint32, 400)
	t.signatures = make([]string, bytecode.SetIndex+1, 400)
	for op := bytecode.Add; op.IsOperator(); op++ {
		if !op.HasConstantOperand() {
			t.signatures[op] = op.Signature()
			t.symbols[op.Signature()] = uint32(op)
		}
	}
}

// continued returns an empty table that follows on from this one.
func (t *symbolTable) continued(size int) symbolTable {
	return symbolTable{shared: t, start: t.start + len(t.signatures), size: size}
}

func (t *symbolTable) find(signature string) (uint32, bool) {
	if t.shared != nil {
		if symbol, ok := t.shared.find(signature); ok {
			return symbol, true
		}
	}
	symbol, ok := t.symbols[signature]
	return symbol, ok
}

func (t *symbolTable) intern(signature string) (symbol uint32, isNew bool) {
	if symbol, ok := t.find(signature); ok {
		return symbol, false
	}
	if t.symbols == nil {
		t.symbols = map[string]uint32{}
	}
	// The signature may be a slice of a large source text.
	signature = strings.Clone(signature)
	symbol = uint32(t.start + len(t.signatures))
	t.symbols[signature] = symbol
	t.signatures = append(t.signatures, signature)
	return symbol, true
}

func (t *symbolTable) signature(symbol uint32) string {
	if int(symbol) < t.start {
		return t.shared.signature(symbol)
	}
	return t.signatures[int(symbol)-t.start]
}

// fork returns a table for a clone. Neither adds to what they share.
func (t *symbolTable) fork() symbolTable {
	if len(t.signatures) == 0 {
		return t.shared.continued(t.size)
	}
	frozen := *t
	for between := t.shared; between.shared != nil && len(between.signatures) <= 2*len(frozen.signatures); between = between.shared {
		frozen.shared, frozen.start, frozen.signatures = between.shared, between.start, slices.Concat(between.signatures, frozen.signatures)
		for i, signature := range between.signatures {
			frozen.symbols[signature] = uint32(between.start + i)
		}
	}
	*t = frozen.continued(t.size)
	return *t
}

func (vm *VM) symbol(signature string) uint32 {
	symbol, isNew := vm.symbols.intern(signature)
	if isNew {
		vm.symbols.size += nameCost + len(signature)
		vm.Charge(nameCost + len(signature))
	}
	return symbol
}

// Signature returns the signature that a symbol stands for.
func (vm *VM) Signature(symbol uint32) string { return vm.symbols.signature(symbol) }

// Symbol returns the method that a linked call or operator invokes.
func Symbol(in *bytecode.Instr) uint32 {
	if in.Op.IsOperator() {
		return uint32(in.Op.RegisterForm())
	}
	return uint32(in.X)
}
