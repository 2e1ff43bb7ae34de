"""Whether the kernel in use is the compiled one."""

from reknit._support import heap

COMPILED = not str(heap.__file__).endswith(".py")
