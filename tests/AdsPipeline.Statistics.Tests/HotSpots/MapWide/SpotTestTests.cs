using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using AdsPipeline.Statistics.HotSpots.MapWide;

namespace AdsPipeline.Statistics.Tests.HotSpots.MapWide;

public class SpotTestTests
{
    private const int Side = 160;

    private static readonly Kernel Quartic = new(KernelShape.Quartic, 1000, 200);

    // Risk rises from west to east, and the northern quarter has none.
    private static readonly BlockRisk Slope = new(
        new RiskGrid([.. Enumerable.Range(0, Side * Side).Select(cell => cell < Side * Side / 4 ? 0f : 20 + (cell % Side))], Side),
        Quartic);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void PValues_PointsDrawnFromTheNull_TheLeastOnTheMapIsUniform(int groups)
    {
        var options = new HotSpotOptions { Randomizations = 19 };
        var least = Enumerable.Range(0, 300).Select(trial =>
        {
            var random = new RandomSource(trial, "null");
            double[] weights = [.. Enumerable.Range(0, 150).Select(_ => Math.Exp(random.NextNormal()))];
            var randomizer = new ClusterRandomizer(weights, Slope.Grid, groups);
            var placements = new List<Placement>();
            randomizer.Draw(random, placements);
            DamagePatch[] patches = [.. placements.OrderBy(one => one.Feature).Select(one => PointAt(one.Cell, one.Weight))];
            var test = new SpotTest(patches, randomizer.Classes, Slope, options, random, new(), new());
            return LeastPValue(test, patches);
        }).ToList();

        // 99% of binomial counts lie within these.
        Assert.InRange(least.Count(p => p <= 0.05), 6, 25);
        Assert.InRange(least.Count(p => p <= 0.5), 127, 173);
    }

    [Fact]
    public void PValues_ACrowdOfSmallPointsAndOneHugeOne_FindsTheCrowdAlone()
    {
        DamagePatch[] patches = [.. Scattered(100), .. Crowd(25), PointAt((60 * Side) + 130, 50_000)];

        var pValues = Test(patches).PValues([[(100 * Side) + 40], [(60 * Side) + 130]]);

        Assert.Equal(0.01, pValues[0]);
        Assert.True(pValues[1] > 0.2);
    }

    [Fact]
    public void PValues_ACrumbBesideTheMainSpot_IsNotCountedAgain()
    {
        int[] main = [(100 * Side) + 40, (100 * Side) + 41];

        Assert.Equal([0.01, 1], Test([.. Scattered(100), .. Crowd(25)]).PValues([main, [(99 * Side) + 39]]));
    }

    [Fact]
    public void PValues_ALonePatchEvenWhereRiskIsLeast_IsOne()
    {
        var test = Test([PointAt(100 * Side, 1e6)]);

        Assert.Equal([1.0], test.PValues([[100 * Side]]));
        Assert.Null(test.Agreement().RandomizationsNeeded(99));
    }

    [Fact]
    public void PValues_OnOneThreadOrMany_AreTheSame()
    {
        var patches = Scattered(200);

        var (one, many) = (Test(patches, threads: 1), Test(patches, threads: 4));

        Assert.Equal(one.PValues(SpotsOn(patches)), many.PValues(SpotsOn(patches)));
        Assert.Equal(one.Agreement().At(99), many.Agreement().At(99));
    }

    [Fact]
    public void Scatter_LargePatches_SeldomShareGround()
    {
        CellShare[] square = [.. Enumerable.Range(0, 400).Select(at => new CellShare(at % 20, at / 20, 1))];
        var patches = new BlockPatches([.. Enumerable.Repeat(new DamagePatch(Footprint.Area(square), 1600, 1600), 10)], [], Slope);
        var anchors = new int[10];
        var columns = Slope.Lattice.Blocks.Columns;
        var overlaps = 0;
        for (var trial = 0; trial < 100; trial++)
        {
            patches.Scatter(new(trial), anchors, new byte[Slope.Lattice.Count]);
            overlaps += anchors.Index().Sum(one => anchors.Take(one.Index).Count(other =>
                Math.Abs((one.Item % columns) - (other % columns)) < 10 && Math.Abs((one.Item / columns) - (other / columns)) < 10));
        }

        // Placed independently, some 350 pairs would.
        Assert.InRange(overlaps, 0, 3);
    }

    [Theory]
    [InlineData(1, 99)]
    [InlineData(1, 499)]
    [InlineData(200, 99)]
    [InlineData(200, 150)]
    public void ChanceShare_RareOrCommonDamage_IsWhatScatteredSurveysGet(int points, int randomizations)
    {
        var options = new HotSpotOptions { Algorithm = RandomizationAlgorithm.Clusters, Randomizations = randomizations };
        var shares = Enumerable.Range(0, 30).Select(trial =>
        {
            var patches = Scattered(points, trial);
            var result = HotSpotTest.Run([.. patches.Select(patch => patch.Feature)], Quartic, Slope.Grid, options, new(trial));
            var found = (double)result.Hot.SignificantCells.Count / Slope.Grid.CellsAtRisk;
            return (Found: found, Expected: ChanceShare.Of(patches, result.Randomizer, Slope, options).Value);
        }).ToList();

        Assert.Equal(1, shares.Average(share => share.Found) / shares[0].Expected, 0.15);
    }

    [Fact]
    public void RandomizationsNeeded_ABorderlineClusterOrAFuzzyRim_AsksForMore()
    {
        static SeedAgreement Of(double clusterP, double cellP) => new([new(clusterP, [(cellP, 100)])], 0.01);

        Assert.Null(Of(0.005, 1e-5).RandomizationsNeeded(99));
        Assert.Null(Of(0.5, 0.005).RandomizationsNeeded(99));
        Assert.Equal(Math.Pow(0.995, 99), Of(1e-9, 0.005).At(99), 1e-6);
        Assert.Equal(999, Of(1e-9, 0.005).RandomizationsNeeded(99));
        Assert.Equal(999, Of(0.04, 1e-5).RandomizationsNeeded(99));
    }

    private static SpotTest Test(DamagePatch[] patches, int threads = 2) =>
        new(patches, [], Slope, new(), new(1), new() { MaxDegreeOfParallelism = threads }, new());

    private static double LeastPValue(SpotTest test, DamagePatch[] patches) => test.PValues(SpotsOn(patches)).Min();

    private static int[][] SpotsOn(DamagePatch[] patches) =>
        [.. patches.Select(patch => new[] { (patch.Footprint.Row * Side) + patch.Footprint.Column })];

    private static DamagePatch PointAt(int cell, double weight) =>
        new(Footprint.Point((cell % Side) + 0.5, (cell / Side) + 0.5), weight, 0);

    private static IEnumerable<DamagePatch> Crowd(int count) =>
        Enumerable.Range(0, count).Select(at => PointAt(((100 + (at / 5)) * Side) + 40 + (at % 5), 1));

    private static DamagePatch[] Scattered(int count, int seed = 0)
    {
        var random = new RandomSource(seed, "scattered");
        var cells = new int[count];
        Slope.Grid.Sampler.Draw(random, cells);
        return [.. cells.Select(cell => PointAt(cell, 1 + (4 * random.NextDouble())))];
    }
}
