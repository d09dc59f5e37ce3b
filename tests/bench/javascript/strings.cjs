// workloads/strings.wren, in JavaScript.

const levels = ["info", "warning", "error", "debug"];
const places = ["Oslo", "São Paulo", "Kraków", "Nairobi", "Lima"];

let size = 0;
let spaces = 0;
let digits = 0;
let errorTime = 0;
let warnings = 0;

function toUpperCase(text) {
  let upper = "";
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    upper += String.fromCharCode(code >= 97 && code <= 122 ? code - 32 : code);
  }
  return upper;
}

for (let page = 0; page < 400; page++) {
  const lines = [];
  for (let i = page * 30; i < page * 30 + 30; i++) {
    lines.push(`${i} [${levels[i % 4]}] request from ${places[i % 5]} took ${(i % 97) / 4} ms`);
  }
  const log = lines.join("\n");
  size += log.replaceAll("request", "call").length;

  for (const character of log) {
    if (character === " ") spaces++;
  }
  for (let i = 0; i < log.length; i++) {
    const code = log.charCodeAt(i);
    if (code >= 48 && code <= 57) digits++;
  }

  for (const line of log.split("\n")) {
    if (line.includes("[error]") && line.endsWith("ms")) errorTime += Number(line.split(" ").at(-2));
    const level = line.slice(line.indexOf("[") + 1, line.indexOf("]"));
    if (toUpperCase(" ".repeat(3) + level).trim() === "WARNING") warnings++;
  }
}

console.log(`${size} ${spaces} ${digits}`);
console.log(`${errorTime} ${warnings}`);
