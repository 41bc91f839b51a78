"""One computation for many primes.

`primes` lists them, `task` is what a worker does with one, `local` and `cluster` provide workers, `schedule`
keeps them busy, `journal` is the file of results, and `driver` puts these together.
"""
