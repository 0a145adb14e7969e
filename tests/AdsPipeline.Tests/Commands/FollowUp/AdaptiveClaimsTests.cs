using AdsPipeline.Statistics.Adaptive;
using AdsPipeline.Tests.Support;
using CsCheck;

namespace AdsPipeline.Tests.Commands.FollowUp;

/// <summary>Each sentence of `adaptive`, on grids where it should hold and where it should not.</summary>
public sealed class AdaptiveClaimsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0 0 0/0 0 0/0 0 0/0 0 0", "1", "has no trees")]
    [InlineData("1 2 3/4 5 6/7 8 9/1 1 1", "1", "saves nothing over a full count")]
    [InlineData("1 0 0/1 0 0/0 1 0/0 0 1", "5", "Neither adaptive sampling nor plain strips")]
    [InlineData("9 0 0/1 0 0/0 0 0/0 0 4", "20", "makes little difference")]
    [InlineData("9 0 0/1 0 0/5 0 0/1 0 0", "1", "pays on this grid: for 10 of 12 cells visited it has no sampling error")]
    [InlineData("9000 0 0/1 0 0/50 0 0/1 0 1", "1", "its standard error is 0.0110%")]
    public void Simulate_Grid_GetsItsOwnVerdict(string rows, string minCount, string verdict) =>
        Assert.Contains(verdict, Run("simulate", rows, "--size", "2", "--min-count", minCount, "--replicates", "100").Output);

    [Fact]
    public void Simulate_OneRareCluster_SaysThatIntervalsFail()
    {
        const string Claim = "intervals held the true total in only";
        var even = string.Join('/', Enumerable.Range(0, 30).Select(strip => $"{strip % 7} 0 0"));
        var rare = string.Join('/', Enumerable.Range(0, 30).Select(strip => strip == 4 ? "90 0 0" : "0 0 0"));
        Assert.Contains(Claim, Run("simulate", rare, "--size", "10", "--replicates", "400").Output);
        Assert.DoesNotContain(Claim, Run("simulate", even, "--size", "10", "--min-count", "99", "--replicates", "400").Output);
    }

    [Theory]
    [InlineData("0 0 50/0 0 0/3 0 0/0 0 3", "1,2", "does not show that the total is exact")]
    [InlineData("0 0 50/0 0 0/0 0 0/0 0 0", "1,2", "does not show that the grid has none")]
    [InlineData("0 0 50/0 0 0/3 0 0/0 0 3", "1", "single strip")]
    public void Estimate_SampleThatMissesTheCluster_ClaimsNoCertainty(string rows, string strips, string warning) =>
        Assert.Contains(warning, Run("estimate", rows, "--strips", strips).Error);

    [Fact]
    public void Estimate_EveryStrip_IsExactWithoutWarning() =>
        Assert.Equal("", Run("estimate", "0 0 50/0 0 0/3 0 0/0 0 3", "--strips", "1,2,3,4").Error);

    /// <summary>The search halves its range, which finds the fewest only if the variance never rises with more strips.</summary>
    [Fact]
    public void Size_AnyGrid_IsTheFewestStripsThatMeetTheTarget() =>
        Gen.Select(Gen.OneOfConst(0.0, 0, 0, 1, 2, 30).Array[36], Gen.Int[1, 80]).Sample(
            (counts, target) =>
            {
                var grid = new CountGrid(12, 3, counts.Select((count, cell) => (new GridCell(cell / 3, cell % 3), count)));
                var design = new AdaptiveDesign(grid);
                var limit = Math.Pow(target / 100.0 * grid.Total, 2);
                var fewest = Enumerable.Range(2, 11).First(strips => design.ExactVariance(strips) <= limit);
                Assert.Equal(fewest, StripSampleSize.ForError(design, target));
            },
            seed: "0000000000a1", iter: 300, threads: 1);

    /// <param name="rows">From the north, separated by slashes.</param>
    private CliResult Run(string verb, string rows, params string[] options)
    {
        var header = $"ncols 3\nnrows {rows.Split('/').Length}\nxllcorner 0\nyllcorner 0\ncellsize 60\n";
        return Adspipe.Run(["adaptive", verb, folder.Write("c.asc", $"{header}{rows.Replace('/', '\n')}\n"), .. options]).Succeeded();
    }
}
