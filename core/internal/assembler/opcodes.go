package assembler

// instruction is one parsed instruction.
type instruction struct {
	prefix, opcode byte
	form           form
	source         source
	operand        int
}

// form says what follows an opcode.
type form uint8

const (
	noOperand form = iota
	opensBlock
	closesBlock
	// The rest take their operand from the text.
	branchOperand
	indexOperand
	indexAndTable
	memoryOperand
	i32Operand
	i64Operand
	f64Operand
)

// source says where an operand comes from.
type source uint8

const (
	fromText source = iota
	fromArgument
	fromBase
)

const (
	opLocalGet = 0x20
	opI32Const = 0x41
	opEnd      = 0x0B
	noResult   = 0x40
	prefixMisc = 0xFC
)

// Each row names consecutive opcodes. An underscore is one that is not used.
var opcodeRows = [...]struct {
	prefix, first byte
	form          form
	names         string
}{
	{0, 0x00, noOperand, "unreachable _ _ _ _ else _ _ _ _ _ _ _ _ _ return"},
	{0, 0x02, opensBlock, "block loop if"},
	{0, opEnd, closesBlock, "end"},
	{0, 0x0C, branchOperand, "br br_if"},
	{0, 0x10, indexOperand, "call"},
	{0, 0x11, indexAndTable, "call_indirect"},
	{0, 0x1A, noOperand, "drop select"},
	{0, 0x21, indexOperand, "set tee"},
	{0, 0x28, memoryOperand, `i32.load i64.load f32.load f64.load i32.load8_s i32.load8_u _ i32.load16_u
		i64.load8_s i64.load8_u i64.load16_s i64.load16_u i64.load32_s i64.load32_u
		i32.store i64.store f32.store f64.store i32.store8 i32.store16`},
	{0, opI32Const, i32Operand, "i32.const"},
	{0, 0x42, i64Operand, "i64.const"},
	{0, 0x44, f64Operand, "f64.const"},
	{0, 0x45, noOperand, `i32.eqz i32.eq i32.ne i32.lt_s i32.lt_u i32.gt_s i32.gt_u _ i32.le_u i32.ge_s i32.ge_u
		i64.eqz i64.eq i64.ne i64.lt_s i64.lt_u i64.gt_s i64.gt_u i64.le_s i64.le_u i64.ge_s i64.ge_u`},
	{0, 0x61, noOperand, `f64.eq f64.ne f64.lt f64.gt f64.le f64.ge
		_ _ _ i32.add i32.sub i32.mul _ i32.div_u _ i32.rem_u i32.and i32.or i32.xor i32.shl _ i32.shr_u _ _
		_ i64.ctz _ i64.add i64.sub i64.mul _ _ _ i64.rem_u i64.and i64.or i64.xor i64.shl _ i64.shr_u`},
	{0, 0x99, noOperand, `f64.abs f64.neg f64.ceil f64.floor f64.trunc f64.nearest f64.sqrt
		f64.add f64.sub f64.mul f64.div f64.min f64.max f64.copysign i32.wrap_i64 _ _ _ _ _ i64.extend_i32_u`},
	{0, 0xB6, noOperand, "f32.demote_f64 f64.convert_i32_s _ f64.convert_i64_s _ f64.promote_f32 _ i64.reinterpret_f64 _ f64.reinterpret_i64"},
	{prefixMisc, 0x03, noOperand, "i32.trunc_sat_f64_u _ _ i64.trunc_sat_f64_s"},
}

func opcodes() map[string]instruction {
	table := make(map[string]instruction, 128)
	for _, row := range opcodeRows {
		names := words{text: row.names}
		for opcode, name := row.first, names.next(); name != ""; opcode, name = opcode+1, names.next() {
			table[name] = instruction{prefix: row.prefix, opcode: opcode, form: row.form}
		}
	}
	for _, name := range [...]string{"block", "if"} {
		for suffix, t := range types {
			in := table[name]
			in.operand = int(t)
			table[name+"."+suffix] = in
		}
	}
	return table
}

var types = map[string]Type{"i32": I32, "i64": I64, "f64": F64}
