package abi

// These tests compare docs/wasm-abi.md with the source.

import (
	"fmt"
	"go/constant"
	"math/bits"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func readBoth(t *testing.T) (*Interface, string) {
	read, err := Read(repository)
	require.NoError(t, err)
	page, err := os.ReadFile(repository + "/docs/wasm-abi.md")
	require.NoError(t, err)
	return read, strings.ReplaceAll(string(page), "\r", "")
}

// written returns a function's signature as the page must have it, apart from the
// words for texts and results. The page leaves out the VM, and knows that a handle is an f64.
func written(f Function) string {
	var parameters []string
	for i := 0; i < len(f.Parameters); i++ {
		switch p := f.Parameters[i]; {
		case i == 0 && f.TakesVM():
		case f.IsTextAt(i):
			parameters, i = append(parameters, `"text"`), i+1
		case p.Type == I32 || p.Type == Bool || p.Type == F64 && p.Name == "handle":
			parameters = append(parameters, p.Name)
		default:
			parameters = append(parameters, p.Name+" "+string(p.Type))
		}
	}
	return fmt.Sprintf("%s(%s) → %s", f.Name, strings.Join(parameters, ", "), f.Result)
}

// resultTypes has the page's words for results. Any other stands for an i32.
var resultTypes = map[string]Type{"": "", "f64": F64, "handle": F64, "i64": I64, "bool": Bool, "address": Address, "text": Address}

func TestTheManualHasEverySignatureAndNoOther(t *testing.T) {
	read, page := readBoth(t)
	var declared, stated []string
	for _, f := range slices.Concat(read.Exports, read.Imports) {
		declared = append(declared, written(f))
	}
	text := regexp.MustCompile(`"\w+"`)
	for _, found := range regexp.MustCompile("`([a-z_]+)\\(([^)`]*)\\)(?: → (\\w+))?`").FindAllStringSubmatch(page, -1) {
		name, parameters := found[1], strings.TrimPrefix(text.ReplaceAllString(found[2], `"text"`), "vm, ")
		result, isNamed := resultTypes[found[3]]
		if !isNamed {
			result = I32
		}
		// A call with a number in it is an example.
		if !regexp.MustCompile(`(^|, )[-\d]`).MatchString(parameters) {
			stated = append(stated, fmt.Sprintf("%s(%s) → %s", name, parameters, result))
		}
	}
	assert.Empty(t, without(declared, stated), "the page lacks these")
	assert.Empty(t, without(stated, declared), "the module lacks these")
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

// statements has, for a paragraph or a row that contains the key, the phrases in which it states constants.
var statements = map[string][]string{
	"A status is": {"{Status.SUCCESS} success", "{Status.COMPILE_ERROR} compile error", "{Status.RUNTIME_ERROR} runtime error",
		"{Status.WAITING} waiting", "{Status.PAUSED} paused"},
	"`get_slot_type(": {"{Kind.BOOL} boolean", "{Kind.NUM} number", "{Kind.FOREIGN} foreign", "{Kind.LIST} list", "{Kind.MAP} map",
		"{Kind.NULL} null", "{Kind.STRING} string", "{Kind.UNKNOWN} other", "{Kind.FN} function", "{Kind.CLASS} class"},
	"`report(": {"{Report.COMPILE} compile error", "{Report.RUNTIME} runtime error", "{Report.FRAME} a frame",
		"{Report.LIMIT} for a limit", "{Report.HOST_ABORT} for the error", "from {Notice.TRAPPED} on"},
	"A pause, until":          {"| {Notice.TRAPPED} |"},
	"The same, for an error":  {"| {Notice.RAISED} |"},
	"moved their breakpoints": {"| {Notice.BREAKPOINTS_MOVED} |"},
	"A sample.":               {"| {Notice.SAMPLED} |"},
	"`misuse(":                {"{Misuse.WRONG_STATE} wrong state", "{Misuse.WRONG_TYPE} wrong type", "{Misuse.OUT_OF_RANGE} out of range"},
	"`resolve_module(":        {"{Answer.NONE} cannot be resolved", "{Answer.GIVEN} the reply", "{Answer.UNCHANGED} the name stands"},
	"`load_module(":           {"{Answer.NONE} not found", "{Answer.GIVEN} the reply"},
	"`vm_new(":                {"{Jit.ON} on", "{Jit.OFF} off", "{Jit.EAGER} eager"},
	"`check_code(":            {"default is {Checking.QUIET}", "{Checking.LOUD}, a fault", "{Checking.VERIFIED}, so does"},
	"`set_slot_new_buffer(": {"{ElementType.INT8} `i8`", "{ElementType.UINT8} `u8`", "{ElementType.UINT8_CLAMPED} clamped",
		"{ElementType.INT16} `i16`", "{ElementType.UINT16} `u16`", "{ElementType.INT32} `i32`", "{ElementType.UINT32} `u32`",
		"{ElementType.FLOAT16} `f16`", "{ElementType.FLOAT32} `f32`", "{ElementType.FLOAT64} `f64`"},
	"`debug_step(": {"{Step.CONTINUE} nowhere", "{Step.IN} in", "{Step.OVER} over", "{Step.OUT} out", "{Step.PAUSE} as {Step.IN}"},
	"`debug(": {"{PauseOn.NO_ERRORS} no errors", "{PauseOn.UNCAUGHT_ERRORS} uncaught", "{PauseOn.ALL_ERRORS} all",
		"{Special.DETACH} detaches"},
	"`debug_variables(":    {"{Scope.FRAME} a frame's", "{Scope.MODULE} its module's", "{Scope.ERROR} the error", "{Scope.FIELD} the fields"},
	"`interpret(":          {"unless {Special.NO_SLOT}", "of {Special.AS_FILE} is reserved"},
	"A **task** is":        {"{Special.NO_TASK} for none"},
	"A *binding* is":       {"{Special.NO_BINDING} is none"},
	"`begin_charge(":       {"With {Special.LAST_RUN}"},
	"`standing_buffer(":    {"{Size.STANDING_BUFFER} bytes", "{Reply.SIZE} bytes", "`address` at {Reply.ADDRESS}", "`length` at {Reply.LENGTH}"},
	"`get_slot_reference(": {"{Size.REFERENCE_COST} bytes"},

	"`slot_window` lets": {"{WindowField.SIZE} bytes"},
	"the VM's slots are": {"| {WindowField.SLOTS} |", "how many at {Slice.LENGTH}", "fit at {Slice.CAPACITY}",
		"Null is `0x{UpperWord.NULL:hex}{LowerWord.NULL:hex}`", "false `0x{UpperWord.FALSE:hex}{LowerWord.FALSE:hex}`",
		"true `0x{UpperWord.TRUE:hex}{LowerWord.TRUE:hex}`"},
	"the present slot 0": {"| {WindowField.FIRST} |"},
	"entries of handles": {"| {WindowField.HANDLES} |", "{HandleEntry.SIZE} bytes", "value at {HandleEntry.VALUE}",
		"stamp at {HandleEntry.STAMP}", "`i16` at {HandleEntry.ARITY}", "× 2{Size.HANDLE_INDEXES:exponent} +"},
	"`find_foreign` gives": {"| {WindowField.STAND_INS} |", "offset {Foreign.OBJECT}"},
	"A `u32` that changes": {"| {WindowField.MOVES} |"},
	"suspended itself":     {"| {WindowField.SUSPENDED} |"},
}

// unstated has the constants that the page need not give, or the start of their names.
var unstated = []string{
	"LimitMessage.", "Size.DEFAULT_MEMORY_LIMIT", "Size.MAX_ARITY", "Size.MIN_CYCLE_HEAP",
	"HandleEntry.IS_OWED", "HandleEntry.IS_REFERENCE", "Foreign.SIZE",
}

func TestTheManualStatesTheConstants(t *testing.T) {
	read, page := readBoth(t)
	values, isStated := read.Constants(), map[string]bool{}
	placeholder := regexp.MustCompile(`\{([\w.]+):?(\w*)\}`)
	fill := func(found string) string {
		parts := placeholder.FindStringSubmatch(found)
		require.Contains(t, values, parts[1])
		isStated[parts[1]] = true
		number, _ := constant.Int64Val(values[parts[1]])
		switch parts[2] {
		case "hex":
			return fmt.Sprintf("%08X", number)
		case "exponent":
			return strings.Map(func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }, fmt.Sprint(bits.Len64(uint64(number))-1))
		}
		return fmt.Sprint(number)
	}

	page = regexp.MustCompile(`(\d),(\d{3})`).ReplaceAllString(page, "$1$2")
	passages := strings.Split(strings.ReplaceAll(page, "\n|", "\n\n|"), "\n\n")
	for key, phrases := range statements {
		var text string
		for _, passage := range passages {
			if passage = strings.Join(strings.Fields(passage), " "); strings.Contains(passage, key) {
				text += " " + passage + " "
			}
		}
		for _, phrase := range phrases {
			phrase = placeholder.ReplaceAllStringFunc(phrase, fill)
			assert.Regexp(t, `[^\d-]`+regexp.QuoteMeta(phrase)+`\D`, text, "the passage with %q must say %q", key, phrase)
		}
	}
	for name := range values {
		isExcused := slices.ContainsFunc(unstated, func(start string) bool { return strings.HasPrefix(name, start) })
		assert.True(t, isStated[name] || isExcused, "state %s in docs/wasm-abi.md, and add its phrase to statements", name)
	}
}
