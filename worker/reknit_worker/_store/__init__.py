"""Everything kept in Redis. Each change to it is one Lua script or one transaction."""
