// workloads/lists.wren, in JavaScript.

const { Random } = require("./support.cjs");

function primesBelow(limit) {
  const isComposite = new Array(limit).fill(false);
  const primes = [];
  for (let n = 2; n < limit; n++) {
    if (isComposite[n]) continue;
    primes.push(n);
    for (let multiple = n * n; multiple < limit; multiple += n) isComposite[multiple] = true;
  }
  return primes;
}

function mergeSort(list) {
  if (list.length < 2) return list;
  const middle = Math.floor(list.length / 2);
  const left = mergeSort(list.slice(0, middle));
  const right = mergeSort(list.slice(middle));
  const merged = [];
  let i = 0;
  let j = 0;
  while (merged.length < list.length) {
    merged.push(j === right.length || (i < left.length && left[i] <= right[j]) ? left[i++] : right[j++]);
  }
  return merged;
}

const checksum = (list) => list.reduce((sum, element) => (sum * 31 + element) % 1000003, 0);

const primes = primesBelow(1000000);
console.log(`${primes.length} ${primes.at(-1)}`);

const random = new Random(7);
const numbers = [];
for (let i = 0; i < 30000; i++) numbers.push(Math.floor(random.float(0, 1000000)));

console.log(checksum(numbers.toSorted((a, b) => a - b)));
console.log(checksum(numbers.toSorted((a, b) => b - a)));
console.log(checksum(mergeSort(numbers)));
