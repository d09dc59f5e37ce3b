// workloads/recursion.wren, in JavaScript.

function fib(n) {
  if (n < 2) return n;
  return fib(n - 1) + fib(n - 2);
}

function tak(x, y, z) {
  if (y >= x) return z;
  return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
}

function ackermann(m, n) {
  if (m === 0) return n + 1;
  if (n === 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

function hanoi(disks, from, to, spare) {
  if (disks === 0) return 0;
  return hanoi(disks - 1, from, spare, to) + 1 + hanoi(disks - 1, spare, to, from);
}

console.log(fib(31));
console.log(tak(24, 16, 8));
console.log(ackermann(3, 7));
console.log(hanoi(19, "left", "right", "middle"));
