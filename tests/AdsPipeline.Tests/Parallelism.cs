// Many tests wait for the disk, a server or a browser, so one thread for each core would leave the cores idle.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
