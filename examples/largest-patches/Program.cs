// Runs a project with one more stage, and prints that stage's table.
//   dotnet run -- path/to/pipeline.yaml largest_patches.count=3
using AdsPipeline;
using LargestPatches;

if (args is not [var configuration, .. var overrides])
{
    Console.Error.WriteLine("Name a pipeline.yaml, then any settings as key.path=value.");
    return 2;
}

var pipeline = new Pipeline(configuration)
{
    AddedStages = [new LargestPatchesStage()],
    Overrides = overrides,
};

try
{
    var run = await pipeline.RunAsync(new RunOptions { Stages = ["largest_patches"] });
    foreach (var warning in run.Warnings)
    {
        Console.Error.WriteLine($"warning: {warning}");
    }

    foreach (var patch in pipeline.Read<LargestPatch>("FROM largest_patch ORDER BY year, rank"))
    {
        Console.WriteLine($"{patch.Year} #{patch.Rank}: feature {patch.FeatureId}, {patch.AreaHa:N0} ha");
    }

    return 0;
}
catch (InputException mistake)
{
    Console.Error.WriteLine($"error: {mistake.Message}");
    return 2;
}
