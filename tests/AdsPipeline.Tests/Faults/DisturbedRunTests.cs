using System.Diagnostics;
using AdsPipeline.Engine.Files;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Faults;

public sealed class DisturbedRunTests(RevisedProject project) : IClassFixture<RevisedProject>
{
    [SmallDiskFact]
    public void Run_DiskFillsAtAnyPoint_LeavesWholeResultsAndResumes()
    {
        // From no room at all, through the work units and the exports, to the database.
        int[] freeKilobytes = [0, 16, 60, 120, 180, 260, 500];
        var codes = new int[freeKilobytes.Length];
        Parallel.For(0, codes.Length, new ParallelOptions { MaxDegreeOfParallelism = 2 }, i =>
        {
            var output = project.Unrevised();
            var result = SmallDiskFactAttribute.Run(output.Folder, freeKilobytes[i], Adspipe.StartInfo(project.Run(output)));
            var isPlain = result.Error.Contains("disk is full", StringComparison.Ordinal)
                && !result.Error.Contains("   at ", StringComparison.Ordinal);
            Assert.True(
                result.Code == 0 || (result.Code == 1 && isPlain), $"{freeKilobytes[i]} KB free, exit {result.Code}: {result.Error}");
            Assert.True(project.AssertWhole(output) || result.Code != 0);
            project.AssertNextRunFinishes(output);
            codes[i] = result.Code;
        });
        Assert.All(codes[..4], code => Assert.Equal(1, code));
    }

    [Fact]
    public void Run_TwoAtOnce_TakeTurns()
    {
        var output = project.Unrevised();
        var args = project.Run(output, "--set", "lock_wait_s=600");
        using RunningProgram first = new(args), second = new(args);
        Assert.Equal((0, 0), (first.WaitForExit(), second.WaitForExit()));
        project.AssertFinished(output);
        Assert.Equal(0, output.Scalar<int>("SELECT units_run FROM pipeline_run WHERE run_id = 3"));

        using var held = new OutputFolder(output.Folder).Lock(TimeSpan.FromSeconds(5), default);
        Assert.Equal(75, Adspipe.Run(project.Run(output, "--set", "lock_wait_s=0")).Code);
    }

    [Fact]
    public void Run_AnalystHoldsTheDatabase_Publishes()
    {
        var output = project.Unrevised();
        using (WarehouseFile.OpenForReading(output["ads.duckdb"]))
        {
            Adspipe.RunProcess(Adspipe.StartInfo(project.Run(output, "--set", "lock_wait_s=0"))).Succeeded();
        }

        project.AssertFinished(output);
    }

    [Theory]
    [InlineData("*.parquet", "flipped")]
    [InlineData("*.tif", "cut")]
    [InlineData("*.parquet", "deleted")]
    [InlineData("*.json", "cut")]
    public void Run_DamagedWorkFiles_AreRebuilt(string pattern, string damage)
    {
        var output = project.Copy(project.Finished);
        var files = Directory.GetFiles(output.Folder, pattern, SearchOption.AllDirectories);
        foreach (var (file, bytes) in files.Select(file => (file, File.ReadAllBytes(file))))
        {
            bytes[bytes.Length / 2] ^= 1;
            File.Delete(file);
            if (damage != "deleted")
            {
                File.WriteAllBytes(file, damage == "cut" ? bytes[..(bytes.Length / 2)] : bytes);
            }
        }

        Assert.DoesNotContain("Computed 0 work", Adspipe.Run(project.Run(output)).Succeeded().Output);
        project.AssertFinished(output);
    }
}

/// <summary>A test that needs a really full disk: a small tmpfs, in a mount namespace that only the tested process sees.</summary>
public sealed class SmallDiskFactAttribute : FactAttribute
{
    private const string Script = """
        out=$1 free=$2; shift 2
        mv "$out" "$out.before" && mkdir "$out" && mount -t tmpfs -o size=64m none "$out" && cp -a "$out.before/." "$out" || exit 99
        head -c $(( ($(df -k --output=avail "$out" | tail -1) - free) * 1024 )) /dev/zero >"$out/filler"
        "$@"; code=$?
        rm "$out/filler" && cp -a "$out" "$out.after" && umount "$out" && rmdir "$out" && mv "$out.after" "$out" || exit 99
        exit $code
        """;

    private static readonly Lazy<bool> IsPossible = new(() =>
    {
        using var folder = new TempFolder();
        var start = new ProcessStartInfo("env", ["unshare", "--map-root-user", "--mount", "mount", "-t", "tmpfs", "none", folder.Root]);
        return OperatingSystem.IsLinux() && Adspipe.RunProcess(start).Code == 0;
    });

    public SmallDiskFactAttribute() => Skip = IsPossible.Value ? null : "Needs Linux with user namespaces, to mount a small disk.";

    internal static CliResult Run(string folder, int freeKilobytes, ProcessStartInfo program) => Adspipe.RunProcess(new ProcessStartInfo(
        "unshare",
        ["--map-root-user", "--mount", "sh", "-c", Script, "sh", folder, $"{freeKilobytes}", program.FileName, .. program.ArgumentList]));
}
