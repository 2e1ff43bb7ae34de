-- Moves our tasks from one of Celery's lists to the events stream, oldest first, and leaves every other message in place.
-- Only the caller can decode a message. So the script stops at one that may be ours and returns it, and acts on the
-- caller's reading in the next call. Returns whether there is more to look at, and the messages to read.
-- ARGV: the list, its bookmark, the text that every task of ours holds, and then for each message read its SHA-1, and
-- the field and value of its stream entry. The field is empty if the message is not ours.

local list, bookmark, task_name = ARGV[1], ARGV[2], ARGV[3]
local MOST_MESSAGES, MOST_BYTES, TAKEN = 500, 2 ^ 21, 'reknit:taken'

local readings = {}
for i = 4, #ARGV, 3 do readings[ARGV[i]] = {field = ARGV[i + 1], value = ARGV[i + 2]} end

-- New messages come in at index 0. The bookmark names the newest of the others' that was looked at, and where it was.
local length = redis.call('LLEN', list)
local saved = redis.call('HMGET', bookmark, 'digest', 'index', 'length')
local marked = saved[1]
local index = marked and saved[2] + math.max(0, length - saved[3]) or length

local function save()
  if not marked or (marked == saved[1] and index == tonumber(saved[2]) and length == tonumber(saved[3])) then return end
  redis.call('HSET', bookmark, 'digest', marked, 'index', index, 'length', length)
  -- Celery puts unfinished tasks back at the old end, so the whole list is read again now and then: the longer, the rarer.
  redis.call('PEXPIRE', bookmark, math.max(10000, 5 * length), 'NX')
end

local function batch_size(at)
  return math.min(MOST_MESSAGES, math.ceil(MOST_BYTES / (1 + #(redis.call('LINDEX', list, at) or ''))))
end

-- Where messages have both come and gone, the marked one lies deeper than reckoned. If it is gone, all that remain are new.
local function find_the_mark()
  for _, step in ipairs({1, 20, MOST_MESSAGES}) do
    local last = index + (step > 1 and math.min(step, batch_size(index)) or 1) - 1
    for _, message in ipairs(redis.call('LRANGE', list, index, last)) do
      if redis.sha1hex(message) == marked then return true end
      index = index + 1
    end
    if index >= length then
      marked, index = false, length
      redis.call('DEL', bookmark)
      return true
    end
  end
end

-- The first version of Celery's protocol has no header `task`, and hides the name in the encoded body.
local function may_be_ours(message)
  return string.find(message, task_name, 1, true) or not string.find(message, '"task"', 1, true)
end

local is_found = not marked or find_the_mark()
if not is_found or index == 0 then
  save()
  return {is_found and 0 or 1, {}}
end

redis.call('XLEN', EVENTS) -- fails now if of another type
local first = math.max(0, index - batch_size(index - 1))
local messages, unread, taken, passed = redis.call('LRANGE', list, first, index - 1), {}, 0, nil
for i = #messages, 1, -1 do
  local message = messages[i]
  local is_candidate = may_be_ours(message)
  local reading = is_candidate and #unread == 0 and readings[redis.sha1hex(message)]
  if reading and reading.field ~= '' then
    redis.call('LSET', list, first + i - 1, TAKEN)
    redis.call('XADD', EVENTS, '*', reading.field, reading.value)
    taken, index = taken + 1, index - 1
  elseif is_candidate and not reading then
    unread[#unread + 1] = message
  elseif #unread == 0 then
    passed, index = message, first + i - 1
  end
end
if taken > 0 then redis.call('LREM', list, first < length / 2 and taken or -taken, TAKEN) end
marked, length = passed and redis.sha1hex(passed) or marked, length - taken
save()
return {(first > 0 or #unread > 0) and 1 or 0, unread}
