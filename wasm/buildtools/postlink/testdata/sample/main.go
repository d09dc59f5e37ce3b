// Command sample is a reactor. It prints the results of code that depends on every kind of jump, and on resuming in each of them.
package main

import "runtime"

func main() {}

//go:wasmexport run
func run() {
	println("switches", switches())
	println("loops", resumeInLoops())
	println("goto", tangled(0), tangled(1), tangled(2))
	println("recursion", depth(2000))
	println("collections", collections())
	for i := range 6 {
		println("recovered", fail(i), failWithDeferInLoop(i))
	}
	println("goroutines", pingPong())
	println("hidden", hiddenCalls())
	println("wrapped", recoverThroughWrappers())
	println("keys", structKeys())
	_, _, line, _ := runtime.Caller(0)
	println("line", line)
}

//go:noinline
func onLoadedByte(code []byte) (sum int) {
	for i := range code {
		switch code[i] {
		case 0:
			sum += 3
		case 1:
			sum *= 5
		case 2, 9:
			sum ^= 0x55
		case 3:
			runtime.Gosched()
			fallthrough
		case 4:
			sum -= i
		case 5:
			continue
		case 7:
			sum >>= 1
		case 10, 11, 12:
			sum = -sum
		}
		sum++
	}
	return sum
}

//go:noinline
func onInteger[T int8 | uint8 | int32 | uint32 | int64 | uint64](value T) int {
	switch value {
	case 20:
		return 2
	case 21:
		return 3
	case 22, 23, 24:
		return 5
	case 26:
		return 7
	case 27:
		return 11
	case 28:
		return 13
	case 30:
		return 17
	case 31:
		return 19
	}
	return 1
}

//go:noinline
func onRanges(value int64) int {
	switch {
	case value < 0:
		return 1
	case value == 1:
		return 2
	case value == 2:
		return 3
	case value == 3:
		return 4
	case value == 4:
		return 5
	case value == 5:
		return 6
	case value > 8:
		return 7
	}
	return 8
}

func switches() (sum int) {
	var code []byte
	for _, high := range []int64{0, 1 << 8, 1 << 31, 1 << 32, -1 << 32, -1 << 63} {
		for low := int64(-40); low < 40; low++ {
			v := high + low
			code = append(code, byte(v))
			for _, result := range []int{
				onInteger(int8(v)), onInteger(uint8(v)), onInteger(int32(v)), onInteger(uint32(v)),
				onInteger(v), onInteger(uint64(v)), onRanges(v),
			} {
				sum = sum*31 + result
			}
		}
	}
	return sum + onLoadedByte(code)
}

// resumeInLoops leaves the WebAssembly stack at every depth of a nest of loops.
func resumeInLoops() (sum int) {
outer:
	for i := range 9 {
		runtime.Gosched()
		for j := range 9 {
			for k := range 9 {
				switch sum = sum*3 + k; {
				case k == j+2:
					continue outer
				case k > i:
					runtime.Gosched()
				case i+j+k == 20:
					break outer
				}
			}
			if i+j == 3 {
				runtime.GC()
			}
		}
	}
	return sum
}

// tangled has a loop with three entries.
//
//go:noinline
func tangled(entry int) int {
	sum := 1
	if entry == 1 {
		goto second
	}
	if entry == 2 {
		goto third
	}
first:
	sum += 7
second:
	runtime.Gosched()
	if sum *= 3; sum%4 == 0 {
		goto first
	}
third:
	if sum++; sum%5 == 0 {
		goto second
	}
	if sum < 1e6 {
		goto first
	}
	return sum
}

// depth grows the stack in the middle of a loop.
func depth(n int) (sum int) {
	var frame [32]int
	for i := range frame {
		frame[i] = n + i
		if i == n%32 && n > 0 {
			sum += depth(n - 1)
		}
	}
	return sum + frame[n%7]
}

type link struct {
	next  *link
	value int
}

func collections() (sum int) {
	lists := map[int]*link{}
	for i := range 30_000 {
		if lists[i%100] = (&link{lists[i%100], i}); i%1009 == 0 {
			delete(lists, i%100)
		}
		if i%10_000 == 0 {
			runtime.GC()
		}
	}
	for _, list := range lists {
		for ; list != nil; list = list.next {
			sum += list.value
		}
	}
	return sum
}

func (l link) size() int { return l.value }

var nilReceiver interface{ size() int } = (*link)(nil)

//go:noinline
func misbehave(kind int, list *link) int {
	switch kind {
	case 0:
		return list.value
	case 1:
		return make([]int, kind)[kind]
	case 2:
		return 1 / (kind - 2)
	case 3:
		panic("on purpose")
	case 5:
		return nilReceiver.size()
	}
	return kind
}

func describe(recovered any) string {
	switch recovered := recovered.(type) {
	case error:
		return recovered.Error()
	case string:
		return recovered
	}
	return "nothing"
}

func fail(kind int) (message string) {
	defer func() { message = describe(recover()) }()
	misbehave(kind, nil)
	return "lost"
}

func failWithDeferInLoop(kind int) (message string) {
	for range 2 {
		defer func() { message += describe(recover()) + ";" }()
		misbehave(kind, nil)
	}
	return ""
}

func pingPong() (sum int) {
	numbers := make(chan int)
	go func() {
		for i := range 100 {
			numbers <- i * i
		}
		close(numbers)
	}()
	for n := range numbers {
		sum = sum*7 + n
	}
	return sum
}
