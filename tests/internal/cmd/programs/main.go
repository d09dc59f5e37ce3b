// Command programs prints package progen's programs, for tests that run in a JavaScript engine:
//
//	programs FIRST_SEED COUNT HEAT...
//
// Each line is a JSON object with a seed, and its program at each heat.
package main

import (
	"encoding/json"
	"log"
	"os"
	"strconv"

	"wrenwasm/tests/internal/progen"
)

func main() {
	var numbers []int
	for _, argument := range os.Args[1:] {
		n, err := strconv.Atoi(argument)
		if err != nil || n < 0 {
			log.Fatalf("%q is not a whole number", argument)
		}
		numbers = append(numbers, n)
	}
	if len(numbers) < 3 {
		log.Fatal("usage: programs FIRST_SEED COUNT HEAT...")
	}
	out := json.NewEncoder(os.Stdout)
	for seed := numbers[0]; seed < numbers[0]+numbers[1]; seed++ {
		programs := map[int]progen.Program{}
		for _, heat := range numbers[2:] {
			programs[heat] = progen.Generate(uint64(seed), heat)
		}
		if err := out.Encode(map[string]any{"seed": seed, "programs": programs}); err != nil {
			log.Fatal(err)
		}
	}
}
