// workloads/fibers.wren, in JavaScript. Generators stand for fibers, and `catch` for `try()`.

function* naturals() {
  for (let n = 1; ; n++) yield n;
}

function* runningSum(source) {
  let sum = 0;
  while (true) {
    sum = (sum + source.next().value) & 65535;
    yield sum;
  }
}

let pipeline = naturals();
for (let stage = 1; stage <= 4; stage++) pipeline = runningSum(pipeline);
let last;
for (let i = 1; i <= 300000; i++) last = pipeline.next().value;
console.log(last);

class Worker {
  constructor(jobs) {
    this.done = 0;
    this.isDone = false;
    this.fiber = this.run(jobs);
  }
  *run(jobs) {
    for (let job = 1; job <= jobs; job++) {
      this.work(job);
      yield;
    }
  }
  work(job) {
    this.done += job;
  }
}

const workers = Array.from({ length: 500 }, (_, i) => new Worker(2001 + i));
let busy = true;
while (busy) {
  busy = false;
  for (const worker of workers) {
    if (worker.isDone) continue;
    worker.isDone = worker.fiber.next().done;
    busy = true;
  }
}
console.log(workers.reduce((sum, worker) => sum + worker.done, 0));

let failures = 0;
for (let i = 1; i <= 200000; i++) {
  const attempt = () => {
    if ((i & 3) === 0) throw "unlucky";
  };
  try {
    attempt();
  } catch {
    failures++;
  }
}
console.log(failures);
