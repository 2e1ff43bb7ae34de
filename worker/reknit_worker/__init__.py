"""The service and the command line. Its interface is the `reknit` command, Redis and HTTP; no module is public."""
