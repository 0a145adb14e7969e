using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class HotSpotTestTests
{
    private static readonly Kernel Quartic = new(KernelShape.Quartic, 1000, 200);
    private static readonly HotSpotOptions Clusters = new() { Algorithm = RandomizationAlgorithm.Clusters };

    [Theory]
    [InlineData(1, false, ErrorControl.None)]
    [InlineData(2, true, ErrorControl.None)]
    [InlineData(3, false, ErrorControl.None)]
    [InlineData(4, true, ErrorControl.FamilyWise)]
    public void Run_PointsAndAreas_EqualThePlainTest(int algorithm, bool cold, ErrorControl control)
    {
        var risk = Slope(150, 135);
        var features = Mixed(200, 150, 135, new(1)).Where(feature => risk.IsReachedBy(feature.Footprint, Quartic)).ToArray();
        var options =
            new HotSpotOptions { Algorithm = (RandomizationAlgorithm)algorithm, Randomizations = 39, ColdSpots = cold, Control = control };
        var plain = new PlainHotSpotTest(features, Quartic, risk, options, new(2));
        var maxima = plain.Randomized.Select(surface => surface.Where((_, cell) => risk.Runs.ValueOf(cell) > 0).Max()).ToArray();

        var result = HotSpotTest.Run(features, Quartic, risk, options, new(2));

        var (density, hot, adjusted, low) =
            (result.Density.ToArray(), result.Hot.PValues(), result.Hot.AdjustedPValues(), result.Cold?.PValues());
        Assert.Equal(hot.Select((_, cell) => risk.Runs.ValueOf(cell) == 0), hot.Select(float.IsNaN));
        foreach (var cell in Enumerable.Range(0, hot.Length).Where(cell => risk.Runs.ValueOf(cell) > 0))
        {
            var (seen, drawn) = (density[cell] > 0 ? plain.Observed[cell] : 0, plain.Randomized.Select(surface => surface[cell]).ToArray());
            AssertRank(hot[cell], seen, drawn);
            AssertRank(adjusted[cell], seen, control == ErrorControl.FamilyWise ? maxima : drawn);
            if (cold)
            {
                AssertRank(low[cell], -plain.Observed[cell], [.. drawn.Select(value => -value)]);
            }
        }

        // Exact ties must count; values within single-precision rounding may.
        static void AssertRank(float p, double seen, double[] drawn) => Assert.InRange(
            (int)Math.Round(p * 40) - 1,
            drawn.Count(value => value >= seen - (1e-12 * Math.Abs(seen))),
            drawn.Count(value => value >= seen - (1e-4 * Math.Abs(seen))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Run_DataFromItsOwnNull_FindsOnePercentInEachTail(int algorithm)
    {
        const int Side = 120, Surveys = 25;
        var risk = new RiskGrid([.. Enumerable.Range(0, Side * Side).Select(cell => 2 + (cell % Side / (float)Side))], Side);
        var options = new HotSpotOptions { Algorithm = (RandomizationAlgorithm)algorithm, ColdSpots = true };
        var randomizer = Randomizer.Create(Points(2000, Side, Side, new(1)), risk, options);
        double hot = 0, cold = 0;
        for (var survey = 0; survey < Surveys; survey++)
        {
            var placed = new List<Placement>();
            randomizer.Draw(new(survey, "survey"), placed);
            WeightedFeature[] features = [.. placed.Select(put => At((put.Cell % Side) + 0.5, (put.Cell / Side) + 0.5, put.Weight))];

            var result = HotSpotTest.Run(features, Quartic, risk, options, new(survey));

            Assert.Equal(options.Algorithm, result.Algorithm);
            (hot, cold) = (hot + result.Hot.SignificantCells.Count, cold + result.Cold.SignificantCells.Count);
        }

        Assert.Equal(0.01, hot / (Surveys * Side * Side), 0.002);
        Assert.Equal(0.01, cold / (Surveys * Side * Side), 0.002);
    }

    [Fact]
    public void Run_UniformRandomPoints_FindsAboutOnePercentHot()
    {
        var result = HotSpotTest.Run(Points(10_000, 600, 600, new(1)), Quartic, Level(600), Clusters, new(1));

        Assert.Equal(0.01, result.Hot.SignificantCells.Count / 360_000.0, 0.0015);
    }

    [Theory]
    [InlineData(ErrorControl.None, 99)]
    [InlineData(ErrorControl.FamilyWise, 99)]
    [InlineData(ErrorControl.FalseDiscoveryRate, 9999)]
    public void Run_PlantedCluster_IsFound(ErrorControl control, int randomizations)
    {
        WeightedFeature[] features = [.. Points(300, 60, 60, new(1)), .. Points(100, 6, 6, new(2)).Select(
            point => At(point.Footprint.X + 30, point.Footprint.Y + 20, point.Weight))];

        var result =
            HotSpotTest.Run(features, Quartic, Level(60), Clusters with { Control = control, Randomizations = randomizations }, new(1));

        Assert.Contains((23 * 60) + 33, result.Hot.SignificantCells);
        Assert.Empty(result.Notes);
        if (control != ErrorControl.None)
        {
            Assert.All(result.Hot.SignificantCells, cell => Assert.InRange(double.Hypot((cell % 60) - 33, (cell / 60) - 23), 0, 9));
        }
    }

    [Fact]
    public void Run_PlantedGap_IsCold()
    {
        var features = Points(3000, 60, 60, new(1)).Where(point => double.Hypot(point.Footprint.X - 30, point.Footprint.Y - 30) > 7);

        var result = HotSpotTest.Run([.. features], Quartic, Level(60), Clusters with { ColdSpots = true }, new(1));

        Assert.Contains((30 * 60) + 30, result.Cold.SignificantCells);
        Assert.Equal(1, result.Hot.PValues()[(30 * 60) + 30]);
    }

    [Fact]
    public void Run_FamilyWiseUnderTheNull_RaisesAnyAlarmAtRateAlpha()
    {
        var options = Clusters with { Control = ErrorControl.FamilyWise, Alpha = 0.1, Randomizations = 19 };

        var alarms = Enumerable.Range(0, 400).Count(
            seed => HotSpotTest.Run(Points(60, 30, 30, new(seed, "survey")), Quartic, Level(30), options, new(seed))
                .Hot.SignificantCells.Count > 0);

        Assert.InRange(alarms, 22, 58);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Run_OneCellAtRisk_TiesWhateverTheOrderOfTheSums(int algorithm)
    {
        var random = new RandomSource(1);
        WeightedFeature[] features = [.. Enumerable.Range(0, 10_000).Select(_ => At(0.5, 0.5, 0.1 + random.NextIndex(3)))];
        var options = new HotSpotOptions { Algorithm = (RandomizationAlgorithm)algorithm, Randomizations = 9, ColdSpots = true };

        var result = HotSpotTest.Run(features, Quartic, Level(1), options, new(1));

        Assert.Equal((1, 1), (result.Hot.PValues()[0], result.Cold.PValues()[0]));
    }

    [Fact]
    public void Run_FeaturesFarFromAnyRisk_AreNotMovedIntoIt()
    {
        WeightedFeature[] near = [.. Points(50, 40, 40, new(1)), At(-3.5, 20.5)];

        var alone = HotSpotTest.Run(near, Quartic, Level(40), Clusters, new(1));
        var together = HotSpotTest.Run([At(-4.5, 20.5, 1e6), .. near, At(900, 900, 1e6)], Quartic, Level(40), Clusters, new(1));

        Assert.Equal(51, together.Features);
        Assert.Equal(alone.Hot.PValues(), together.Hot.PValues());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void Run_NoFeatures_FindsNothing(int algorithm)
    {
        var result =
            HotSpotTest.Run([], Quartic, Level(20), new() { Algorithm = (RandomizationAlgorithm)algorithm, ColdSpots = true }, new(1));

        Assert.All(result.Hot.PValues().Concat(result.Cold.PValues()), p => Assert.Equal(1, p));
    }

    [Fact]
    public void Run_OneThreadOrFour_GivesTheSameBits()
    {
        var features = Mixed(2000, 300, 300, new(1));
        var options = new HotSpotOptions { Control = ErrorControl.FamilyWise };

        var results = Array.ConvertAll([1, 4], threads =>
            HotSpotTest.Run(features, Quartic, Slope(300, 300), options, new(1), new() { MaxDegreeOfParallelism = threads }));

        Assert.Equal(results[0].Hot.PValues(), results[1].Hot.PValues());
        Assert.Equal(results[0].Hot.AdjustedPValues(), results[1].Hot.AdjustedPValues());
    }

    [Fact]
    public void Run_ThirtyTimesTheRandomizations_ReusesItsMemory()
    {
        var (features, risk) = (Points(2000, 100, 100, new(1)), Level(100));
        long Allocated(int randomizations)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            HotSpotTest.Run(
                features, Quartic, risk, Clusters with { Randomizations = randomizations }, new(1), new() { MaxDegreeOfParallelism = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(2999) / (double)Allocated(99), 0.5, 2.5);
    }

    private static RiskGrid Level(int side) => new([.. Enumerable.Repeat(1f, side * side)], side);

    private static RiskGrid Slope(int columns, int rows) =>
        new([.. Enumerable.Range(0, columns * rows).Select(cell => cell % columns is > 40 and < 70 ? 0 : 1f + (cell / columns))], columns);
}
