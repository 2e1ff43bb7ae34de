"""Which resources work may be put on, if ties hold it to the same resource as its kin."""

WITH_ITS_KIN, FOR_ITS_KIN, BY_ITS_TIES = range(3)
"""One on which its kin are or could go; one that they could all move to; any that breaks no tie."""
