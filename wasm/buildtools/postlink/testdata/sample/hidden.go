package main

import "runtime"

// Each function here that has "only" in its name can be reached in just one way once start-up is over.

var (
	storedFunction func() int
	storedClosure  func() int
	storedValue    any
	staticTable    = []func() int{onlyInStaticTable}
	requests       = make(chan int)
	replies        = make(chan int)
	fromInit       = onlyInInit(3)
	fromPrepare    int
	garbage        []byte
)

type (
	counter  interface{ OnlyByAssertion() int }
	hiddenIn struct{ value int }
)

//go:wasmexport prepare_snapshot
func prepareSnapshot() {
	onlyInPrepare(4)
	parkGoroutine()
	garbage = nil
	runtime.GC()
}

//go:wasmexport initialized
func initialized() {}

//go:noinline
func onlyInInit(n int) int { return n * n }

//go:noinline
func onlyInPrepare(n int) {
	fromPrepare, storedFunction, storedValue = n, onlyStored, &hiddenIn{n}
	storedClosure = func() int { return onlyInClosure(n) }
	garbage = make([]byte, 26)
	for i := range garbage {
		garbage[i] = byte('Z' - i)
	}
}

//go:noinline
func parkGoroutine() {
	go func() {
		replies <- 0
		replies <- onlyAfterResuming(<-requests)
	}()
	<-replies
}

//go:noinline
func onlyStored() int { return 10 }

//go:noinline
func onlyInStaticTable() int { return 200 }

//go:noinline
func onlyInClosure(n int) int { return n * 1000 }

//go:noinline
func onlyAfterResuming(n int) int { return n * 10_000 }

//go:noinline
func (h *hiddenIn) OnlyByAssertion() int { return h.value * 100_000 }

func hiddenCalls() int {
	requests <- 5
	return fromInit + fromPrepare + storedFunction() + staticTable[0]() + storedClosure() + <-replies +
		storedValue.(counter).OnlyByAssertion()
}

//go:noinline
func tryToRecover(message *string) { *message += describe(recover()) + ";" }

// inlinedIntoWrapper stands between the deferred call and recover, which must therefore fail.
func inlinedIntoWrapper(message *string) { tryToRecover(message) }

func recoverThroughWrappers() (message string) {
	defer tryToRecover(&message)
	defer inlinedIntoWrapper(&message)
	panic("wrapped")
}

//go:wasmexport crash
func crash() { misbehave(1, nil) }

// structKeys has the runtime hash a struct by its type, of which it must skip the blank field alone.
func structKeys() int {
	type key struct {
		unusualFieldName string
		_                int
		OnlyByAssertion  float64
	}
	keys := map[any]int{}
	for i := range 100 {
		keys[key{unusualFieldName: "a", OnlyByAssertion: float64(i % 40)}]++
	}
	return len(keys)
}
