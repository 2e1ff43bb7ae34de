-- Put before every script. Redis does not roll a script back, so each one makes its checks before its first write.

local FORMAT = 1
local EVENTS = 'reknit:events'
local UPDATES = 'reknit:updates'
local DEAD_LETTERS = 'reknit:dead-letters'
local SCHEDULES = 'reknit:schedules'
local SEEN = 'reknit:seen'
local SEEN_ORDER = 'reknit:seen-order'
-- Every inbox that holds something, scored by when it may next be claimed: its lease's end, or when it got in line.
local WAITING = 'reknit:waiting'

local function key_of(name, part)
  return 'reknit:schedule:' .. name .. ':' .. part
end

local function now_ms()
  local time = redis.call('TIME')
  return time[1] * 1000 + time[2] / 1000
end

local function beginning_of(body)
  return string.sub(body, 1, 1024)
end

local function as_table(pairs_in_a_row)
  local result = {}
  for i = 1, #pairs_in_a_row, 2 do
    result[pairs_in_a_row[i]] = pairs_in_a_row[i + 1]
  end
  return result
end

