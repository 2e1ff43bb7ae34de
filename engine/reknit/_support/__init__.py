"""What every layer uses and none owns: containers, random numbers, sentinels, the error, and the build."""
