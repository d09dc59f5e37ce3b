package corelib

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"wrenwasm/core/internal/heap"
)

func newHeap(t *testing.T) *heap.Heap {
	t.Helper()
	h := heap.New(64<<20, false)
	require.NotNil(t, h)
	t.Cleanup(h.Free)
	return h
}

// sampleNumbers mixes arbitrary finite numbers with the kinds that have fast
// paths, and with those on the edges of them.
func sampleNumbers() []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []float64{0, math.Copysign(0, -1), math.MaxFloat64, math.SmallestNonzeroFloat64}
	for power := -6; power <= 17; power++ {
		n := math.Pow10(power)
		numbers = append(numbers, n, math.Nextafter(n, 0), math.Nextafter(n, 2*n), n*(1-4e-15), n*(1-5e-15), n*(1-6e-15))
	}
	for range 20_000 {
		scale := math.Pow10(random.IntN(19))
		numbers = append(numbers,
			math.Float64frombits(random.Uint64()&^(1<<52)),
			random.NormFloat64()*1e14/scale,
			float64(random.Int64()>>random.IntN(64)),
			float64(random.IntN(1e6))/scale,
			(float64(1e13+random.IntN(9e13))+0.5)/scale)
	}
	return numbers
}

func TestAppendNumberAgreesWithStrconv(t *testing.T) {
	for _, n := range sampleNumbers() {
		got, want := string(AppendNumber([]byte("n="), n)), "n="+strconv.FormatFloat(n, 'g', precision, 64)
		if got != want {
			t.Fatalf("%v prints as %s, want %s", n, got, want)
		}
	}
}

func TestParseNumberAgreesWithStrconv(t *testing.T) {
	h := newHeap(t)
	check := func(text string) {
		want, err := strconv.ParseFloat(text, 64)
		got, ok, tooLarge := parseNumber(h, text)
		if !ok || tooLarge != (err != nil) || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q parses as %v, %v, %v, want %v, %v", text, got, ok, tooLarge, want, err)
		}
	}
	for i, n := range sampleNumbers() {
		check(strconv.FormatFloat(n, "efgxEX"[i%6], i%23-1, 64))
	}
	// A digit far beyond those that are kept still breaks a tie.
	zeros := strings.Repeat("0", 2*maxSignificant)
	check("9007199254740993." + zeros)
	check("9007199254740993." + zeros + "1")
	check("0." + zeros + "25e" + strconv.Itoa(len(zeros)))
	check("1e99999999999999999999")
	check("1e-99999999999999999999")
}

func TestModuloAgreesWithMath(t *testing.T) {
	numbers := append(sampleNumbers()[:20_000], math.Inf(1), math.Inf(-1), math.NaN())
	for i, x := range numbers {
		for _, y := range []float64{numbers[i*7919%len(numbers)], 0, -3, 0.1, 1 << 32, math.Inf(1)} {
			got, want := heap.HostNum(modulo(x, y)), heap.HostNum(math.Mod(x, y))
			if got != want {
				t.Fatalf("%v %% %v is %v, want %v", x, y, got.Num(), want.Num())
			}
		}
	}
}

func TestSortKeyKeepsTheOrder(t *testing.T) {
	numbers := append(sampleNumbers(), math.Inf(1), math.Inf(-1))
	for i, x := range numbers[1:] {
		y := numbers[i]
		if less := sortKey(heap.Num(x)) < sortKey(heap.Num(y)); less != (x < y) {
			t.Fatalf("the key of %v is below that of %v: %v", x, y, less)
		}
	}
	assert.Equal(t, sortKey(heap.Num(0)), sortKey(heap.Num(math.Copysign(0, -1))))
}
