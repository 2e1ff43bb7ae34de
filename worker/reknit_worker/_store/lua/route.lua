-- Moves entries from the events stream to their inboxes, and returns how many more wake-ups are called for.
-- Every worker routes from the head of the stream, so whoever moves an entry, the order holds.
-- ARGV: the largest event, the wake-up queue, then an entry id, an inbox and an identity for each entry.

local most_bytes, now = tonumber(ARGV[1]), now_ms()

for i = 3, #ARGV, 3 do
  local id, name, identity = ARGV[i], ARGV[i + 1], ARGV[i + 2]
  local entry = redis.call('XRANGE', EVENTS, id, id)[1]
  if entry then
    local fields = as_table(entry[2])
    local body = fields.event or entry[2][2]
    -- Of an oversized event only the beginning is kept, or a few of them could fill Redis.
    redis.call('XDEL', EVENTS, id)
    redis.call('SET', 'reknit:format', FORMAT, 'NX')
    redis.call('XADD', key_of(name, 'inbox'), '*',
      'field', fields.event and 'event' or string.sub(entry[2][1], 1, 60),
      'body', #body > most_bytes and string.sub(body, 1, 1024) or body, 'size', #body,
      'identity', identity, 'accepted', string.match(id, '^%d+'))
    redis.call('ZADD', WAITING, 'NX', math.floor(now), name)
  end
end

return math.min(redis.call('ZCOUNT', WAITING, '-inf', now), 16) - redis.call('LLEN', ARGV[2])
