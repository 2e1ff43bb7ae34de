#!lua flags=allow-oom
-- Keeps a preview, and drops the oldest while there are too many. The newest always stays.
-- ARGV: its token, the preview, the most previews, the most bytes, and the seconds for which all are kept.

local PREVIEWS, ORDER = 'reknit:previews', 'reknit:preview-order'
if redis.call('HSETNX', PREVIEWS, ARGV[1], ARGV[2]) == 0 then return end
local count, bytes = redis.call('RPUSH', ORDER, ARGV[1]), redis.call('HINCRBY', PREVIEWS, 'bytes', #ARGV[2])
while count > 1 and (count > tonumber(ARGV[3]) or bytes > tonumber(ARGV[4])) do
  local oldest = redis.call('LPOP', ORDER)
  count, bytes = count - 1, redis.call('HINCRBY', PREVIEWS, 'bytes', 0 - redis.call('HSTRLEN', PREVIEWS, oldest))
  redis.call('HDEL', PREVIEWS, oldest)
end
for _, key in ipairs({PREVIEWS, ORDER}) do redis.call('EXPIRE', key, ARGV[5]) end
