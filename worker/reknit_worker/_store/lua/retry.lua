-- Turns a dead letter back into an accepted event. Returns 0 if there is no such letter, or only its beginning.
-- ARGV: its id.

local entry = redis.call('XRANGE', DEAD_LETTERS, ARGV[1], ARGV[1])[1]
if not entry then return 0 end
local letter = as_table(entry[2])
if #letter.event < tonumber(letter.size) then return 0 end
redis.call('XADD', EVENTS, '*', 'event', letter.event)
redis.call('XDEL', DEAD_LETTERS, ARGV[1])
-- If a corrected copy has taken effect meanwhile, the retry stays a duplicate.
if string.find(redis.call('HGET', SEEN, letter.identity) or '', ' ') then
  redis.call('HDEL', SEEN, letter.identity)
  redis.call('ZREM', SEEN_ORDER, letter.identity)
end
return 1
