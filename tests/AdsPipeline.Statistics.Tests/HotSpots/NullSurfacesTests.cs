using AdsPipeline.Statistics.Density;
using AdsPipeline.Statistics.HotSpots;
using static AdsPipeline.Statistics.Tests.Density.SyntheticFeatures;

namespace AdsPipeline.Statistics.Tests.HotSpots;

public class NullSurfacesTests
{
    private static readonly Kernel Quartic = new(KernelShape.Quartic, 2000, 200);

    [Theory]
    [InlineData(0)]
    [InlineData(20_000)]
    [InlineData(StampSet.DefaultBudget)]
    public void Draw_AnyMemoryForStamps_EqualsThePlainSurface(int budget)
    {
        var risk = new RiskGrid([.. Enumerable.Range(0, 270 * 140).Select(cell => (float)(cell % 5))], 270);
        CellShare[] block = [.. Enumerable.Range(0, 150 * 20).Select(cell => new CellShare(cell % 150, cell / 150, 1))];
        WeightedFeature[] features = [.. Mixed(300, 270, 140, new(1)), new(Footprint.Area(block), 500)];
        var options = new HotSpotOptions { Randomizations = 1 };
        var surface = new float[risk.Tiling.Columns * risk.Tiling.Rows];

        var surfaces = new NullSurfaces(features, Quartic, risk, options, new(), stampBudget: budget);
        surfaces.Draw(new RandomSource(1).Fork(0), surface, new());

        AssertClose(new PlainHotSpotTest(features, Quartic, risk, options, new(1)).Randomized[0], surface, 1e-5);
    }
}
