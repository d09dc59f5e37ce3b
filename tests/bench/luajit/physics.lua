-- workloads/physics.wren, for LuaJIT.

local class = require("support").class

local Body = class()

function Body.new(x, y, z, vx, vy, vz, mass)
  return setmetatable({ x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }, Body)
end

function Body:kineticEnergy() return self.mass * (self.vx * self.vx + self.vy * self.vy + self.vz * self.vz) / 2 end

function Body:distanceTo(other)
  local dx, dy, dz = other.x - self.x, other.y - self.y, other.z - self.z
  return math.sqrt(dx * dx + dy * dy + dz * dz)
end

function Body:accelerate(dx, dy, dz, scale)
  self.vx, self.vy, self.vz = self.vx + dx * scale, self.vy + dy * scale, self.vz + dz * scale
end

function Body:attract(other, dt)
  local dx, dy, dz = other.x - self.x, other.y - self.y, other.z - self.z
  local squared = dx * dx + dy * dy + dz * dz
  local pull = dt / (squared * math.sqrt(squared))
  self:accelerate(dx, dy, dz, other.mass * pull)
  other:accelerate(dx, dy, dz, -self.mass * pull)
end

function Body:move(dt)
  self.x, self.y, self.z = self.x + self.vx * dt, self.y + self.vy * dt, self.z + self.vz * dt
end

local StarSystem = class()

function StarSystem.new(planets)
  local bodies = { Body.new(0, 0, 0, 0, 0, 0, 40) }
  for i = 1, planets do
    local radius = i * 3
    bodies[i + 1] = Body.new(radius, 0, i / 10, 0, math.sqrt(40 / radius), 0, 0.01 / i)
  end
  return setmetatable({ bodies = bodies }, StarSystem)
end

function StarSystem:energy()
  local bodies, total = self.bodies, 0
  for i, body in ipairs(bodies) do
    total = total + body:kineticEnergy()
    for j = i + 1, #bodies do total = total - body.mass * bodies[j].mass / body:distanceTo(bodies[j]) end
  end
  return total
end

function StarSystem:advance(dt)
  local bodies = self.bodies
  for i = 1, #bodies do
    for j = i + 1, #bodies do bodies[i]:attract(bodies[j], dt) end
  end
  for _, body in ipairs(bodies) do body:move(dt) end
end

local system = StarSystem.new(5)
print(system:energy())
for _ = 1, 20000 do system:advance(0.01) end
print(system:energy())

local function escapes(cx, cy)
  local x, y = 0, 0
  for _ = 1, 100 do
    if x * x + y * y > 4 then return true end
    x, y = x * x - y * y + cx, 2 * x * y + cy
  end
  return false
end

local size, inside = 220, 0
for row = 0, size - 1 do
  for column = 0, size - 1 do
    if not escapes(2.5 * column / size - 2, 2.5 * row / size - 1.25) then inside = inside + 1 end
  end
end
print(inside)
