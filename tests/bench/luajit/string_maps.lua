-- workloads/string_maps.wren, for LuaJIT.

local support = require("support")

local syllables = {
  "ba", "ker", "lin", "do", "mes", "tra", "vi", "son", "quo", "pel", "an", "ti", "rus", "ge", "mo", "fy",
}
local words = {}
for _, a in ipairs(syllables) do
  for _, b in ipairs(syllables) do
    for _, c in ipairs(syllables) do table.insert(words, a .. b .. c) end
  end
end

local counts, wordCount = {}, #words
for i = 0, 500000 - 1 do
  local word = words[i * i % wordCount + 1]
  counts[word] = (counts[word] or 0) + 1
end
local highest = 0
for _, count in pairs(counts) do highest = math.max(highest, count) end
print(support.count(counts) .. " " .. highest)

local couples = {}
for i = 1, 24 do
  for _, second in ipairs(words) do couples[words[i] .. " " .. second] = #second end
end
local letters = 0
for i = 1, 18 do
  for _, second in ipairs(words) do
    local key = words[i] .. " " .. second
    letters = letters + couples[key]
    couples[key] = nil
  end
end
print(support.count(couples) .. " " .. letters)

local stock = support.map(words, function(word) return { name = word, price = #word, quantity = 100, sold = 0 } end)
local revenue = 0
for _ = 1, 70 do
  for _, item in ipairs(stock) do
    if item.quantity > item.price then
      item.quantity = item.quantity - 1
      item.sold = item.sold + 1
      revenue = revenue + item.price
    end
  end
end
print(revenue)
