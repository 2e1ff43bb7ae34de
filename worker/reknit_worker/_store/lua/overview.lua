-- Returns the time, the unrouted entries, the oldest of them, the dead letters, and a row for each schedule or inbox:
-- its name, version, parked activities, backlog, when its oldest entry was accepted, and its standing.
-- ARGV: the lists of our own Celery queue, whose tasks count as unrouted.

local function first(stream)
  return redis.call('XRANGE', stream, '-', '+', 'COUNT', 1)[1]
end

local names, rows = {}, {}
for _, name in ipairs(redis.call('SMEMBERS', SCHEDULES)) do names[name] = true end
for _, name in ipairs(redis.call('ZRANGE', WAITING, 0, -1)) do names[name] = true end
for name in pairs(names) do
  local state, oldest = redis.call('HMGET', key_of(name, 'state'), 'version', 'parked', 'standing'), first(key_of(name, 'inbox'))
  local backlog = redis.call('XLEN', key_of(name, 'inbox'))
  rows[#rows + 1] = {name, state[1], state[2], backlog, oldest and as_table(oldest[2]).accepted or false, state[3]}
end

local unrouted = first(EVENTS)
local since = unrouted and string.match(unrouted[1], '^%d+') or false
local count = redis.call('XLEN', EVENTS)
for _, list in ipairs(ARGV) do count = count + redis.call('LLEN', list) end
return {math.floor(now_ms()), count, since, redis.call('XLEN', DEAD_LETTERS), rows}
