-- workloads/entities.wren, for LuaJIT.

local support = require("support")
local class = support.class

local Point = class()

function Point.new(x, y) return setmetatable({ x = x, y = y }, Point) end
function Point:__add(other) return Point.new(self.x + other.x, self.y + other.y) end
function Point:__sub(other) return Point.new(self.x - other.x, self.y - other.y) end
function Point:__mul(factor) return Point.new(self.x * factor, self.y * factor) end
function Point:length() return math.sqrt(self.x * self.x + self.y * self.y) end
function Point:withLength(wanted) return self:length() == 0 and self or self * (wanted / self:length()) end

function Point:distanceSquared(other)
  local dx, dy = self.x - other.x, self.y - other.y
  return dx * dx + dy * dy
end

local Events = class()

function Events.new() return setmetatable({ handlers = {} }, Events) end

function Events:on(name, handler)
  self.handlers[name] = self.handlers[name] or {}
  table.insert(self.handlers[name], handler)
end

function Events:emit(name, subject)
  for _, handler in ipairs(self.handlers[name] or {}) do handler(subject) end
end

local Grid = class()

function Grid.new(cellSize) return setmetatable({ cellSize = cellSize, cells = {} }, Grid) end
function Grid:cellOf(coordinate) return math.floor(coordinate / self.cellSize) end
function Grid:key(column, row) return column * 1000 + row end

function Grid:rebuild(entities)
  local cells = {}
  for _, entity in ipairs(entities) do
    local key = self:key(self:cellOf(entity.position.x), self:cellOf(entity.position.y))
    if cells[key] then table.insert(cells[key], entity) else cells[key] = { entity } end
  end
  self.cells = cells
end

function Grid:nearest(center, radius, accepts)
  local best, bestDistance = nil, radius * radius
  for column = self:cellOf(center.x - radius), self:cellOf(center.x + radius) do
    for row = self:cellOf(center.y - radius), self:cellOf(center.y + radius) do
      local cell = self.cells[self:key(column, row)]
      if cell then
        for _, entity in ipairs(cell) do
          local distance = center:distanceSquared(entity.position)
          if distance < bestDistance and accepts(entity) then best, bestDistance = entity, distance end
        end
      end
    end
  end
  return best
end

local Entity = class()

function Entity.new(kind, team, position)
  return setmetatable({ kind = kind, team = team, position = position, components = {}, isAlive = true }, Entity)
end

function Entity:with(component)
  component.entity = self
  table.insert(self.components, component)
  return self
end

function Entity:get(kind)
  for _, component in ipairs(self.components) do
    if getmetatable(component) == kind then return component end
  end
end

function Entity:isEnemyOf(other) return self.isAlive and self.kind == "soldier" and self.team ~= other.team end
function Entity:destroy() self.isAlive = false end

function Entity:update(world, dt)
  for _, component in ipairs(self.components) do
    if self.isAlive then component:update(world, dt) end
  end
end

local Motion = class()

function Motion.new(velocity) return setmetatable({ velocity = velocity }, Motion) end

function Motion:update(world, dt)
  local next = self.entity.position + self.velocity * dt
  if next.x < 0 or next.x > world.size then self.velocity = Point.new(-self.velocity.x, self.velocity.y) end
  if next.y < 0 or next.y > world.size then self.velocity = Point.new(self.velocity.x, -self.velocity.y) end
  self.entity.position = next
end

local Lifetime = class()

function Lifetime.new(seconds) return setmetatable({ left = seconds }, Lifetime) end

function Lifetime:update(_, dt)
  self.left = self.left - dt
  if self.left <= 0 then self.entity:destroy() end
end

local Health = class()

function Health.new(points) return setmetatable({ points = points, full = points }, Health) end
function Health:isLow() return self.points < self.full / 3 end
function Health:update(_, dt) self.points = math.min(self.points + dt, self.full) end

function Health:hurt(world, damage)
  self.points = self.points - damage
  world.events:emit("hit", self.entity)
  if self.points > 0 then return end
  self.entity:destroy()
  world.events:emit("death", self.entity)
end

local Warhead = class()

function Warhead.new(damage) return setmetatable({ damage = damage }, Warhead) end

