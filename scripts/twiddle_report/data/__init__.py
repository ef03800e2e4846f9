"""What the program hands over: the records of each run, and their analysis."""
