"""The kinds of move, as indexes into the annealer's records."""

KINDS = 12
RELOCATE, SWAP, RETIME, EXCHANGE_RUNS, REINSERT_RIVALS, SHIFT_CHAIN, REINSERT_CHAIN, REINSERT_IN_GAPS = range(8)
RECREW, JUMP, TRADE, EXPEDITE = range(REINSERT_IN_GAPS + 1, KINDS)

IN_POOLS = (RECREW, JUMP, TRADE)
OF_CHAINS = (SHIFT_CHAIN, REINSERT_CHAIN, REINSERT_IN_GAPS)


def kinds_for(has_pools: bool, expedites: bool) -> list[int]:
    return [k for k in range(KINDS) if (has_pools or k not in IN_POOLS) and (expedites or k != EXPEDITE)]
