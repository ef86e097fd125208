"""What `twinbeam run` shows: the stages and their progress, then the findings or the failure."""
