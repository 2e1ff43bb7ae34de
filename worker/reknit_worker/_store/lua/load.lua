-- Returns a version's stamp, a snapshot and the deltas after it; no snapshot if the deltas start from the caller's copy.
-- A stamp tells versions of one number apart, which a failover or a restore can bring about.
-- ARGV: the schedule, the version, and the version and stamp of the caller's copy.

local versions, wanted, held = key_of(ARGV[1], 'versions'), tonumber(ARGV[2]), tonumber(ARGV[3])
local stamp = redis.call('HGET', versions, wanted .. ':stamp')
if not stamp then return nil end

local function deltas_after(base)
  local deltas = {}
  for version = base + 1, wanted do
    local delta = redis.call('HGET', versions, version .. ':delta')
    if not delta then return nil end
    deltas[#deltas + 1] = delta
  end
  return deltas
end

if held <= wanted and wanted - held < 50 and redis.call('HGET', versions, held .. ':stamp') == ARGV[4] then
  local deltas = deltas_after(held)
  if deltas then return {stamp, false, deltas} end
end
for base = wanted, 1, -1 do
  local snapshot = redis.call('HGET', versions, base .. ':snapshot')
  if snapshot then return {stamp, snapshot, deltas_after(base)} end
end
