package gomirror

// A Goroutine is as much of one as it takes to find its stack.
//
//mirror:start runtime.g
type Goroutine struct {
	StackLow  uint64 `go:"stack.lo"`
	StackHigh uint64 `go:"stack.hi"`
	_         [4]uint64
	Thread    uint64 `go:"m"`
	SavedSP   uint64 `go:"sched.sp"`
}

// A Thread has a goroutine of its own, which runs on the SystemStack.
//
//mirror:start runtime.m
type Thread struct {
	SystemGoroutine uint64 `go:"g0"`
}

// SystemStack lies among the variables.
//
//mirror:whole runtime.m0Stack
type SystemStack struct{ _ [8192]byte }

// AboveFirstSP is how far below the end of the SystemStack the first instruction of EntryPoint points SP.
//
//mirror:text runtime/rt0_wasip1_wasm.s TEXT _rt0_wasm_wasip1(SB),NOSPLIT,$0 MOVD $runtime·wasmStack+(m0Stack__size-%d)(SB), SP
const AboveFirstSP = 16

// An InitTask is followed by the init functions of its package.
//
//mirror:whole runtime.initTask
type InitTask struct {
	State     uint32 `go:"state"`
	Functions uint32 `go:"nfns"`
}

// InitDone is the state of an InitTask whose functions are never read again.
const InitDone = 2 //mirror:text runtime/proc.go switch t.state { case %d: // fully initialized return

// A DebugSetting is one of GODEBUG's, with the address of its variable of 32 bits.
//
//mirror:start runtime.dbgVar
type DebugSetting struct {
	Name     [2]uint64 `go:"name"`
	Variable uint64    `go:"value"`
}

// Under the setting MarksGarbage, the collector fills what it frees with FreedMark.
const (
	MarksGarbage = "clobberfree" //mirror:text runtime/runtime1.go {name: %q, value: &debug.clobberfree}
	FreedMark    = 0xdeadbeef    //mirror:text runtime/mgcsweep.go *(*uint32)(add(x, i)) = %#x
)
