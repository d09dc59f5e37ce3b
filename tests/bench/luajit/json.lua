-- workloads/json.wren, for LuaJIT. A table with a first element is an array.

local support = require("support")
local class = support.class

local null = setmetatable({}, { __tostring = function() return "null" end })
local keywords = { ["true"] = true, ["false"] = false, null = null }
local unescaped = { ['"'] = '"', ["\\"] = "\\", ["/"] = "/", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }
local escaped = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }

local function isDigit(byte) return byte >= 48 and byte <= 57 end
local function isLetter(byte) return byte >= 97 and byte <= 122 end

local function utf8(code)
  if code < 0x80 then return string.char(code) end
  if code < 0x800 then return string.char(0xc0 + bit.rshift(code, 6), 0x80 + code % 64) end
  return string.char(0xe0 + bit.rshift(code, 12), 0x80 + bit.rshift(code, 6) % 64, 0x80 + code % 64)
end

local Scanner = class()

function Scanner.new(text) return setmetatable({ text = text, position = 1, line = 1 }, Scanner) end
function Scanner:fail(message) error("Line " .. self.line .. ": " .. message, 0) end
function Scanner:isAtEnd() return self.position > #self.text end
function Scanner:peek() return self.text:byte(self.position) or -1 end
function Scanner:token(kind, value) return { kind = kind, value = value, line = self.line } end

function Scanner:advance()
  if self:isAtEnd() then self:fail("unexpected end.") end
  local position = self.position
  self.position = position + 1
  return self.text:sub(position, position)
end

function Scanner:match(character)
  if self.text:sub(self.position, self.position) ~= character then return false end
  self.position = self.position + 1
  return true
end

function Scanner:next()
  self:skipSpace()
  if self:isAtEnd() then return self:token("end") end
  if isDigit(self:peek()) or self:peek() == 45 then return self:token("value", self:number()) end
  if isLetter(self:peek()) then return self:token("value", self:keyword()) end

  local character = self:advance()
  if character == '"' then return self:token("string", self:string()) end
  if ("{}[]:,"):find(character, 1, true) then return self:token(character) end
  self:fail("unexpected '" .. character .. "'.")
end

function Scanner:skipSpace()
  while true do
    local byte = self:peek()
    if byte == 10 then
      self.line = self.line + 1
    elseif byte ~= 32 and byte ~= 9 and byte ~= 13 then
      return
    end
    self.position = self.position + 1
  end
end

function Scanner:digits()
  if not isDigit(self:peek()) then self:fail("expected a digit.") end
  while isDigit(self:peek()) do self.position = self.position + 1 end
end

function Scanner:number()
  local start = self.position
  self:match("-")
  self:digits()
  if self:match(".") then self:digits() end
  if self:match("e") or self:match("E") then
    if not self:match("+") then self:match("-") end
    self:digits()
  end
  return tonumber(self.text:sub(start, self.position - 1))
end

function Scanner:keyword()
  local start = self.position
  while isLetter(self:peek()) do self.position = self.position + 1 end
  local word = self.text:sub(start, self.position - 1)
  if keywords[word] == nil then self:fail("unknown word '" .. word .. "'.") end
  return keywords[word]
end

function Scanner:string()
  local result = ""
  while true do
    local character = self:advance()
    if character == '"' then return result end
    result = result .. (character == "\\" and self:escape() or character)
  end
end

function Scanner:escape()
  local letter = self:advance()
  if letter ~= "u" then return unescaped[letter] or self:fail("unknown escape '" .. letter .. "'.") end

  local code = 0
  for _ = 1, 4 do code = code * 16 + (tonumber(self:advance(), 16) or self:fail("expected a hexadecimal digit.")) end
  return utf8(code)
end

local Parser = class()

function Parser.new(text)
  local scanner = Scanner.new(text)
  return setmetatable({ scanner = scanner, current = scanner:next() }, Parser)
end

function Parser:parse()
  local result = self:value()
  self:expect("end")
  return result
end

function Parser:advance()
  local token = self.current
  self.current = self.scanner:next()
  return token
end

function Parser:match(kind)
  if self.current.kind ~= kind then return false end
  self:advance()
  return true
end

