// workloads/numeric.wren, in JavaScript.

function collatzSteps(n) {
  let steps = 0;
  while (n !== 1) {
    n = n % 2 === 0 ? n / 2 : 3 * n + 1;
    steps++;
  }
  return steps;
}

function gcd(a, b) {
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

function xorshift(state, rounds) {
  for (let i = 0; i < rounds; i++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
  }
  return state >>> 0;
}

let longest = 0;
for (let n = 1; n <= 15000; n++) longest = Math.max(longest, collatzSteps(n));
console.log(longest);

let coprime = 0;
for (let a = 1; a <= 400; a++) {
  for (let b = 1; b <= 400; b++) {
    if (gcd(a, b) === 1) coprime++;
  }
}
console.log(coprime);

console.log(xorshift(2463534242, 800000));

let sum = 0;
for (let i = 0; i < 1500000; i++) sum += i * 3 - Math.floor(i / 4);
console.log(sum);
