// Many of these tests mostly wait for a virtual board, so more of them run at once than a small machine has cores.
[assembly: CollectionBehavior(MaxParallelThreads = 5)]
