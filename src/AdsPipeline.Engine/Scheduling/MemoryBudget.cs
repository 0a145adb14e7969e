namespace AdsPipeline.Engine.Scheduling;

/// <summary>The most memory that one of a stage's units holds at a time, as an estimate.</summary>
/// <param name="Remedy">What lowers it, to follow "or", as in "raise `density.cell_m`".</param>
internal sealed record MemoryNeed(double Bytes, string Remedy)
{
    private const double LargeBytes = 1e9;

    /// <summary>How many threads one unit can keep busy throughout.</summary>
    public int BusyThreads { get; init; } = 1;

    /// <summary>A large unit gets all that it can use, since several side by side would take more memory and be no faster.</summary>
    public int Threads => Bytes > LargeBytes ? BusyThreads : 1;
}

/// <summary>The memory that a run may use. It decides how many units run at once, and never changes a result.</summary>
/// <param name="Origin">Where the figure comes from, for messages.</param>
internal sealed record MemoryBudget(double Bytes, string Origin)
{
    public const double Megabyte = 1e6;

    /// <summary>The runtime, GDAL, DuckDB and their caches, before any unit runs.</summary>
    public const int ProgramMb = 300;

    /// <summary>What is set aside for a unit whose stage gives no estimate.</summary>
    public const int UsualUnitMb = 100;

    public const int LeastMb = ProgramMb + UsualUnitMb;

    private const int UsefulMbForAThread = 1750;

    /// <summary>What the units may share.</summary>
    public double ForUnits => Bytes - (ProgramMb * Megabyte);

    /// <summary>Garbage may fill the budget, but not beyond what would make a run on so many threads any faster.</summary>
    public double WithGarbage(int threads) => Math.Min(Bytes, Math.Max(threads, 2) * UsefulMbForAThread * Megabyte);

    /// <param name="megabytes">Null for three quarters of what the machine, or its container, allows.</param>
    public static MemoryBudget Of(int? megabytes)
    {
        if (megabytes is { } given)
        {
            return new(given * Megabyte, "as set");
        }

        // In a container the runtime has already taken its three quarters, as the limit of its heap.
        var allowed = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        return GC.GetConfigurationVariables().GetValueOrDefault("GCHeapHardLimit") is long and > 0
            ? new(allowed, "what this process's memory limit leaves it")
            : new(0.75 * allowed, "three quarters of this machine's");
    }

    /// <summary>Refuses a stage of which not even one unit fits.</summary>
    public void Require(string stage, MemoryNeed? need)
    {
        if (need is null || need.Bytes <= ForUnits)
        {
            return;
        }

        var enough = Math.Ceiling((ProgramMb + (need.Bytes / Megabyte)) / 100) * 100;
        throw new InputException(
            $"{stage} needs about {enough:N0} MB of memory, and the budget is {Bytes / Megabyte:N0} MB ({Origin}). "
            + $"If the machine can spare it, set `memory_mb` or --memory-mb to {enough:0}; or {need.Remedy}. "
            + "Nothing was published, and finished work is kept.");
    }
}
