// workloads/number_maps.wren, in JavaScript.

const squares = new Map();
for (let n = 0; n < 300000; n++) squares.set(n * 7, n * n);

let hits = 0;
for (let n = 0; n < 600000; n++) {
  if (squares.has(n * 3)) hits++;
}
console.log(hits);

let sum = 0;
for (const [key, value] of squares) sum += key + (value % 251);
console.log(sum);

for (let n = 0; n < 290000; n++) squares.delete(n * 7);
console.log(squares.size);

const histogram = new Map();
for (let n = 0; n < 500000; n++) {
  const bucket = (n * 7919) & 1023;
  histogram.set(bucket, (histogram.get(bucket) ?? 0) + 1);
}
console.log(`${histogram.size} ${histogram.get(512)}`);

const known = new Map();
function across(width, height) {
  if (width === 0 || height === 0) return 1;
  const key = width * 1000 + height;
  let ways = known.get(key);
  if (ways === undefined) {
    ways = (across(width - 1, height) + across(width, height - 1)) % 1000003;
    known.set(key, ways);
  }
  return ways;
}

console.log(across(300, 300));
