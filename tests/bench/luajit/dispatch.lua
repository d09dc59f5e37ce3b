-- workloads/dispatch.wren, for LuaJIT.

local class = require("support").class

local Counter = class()

function Counter.new(limit) return setmetatable({ limit = limit, value = 0 }, Counter) end

function Counter:step()
  self.value = self.value + 1
  if self.value == self.limit then self.value = 0 end
  return self
end

local Odometer = class(Counter)

function Odometer.new(limit) return setmetatable({ limit = limit, value = 0, laps = 0 }, Odometer) end

function Odometer:step()
  if Counter.step(self).value == 0 then self.laps = self.laps + 1 end
  return self
end

local Shape = class()
function Shape:isLargerThan(other) return self:area() > other:area() end

local Rectangle = class(Shape)
function Rectangle.new(width, height) return setmetatable({ width = width, height = height }, Rectangle) end
function Rectangle:area() return self.width * self.height end

local Square = class(Rectangle)
function Square.new(side) return setmetatable(Rectangle.new(side, side), Square) end

local Triangle = class(Shape)
function Triangle.new(base, height) return setmetatable({ base = base, height = height }, Triangle) end
function Triangle:area() return self.base * self.height / 2 end

local Frame = class(Shape)
function Frame.new(outer, hole) return setmetatable({ outer = outer, hole = hole }, Frame) end
function Frame:area() return self.outer:area() - self.hole:area() end

local counter, odometer = Counter.new(7), Odometer.new(13)
for _ = 1, 500000 do
  counter:step():step()
  odometer:step():step()
end
print(counter.value .. " " .. odometer.value .. " " .. odometer.laps)

local shapes = {}
for size = 1, 25 do
  table.insert(shapes, Rectangle.new(size, 26 - size))
  table.insert(shapes, Square.new(size))
  table.insert(shapes, Triangle.new(size, size + 3))
  table.insert(shapes, Frame.new(Square.new(size + 2), Triangle.new(size, 2)))
end

local larger = 0
for _ = 1, 100 do
  for _, a in ipairs(shapes) do
    for _, b in ipairs(shapes) do
      if a:isLargerThan(b) then larger = larger + 1 end
    end
  end
end
print(larger)
