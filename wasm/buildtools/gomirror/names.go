package gomirror

import (
	"regexp"
	"slices"
	"strings"
)

// Functions, as a module names them.
const (
	// EntryPoint is where start-up begins.
	EntryPoint = "_rt0_wasm_wasip1" //mirror:text runtime/rt0_wasip1_wasm.s TEXT %s(SB)
	// FailedNilCheck is what a nil check calls.
	FailedNilCheck = "runtime.sigpanic" //mirror:text cmd/internal/obj/wasm/wasmobj.go ctxt.LookupABI(%q, obj.ABIInternal)
	// AnyWrapper has the kind that marks a wrapper, which recover looks through.
	//
	//mirror:function
	//mirror:text cmd/internal/objabi/funcid.go "deferreturn": abi.FuncIDWrapper
	AnyWrapper = "runtime.deferreturn"
	// NilReceiverPanic makes its message from the name of its caller.
	NilReceiverPanic = "runtime.panicwrap" //mirror:function
	// StartTrace is the only way to turn on the execution tracer.
	StartTrace = "runtime.StartTrace" //mirror:function

	compareTypes = "internal/reflectlite.haveIdenticalUnderlyingType" //mirror:function
)

// ReadsFieldNames reports whether a function may care for more of a field's name than whether it is blank.
func ReadsFieldNames(function string) bool {
	return strings.HasPrefix(function, "reflect.") || function == compareTypes
}

var tracerEntry = regexp.MustCompile(`^runtime\.(traceLocker\.[A-Z]\w*|traceAdvance)$`)

// FeedsTracer reports whether a function does nothing but feed the execution tracer. None has a result.
func FeedsTracer(function string) bool { return tracerEntry.MatchString(function) }

var panickers = []string{"gopanic", "throw", "fatal", "panicdivide", "panicshift", "panicdottypeE", "panicdottypeI", "panicwrap"}

// NeverReturns reports whether a function always panics or crashes. Go's compiler relies on the same: what it puts
// after such a call is just the next block.
func NeverReturns(function string) bool {
	name, inRuntime := strings.CutPrefix(function, "runtime.")
	isClosure := strings.Contains(name, ".")
	return inRuntime && !isClosure && (strings.HasPrefix(name, "goPanic") || slices.Contains(panickers, name))
}
