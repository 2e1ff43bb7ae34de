#!lua flags=no-writes
-- Returns for how many ms the oldest entry has waited that is unrouted or in this inbox, and the number of schedules.
-- ARGV: the inbox.

local now = math.floor(now_ms())
local unrouted = redis.call('XRANGE', EVENTS, '-', '+', 'COUNT', 1)[1]
local first = redis.call('XRANGE', key_of(ARGV[1], 'inbox'), '-', '+', 'COUNT', 1)[1]
local since = first and as_table(first[2]).accepted or unrouted and string.match(unrouted[1], '^%d+') or now
return {math.max(0, now - since), redis.call('SCARD', SCHEDULES)}
