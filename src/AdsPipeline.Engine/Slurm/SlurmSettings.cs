namespace AdsPipeline.Engine.Slurm;

[Section("slurm", "How `run --executor slurm` submits its job arrays. None of this changes a result.")]
internal sealed record SlurmSettings
{
    [Setting("Further arguments for sbatch, such as --partition=long or --mem=8G.")]
    public IReadOnlyList<string> Options { get; init; } = [];

    [Setting("Cores, and so threads, for each task.", Min = 1, Max = 1024)]
    public int CpusPerTask { get; init; } = 1;

    [Setting("The most tasks in one array; further units share tasks. Keep it within the cluster's MaxArraySize.", Min = 1)]
    public int MaxTasks { get; init; } = 1000;
}
