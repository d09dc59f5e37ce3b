-- workloads/strings.wren, for LuaJIT.

local levels = { "info", "warning", "error", "debug" }
local places = { "Oslo", "São Paulo", "Kraków", "Nairobi", "Lima" }

local size, spaces, digits, errorTime, warnings = 0, 0, 0, 0, 0

local function toUpperCase(text)
  local upper = ""
  for i = 1, #text do
    local byte = text:byte(i)
    upper = upper .. string.char(byte >= 97 and byte <= 122 and byte - 32 or byte)
  end
  return upper
end

local function countCodePoints(text)
  local count = 0
  for i = 1, #text do
    if bit.band(text:byte(i), 0xc0) ~= 0x80 then count = count + 1 end
  end
  return count
end

local function split(text, separator)
  local parts, start = {}, 1
  while true do
    local at = text:find(separator, start, true)
    parts[#parts + 1] = text:sub(start, at and at - 1 or #text)
    if not at then return parts end
    start = at + #separator
  end
end

for page = 0, 400 - 1 do
  local lines = {}
  for i = page * 30, page * 30 + 29 do
    local level, place = levels[i % 4 + 1], places[i % 5 + 1]
    table.insert(lines, i .. " [" .. level .. "] request from " .. place .. " took " .. i % 97 / 4 .. " ms")
  end
  local log = table.concat(lines, "\n")
  size = size + countCodePoints((log:gsub("request", "call")))

  for i = 1, #log do
    if log:sub(i, i) == " " then spaces = spaces + 1 end
  end
  for i = 1, #log do
    local byte = log:byte(i)
    if byte >= 48 and byte <= 57 then digits = digits + 1 end
  end

  for _, line in ipairs(split(log, "\n")) do
    if line:find("[error]", 1, true) and line:sub(-2) == "ms" then
      local words = split(line, " ")
      errorTime = errorTime + tonumber(words[#words - 1])
    end
    local level = line:sub(line:find("[", 1, true) + 1, line:find("]", 1, true) - 1)
    if toUpperCase((" "):rep(3) .. level):match("^%s*(.-)%s*$") == "WARNING" then warnings = warnings + 1 end
  end
end

print(size .. " " .. spaces .. " " .. digits)
print(errorTime .. " " .. warnings)
