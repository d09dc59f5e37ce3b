// workloads/closures.wren, in JavaScript. Array methods stand for the lazy sequences.

function makeCounter(step) {
  let count = 0;
  return () => (count += step);
}

let total = 0;
for (let i = 1; i <= 100000; i++) {
  const counter = makeCounter(i % 5);
  counter();
  counter();
  total += counter();
}
console.log(total);

const oneTo = (last) => Array.from({ length: last }, (_, index) => index + 1);
const compose = (first, second) => (x) => second(first(x));
const pipeline = oneTo(10)
  .map((n) => (x) => x + n)
  .reduce(compose);
let piped = 0;
for (let i = 1; i <= 50000; i++) piped = pipeline(piped);
console.log(piped);

const numbers = oneTo(1000);
let sum = 0;
let matches = 0;
for (let divisor = 2; divisor <= 400; divisor++) {
  sum += numbers
    .filter((n) => n % divisor !== 0)
    .map((n) => n * n)
    .slice(10, 910)
    .reduce((a, b) => a + b, 0);
  matches += numbers.reduce((count, n) => (n > divisor * 2 ? count + 1 : count), 0);
  if (numbers.every((n) => n > 0) && numbers.some((n) => n === divisor * 5)) matches++;
  numbers
    .map((n) => n + divisor)
    .forEach((n) => {
      sum -= n;
    });
}
console.log(sum);
console.log(matches);
