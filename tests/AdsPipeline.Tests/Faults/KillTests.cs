using System.Diagnostics;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using Xunit.Abstractions;

namespace AdsPipeline.Tests.Faults;

public sealed class KillTests(RevisedProject project, ITestOutputHelper report) : IClassFixture<RevisedProject>
{
    private const int Kills = 50;

    /// <summary>Log lines that open a run's phases. The last stage's line is the last before publishing.</summary>
    private static readonly string[] Milestones = ["fetch: ", "ingest: ", "transects: "];

    [Fact]
    public void Run_KilledAtRandomPoints_LeavesWholeResultsAndResumes()
    {
        var phases = TimePhases();
        var outcomes = new (bool InPublish, bool Committed)[Kills];
        Parallel.For(0, Kills, new ParallelOptions { MaxDegreeOfParallelism = 2 }, kill =>
        {
            var (random, phase) =
                (new RandomSource(6, "kill").Fork(kill), kill % 2 == 0 ? Milestones.Length - 1 : kill / 2 % (Milestones.Length - 1));

            // A run that ends before its kill counts for nothing, and is tried again with an earlier one.
            for (var delay = phases[phase] * random.NextDouble(); ; delay *= 0.8)
            {
                var output = project.Unrevised();
                using var program = new RunningProgram(project.Run(output));
                program.WaitFor(Milestones[phase]);
                Thread.Sleep(delay);
                if (program.Kill())
                {
                    outcomes[kill] = (Logged(program, Milestones[^1]) && !Logged(program, "publish: "), project.AssertWhole(output));
                    project.AssertNextRunFinishes(output);
                    return;
                }
            }
        });

        var (inPublish, committed) = (outcomes.Count(kill => kill.InPublish), outcomes.Count(kill => kill.Committed));
        report.WriteLine($"{Kills} kills: {inPublish} during publish, {committed} after its commit.");
        Assert.InRange(inPublish, 10, Kills);
    }

    /// <summary>These moments are too brief for random delays to find reliably.</summary>
    [Theory]
    [InlineData("ads.duckdb.wal")]
    [InlineData("rasters/density/all_2022.tif")]
    public void Run_KilledAsItCommitsOrRenames_LeavesWholeResultsAndResumes(string sign)
    {
        var output = project.Unrevised();
        using (var program = new RunningProgram(project.Run(output)))
        {
            program.WaitFor(Milestones[^1]);
            SpinWait.SpinUntil(() => File.Exists(output[sign]) || program.HasExited);
            program.Kill();
        }

        project.AssertWhole(output);
        project.AssertNextRunFinishes(output);
    }

    [Fact]
    public void Run_KilledWhileMakingTheFirstDatabase_Resumes()
    {
        var output = project.Copy(project.Finished);
        File.Delete(output["ads.duckdb"]);
        using (var program = new RunningProgram(project.Run(output)))
        {
            Assert.True(SpinWait.SpinUntil(() => Directory.GetFiles(output.Folder, "ads.duckdb*").Length > 0, RunningProgram.Patience));
            program.Kill();
        }

        Adspipe.Run(project.Run(output)).Succeeded();
        Assert.Equal(project.Finished.Query("FROM transect_damage"), output.Query("FROM transect_damage"));
    }

    private static bool Logged(RunningProgram program, string text) =>
        program.Lines.Any(line => line.Contains(text, StringComparison.Ordinal));

    /// <summary>How long each phase takes here, so that the kills spread over it on any machine.</summary>
    private List<TimeSpan> TimePhases()
    {
        using var program = new RunningProgram(project.Run(project.Unrevised()));
        program.WaitFor(Milestones[0]);
        return [.. Milestones.Skip(1).Append("publish: ").Select(next =>
        {
            var watch = Stopwatch.StartNew();
            program.WaitFor(next);
            return watch.Elapsed;
        })];
    }
}
