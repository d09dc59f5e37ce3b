-- workloads/circuit.wren, for LuaJIT.

local class = require("support").class

local Event = class()

function Event.new(time, order, wire, level)
  return setmetatable({ time = time, order = order, wire = wire, level = level }, Event)
end

function Event:fire() self.wire:set(self.level) end

function Event:precedes(other)
  if self.time == other.time then return self.order < other.order end
  return self.time < other.time
end

local PriorityQueue = class()

function PriorityQueue.new() return setmetatable({ heap = {}, count = 0 }, PriorityQueue) end

function PriorityQueue:add(item)
  local heap, index = self.heap, self.count + 1
  self.count = index
  heap[index] = item
  while index > 1 do
    local parent = bit.rshift(index, 1)
    if not item:precedes(heap[parent]) then break end
    heap[index], heap[parent] = heap[parent], item
    index = parent
  end
end

function PriorityQueue:removeFirst()
  local heap, count = self.heap, self.count - 1
  local first, last = heap[1], heap[count + 1]
  heap[count + 1] = nil
  self.count = count
  if count == 0 then return first end

  local index = 1
  while index * 2 <= count do
    local child = index * 2
    if child < count and heap[child + 1]:precedes(heap[child]) then child = child + 1 end
    if last:precedes(heap[child]) then break end
    heap[index] = heap[child]
    index = child
  end
  heap[index] = last
  return first
end

local simulation = { queue = PriorityQueue.new(), now = 0, events = 0 }

function simulation:schedule(delay, wire, level)
  self.events = self.events + 1
  self.queue:add(Event.new(self.now + delay, self.events, wire, level))
end

function simulation:settle()
  while self.queue.count > 0 do
    local event = self.queue:removeFirst()
    self.now = event.time
    event:fire()
  end
end

local Wire = class()

function Wire.new() return setmetatable({ level = false, listeners = {} }, Wire) end
function Wire:listen(listener) table.insert(self.listeners, listener) end

function Wire:set(level)
  if level == self.level then return end
  self.level = level
  for _, listener in ipairs(self.listeners) do listener:changed() end
end

local Gate = class()

function Gate.new(kind, left, right)
  local gate = setmetatable({ left = left, right = right, output = Wire.new() }, kind)
  left:listen(gate)
  if right then right:listen(gate) end
  gate:changed()
  return gate
end

function Gate:delay() return 2 end
function Gate:changed() simulation:schedule(self:delay(), self.output, self:compute()) end

local Not = class(Gate)
function Not:delay() return 1 end
function Not:compute() return not self.left.level end

local BinaryGate = class(Gate)
function BinaryGate:compute() return self:combine(self.left.level, self.right.level) end

local And = class(BinaryGate)
function And:combine(a, b) return a and b end

local Or = class(BinaryGate)
function Or:delay() return BinaryGate.delay(self) + 1 end
function Or:combine(a, b) return a or b end

local function both(a, b) return And:new(a, b).output end
local function either(a, b) return Or:new(a, b).output end
local function differ(a, b) return both(either(a, b), Not:new(both(a, b)).output) end

local Probe = class()

function Probe.new(bus)
  local probe = setmetatable({ flips = 0 }, Probe)
  for _, wire in ipairs(bus) do wire:listen(probe) end
  return probe
end

function Probe:changed() self.flips = self.flips + 1 end

local Bus = class()

function Bus.ofWidth(width)
  local bus = setmetatable({}, Bus)
  for i = 1, width do bus[i] = Wire.new() end
  return bus
end

function Bus:value()
  local value, weight = 0, 1
  for _, wire in ipairs(self) do
    if wire.level then value = value + weight end
    weight = weight * 2
  end
  return value
end

function Bus:set(value)
  for _, wire in ipairs(self) do
    wire:set(bit.band(value, 1) == 1)
    value = bit.rshift(value, 1)
  end
end

function Bus:__add(other)
  local sum, carry = setmetatable({}, Bus), Wire.new()
  for i, wire in ipairs(self) do
    local partial = differ(wire, other[i])
    sum[i] = differ(partial, carry)
    carry = either(both(wire, other[i]), both(partial, carry))
  end
  table.insert(sum, carry)
  return sum
end

local left, right = Bus.ofWidth(16), Bus.ofWidth(16)
local sum = left + right
local probe = Probe.new(sum)

local correct = 0
for i = 1, 650 do
  left:set(i * 7919 % 65536)
  right:set(i * i * 31 % 65536)
  simulation:settle()
  if sum:value() == left:value() + right:value() then correct = correct + 1 end
end
print(correct)
print(simulation.events .. " " .. simulation.now .. " " .. probe.flips)
