using System.Diagnostics;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Faults;

public sealed class FullDiskTests
{
    [SmallDiskFact]
    public void Run_OfToysFillsTheDisk_LeavesWholeResultsAndResumes() =>
        Assert.Matches("^1+0+$", ExitCodesWith(FaultHost.Toys, [0, 100, 160, 220, 600, 9000]));

    [SmallDiskFact]
    public void Run_OfEveryStageFillsTheDisk_LeavesWholeResultsAndResumes() =>
        Assert.StartsWith("1", ExitCodesWith(FaultHost.Standard, [700, 4000]));

    /// <summary>Checks what a run leaves with each amount of room, and returns their exit codes.</summary>
    private static string ExitCodesWith(string pipeline, int[] freeKilobytes)
    {
        var project = RevisedProject.Of(pipeline);
        var start = project.Unrevised();
        using var disk = new TempFolder();
        var host = FaultHost.StartInfo([.. project.Arguments(start), disk.Root, .. freeKilobytes.Select(free => $"{free}")]);
        SmallDiskFactAttribute.Run(disk.Root, [host.FileName, .. host.ArgumentList]).Succeeded();

        var endings = Array.ConvertAll(freeKilobytes, free => File.ReadAllText($"{start.Folder}.{free}.txt"));
        foreach (var (free, ending) in freeKilobytes.Zip(endings))
        {
            var isPlain = ending.StartsWith("1 error: the disk is full", StringComparison.Ordinal);
            Assert.True(ending == "0 " || isPlain, $"With {free} KB free: {ending}");
            var output = new Results($"{start.Folder}.{free}");
            Assert.True(project.AssertWhole(output) || isPlain);
            project.AssertNextRunFinishes(output);
        }

        return string.Concat(endings.Select(ending => ending[0]));
    }
}

/// <summary>A test that needs a really full disk: a small tmpfs, in a mount namespace that only the tested process sees.</summary>
public sealed class SmallDiskFactAttribute : FactAttribute
{
    private const string Script = """mount -t tmpfs -o size=96m none "$0" && exec "$@" """;

    private static readonly Lazy<bool> IsPossible = new(() =>
    {
        using var folder = new TempFolder();
        return OperatingSystem.IsLinux() && Run(folder.Root, ["true"]).Code == 0;
    });

    public SmallDiskFactAttribute() => Skip = IsPossible.Value ? null : "Needs Linux with user namespaces, to mount a small disk.";

    internal static CliResult Run(string disk, string[] command) =>
        Adspipe.RunProcess(new ProcessStartInfo("env", ["unshare", "--map-root-user", "--mount", "sh", "-c", Script, disk, .. command]));
}