function Parser:expect(kind)
  local current = self.current
  if current.kind == kind then return self:advance().value end
  error(("Line %d: expected %s but found %s."):format(current.line, kind, current.kind), 0)
end

function Parser:value()
  if self:match("{") then return self:object() end
  if self:match("[") then return self:array() end
  return self:expect(self.current.kind == "string" and "string" or "value")
end

function Parser:object()
  local members = {}
  if self:match("}") then return members end
  repeat
    local key = self:expect("string")
    self:expect(":")
    members[key] = self:value()
  until not self:match(",")
  self:expect("}")
  return members
end

function Parser:array()
  local elements = {}
  if self:match("]") then return elements end
  repeat
    elements[#elements + 1] = self:value()
  until not self:match(",")
  self:expect("]")
  return elements
end

local Writer = class()

function Writer.new(indent) return setmetatable({ indent = indent, depth = 0, parts = {}, count = 0 }, Writer) end

function Writer:add(part)
  self.count = self.count + 1
  self.parts[self.count] = part
end

function Writer:write(value)
  if type(value) == "string" then
    self:string(value)
  elseif type(value) ~= "table" or value == null then
    self:add(tostring(value))
  elseif value[1] ~= nil then
    self:group("[", ipairs, value, "]", function(_, element) self:write(element) end)
  else
    self:group("{", pairs, value, "}", function(key, member)
      self:string(key)
      self:add(": ")
      self:write(member)
    end)
  end
  return self
end

function Writer:string(text) self:add('"' .. text:gsub('["\\\n\r\t]', escaped) .. '"') end

function Writer:group(open, iterate, items, close, writeItem)
  self:add(open)
  self.depth = self.depth + 1
  local isFirst = true
  for key, item in iterate(items) do
    if not isFirst then self:add(",") end
    isFirst = false
    self:newline()
    writeItem(key, item)
  end
  self.depth = self.depth - 1
  if not isFirst then self:newline() end
  self:add(close)
end

function Writer:newline()
  if self.indent ~= "" then self:add("\n" .. self.indent:rep(self.depth)) end
end

local function parse(text) return Parser.new(text):parse() end
local function stringify(value, indent) return table.concat(Writer.new(indent or ""):write(value).parts) end

local function equal(a, b)
  if type(a) ~= "table" or type(b) ~= "table" or a == null or b == null then return a == b end
  for key, value in pairs(a) do
    if not equal(value, b[key]) then return false end
  end
  return support.count(a) == support.count(b)
end

local names = { "Ada", "Björn", "Chidi", 'Dolores "Lola"', "Émile", "Farah", "Goro" }
local products = { "kettle", "desk lamp", "notebook", "bicycle pump", "teapot" }

local orders = {}
for id = 1, 450 do
  local items = {}
  for i = 0, id % 4 do
    items[i + 1] = { product = products[(id + i) % 5 + 1], quantity = 1 + id * i % 6, price = (id * 37 + i) % 400 / 4 }
  end
  orders[id] = {
    id = id,
    customer = { name = names[id % 7 + 1], address = id % 90 .. " Mill Road\nFlat " .. id % 11, member = id % 3 == 0 },
    items = items,
    position = { id / 8 - 30, -id / 16 },
    note = id % 5 == 0 and "Leave it with a neighbour." or null,
  }
end

local size, intact, spent = 0, 0, {}
for page = 0, #orders / 3 - 1 do
  local sent = support.slice(orders, page * 3 + 1, page * 3 + 3)
  local text = stringify(sent, "  ")
  local received = parse(text)
  size = size + #text
  if equal(sent, received) then intact = intact + 1 end

  for _, order in ipairs(parse(stringify(received))) do
    local name = order.customer.name
    for _, item in ipairs(order.items) do spent[name] = (spent[name] or 0) + item.quantity * item.price end
  end
end
print(size .. " " .. intact)
print(table.concat(support.map(names, function(name) return spent[name] end), " "))

local word, number, object = unpack(parse('["caf\\u00e9", -1.5e2, {}]'))
print("[" .. word .. ", " .. number .. ", " .. stringify(object) .. "]")
print((select(2, pcall(parse, '{"a": [1,\n 2}'))))
