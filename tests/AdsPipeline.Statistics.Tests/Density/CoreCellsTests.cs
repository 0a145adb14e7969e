using AdsPipeline.Statistics.Density;
using CsCheck;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.Density;

public class CoreCellsTests
{
    private static readonly Kernel Quartic = new(KernelShape.Quartic, 2000, 200);

    [Fact]
    public void Of_AnySurface_IsAsSmallAsSortingFindsAndHoldsHalf() => Gen.Int[1, 60].Sample(
        count =>
        {
            var surface = DensityEstimator.Estimate(Mixed(count, 150, 140, new(count)), Quartic, 150, 140);
            var values = surface.ToArray();
            var half = values.Sum(value => (double)value) / 2;
            var held = 0.0;
            var fewest = 1 + values.OrderDescending().TakeWhile(value => (held += value) < half).Count();

            var core = CoreCells.Of(surface);

            Assert.InRange(core.Distinct().Count(), fewest, fewest + 1);
            Assert.True(core.Sum(cell => (double)values[cell]) >= half * (1 - 1e-12));
        },
        seed: "0000000000aa", iter: 15, threads: 1);

    // The quartic kernel holds 1 - (1 - u²)³ within u of its radius.
    [Fact]
    public void Of_OnePoint_IsTheDiscOfTheClosedForm()
    {
        var fine = new Kernel(KernelShape.Quartic, 2000, 20);

        var core = CoreCells.Of(DensityEstimator.Estimate([At(110.3, 110.6)], fine, 220, 220));

        Assert.Equal(1, core.Count / (Math.PI * 100 * 100 * (1 - Math.Cbrt(0.5))), 0.001);
    }

    [Fact]
    public void Of_APolygonFarWiderThanTheKernel_IsItsMiddleWhateverTheRounding()
    {
        var random = new RandomSource(1);
        CellShare[] square =
            [.. Enumerable.Range(0, 100 * 100).Select(at => new CellShare(20 + (at % 100), 20 + (at / 100), 1 + (1e-5 * random.NextDouble())))];

        var core = CoreCells.Of(DensityEstimator.Estimate([new(Footprint.Area(square), 40_000)], Quartic, 140, 140)).ToHashSet();

        Assert.InRange(core.Count, 5000, 5005);
        Assert.All(Enumerable.Range(0, 66 * 66), at => Assert.Contains(((37 + (at / 66)) * 140) + 37 + (at % 66), core));
    }

    [Fact]
    public void Of_NoDamage_IsEmpty() => Assert.Empty(CoreCells.Of(DensityEstimator.Estimate([], Quartic, 10, 10)));
}
