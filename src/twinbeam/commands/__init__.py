"""The subcommands. Heavy imports wait until one of them runs."""
