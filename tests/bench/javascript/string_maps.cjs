// workloads/string_maps.wren, in JavaScript. Objects stand for the maps that are records.

const syllables = "ba ker lin do mes tra vi son quo pel an ti rus ge mo fy".split(" ");
const words = [];
for (const a of syllables) {
  for (const b of syllables) {
    for (const c of syllables) words.push(a + b + c);
  }
}

const counts = new Map();
for (let i = 0; i < 500000; i++) {
  const word = words[(i * i) % words.length];
  counts.set(word, counts.has(word) ? counts.get(word) + 1 : 1);
}
console.log(`${counts.size} ${Math.max(...counts.values())}`);

const pairs = new Map();
for (const first of words.slice(0, 24)) {
  for (const second of words) pairs.set(`${first} ${second}`, second.length);
}
let letters = 0;
for (const first of words.slice(0, 18)) {
  for (const second of words) {
    const key = `${first} ${second}`;
    letters += pairs.get(key);
    pairs.delete(key);
  }
}
console.log(`${pairs.size} ${letters}`);

const stock = words.map((word) => ({ name: word, price: word.length, quantity: 100, sold: 0 }));
let revenue = 0;
for (let day = 1; day <= 70; day++) {
  for (const item of stock) {
    if (item.quantity > item.price) {
      item.quantity--;
      item.sold++;
      revenue += item.price;
    }
  }
}
console.log(revenue);