function Warhead:update(world)
  local victim = world.grid:nearest(self.entity.position, 4, function(other) return other:isEnemyOf(self.entity) end)
  if not victim then return end
  victim:get(Health):hurt(world, self.damage)
  self.entity:destroy()
end

local Weapon = class()

function Weapon.new(reloadTime) return setmetatable({ reloadTime = reloadTime, wait = 0 }, Weapon) end
function Weapon:update(_, dt) self.wait = math.max(self.wait - dt, 0) end

function Weapon:fireAt(world, target)
  if self.wait > 0 then return end
  self.wait = self.reloadTime
  world:spawn(Entity.new("bullet", self.entity.team, self.entity.position)
    :with(Motion.new((target.position - self.entity.position):withLength(90)))
    :with(Warhead.new(9))
    :with(Lifetime.new(0.8)))
end

local Brain = class()

function Brain.new() return setmetatable({ state = "wander", untilLook = 0 }, Brain) end
function Brain:steer(direction, speed) self.entity:get(Motion).velocity = direction:withLength(speed) end

function Brain:look(world)
  self.target = world.grid:nearest(self.entity.position, 60, function(other) return other:isEnemyOf(self.entity) end)
  if self.target then
    self.state = self.entity:get(Health):isLow() and "flee" or "attack"
  else
    self.state = "wander"
    self:steer(world:randomDirection(), 20)
  end
end

function Brain:update(world, dt)
  self.untilLook = self.untilLook - dt
  if self.untilLook <= 0 or (self.target and not self.target.isAlive) then
    self.untilLook = 0.5
    self:look(world)
  end

  if self.state == "attack" then
    local offset = self.target.position - self.entity.position
    self:steer(offset, offset:length() > 30 and 25 or 5)
    self.entity:get(Weapon):fireAt(world, self.target)
  elseif self.state == "flee" then
    self:steer(self.entity.position - self.target.position, 30)
  end
end

local World = class()

function World.new(size)
  local world = { size = size, entities = {}, arrivals = {}, scripts = {} }
  world.random, world.grid, world.events = support.Random.new(2024), Grid.new(40), Events.new()
  return setmetatable(world, World)
end

function World:randomDirection() return Point.new(self.random:float(-1, 1), self.random:float(-1, 1)) end
function World:randomPosition() return Point.new(self.random:float(0, self.size), self.random:float(0, self.size)) end
function World:spawn(entity) table.insert(self.arrivals, entity) end
function World:start(script) table.insert(self.scripts, coroutine.wrap(script)) end

function World.wait(seconds)
  while seconds > 0 do seconds = seconds - coroutine.yield() end
end

function World:update(dt)
  for _, script in ipairs(self.scripts) do script(dt) end
  for _, entity in ipairs(self.arrivals) do table.insert(self.entities, entity) end
  self.arrivals = {}
  self.grid:rebuild(self.entities)
  for _, entity in ipairs(self.entities) do entity:update(self, dt) end
  self.entities = support.filter(self.entities, function(entity) return entity.isAlive end)
end

local world = World.new(600)
local losses = { red = 0, blue = 0 }
local hits = 0

world.events:on("hit", function() hits = hits + 1 end)
world.events:on("death", function(entity) losses[entity.team] = losses[entity.team] + 1 end)
world.events:on("death", function(entity)
  for _ = 1, 6 do
    world:spawn(Entity.new("spark", nil, entity.position)
      :with(Motion.new(world:randomDirection() * 40))
      :with(Lifetime.new(0.6)))
  end
end)

for _, team in ipairs({ "red", "blue" }) do
  world:start(function()
    while true do
      for _ = 1, 40 do
        world:spawn(Entity.new("soldier", team, world:randomPosition())
          :with(Health.new(40))
          :with(Weapon.new(0.7))
          :with(Brain.new())
          :with(Motion.new(Point.new(0, 0))))
      end
      World.wait(3)
    end
  end)
end

for _ = 1, 450 do world:update(1 / 30) end
print(hits .. " " .. losses.red .. " " .. losses.blue)
print(#world.entities)
print(support.reduce(world.entities, 0, function(sum, entity) return sum + entity.position:length() end))
