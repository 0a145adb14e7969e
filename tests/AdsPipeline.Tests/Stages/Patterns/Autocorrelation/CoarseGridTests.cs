using AdsPipeline.Geo;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Stages.Patterns.Autocorrelation;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Operation.OverlayNG;

namespace AdsPipeline.Tests.Stages.Patterns.Autocorrelation;

public class CoarseGridTests
{
    [Fact]
    public void Footprint_EqualsUnionAndIntersection()
    {
        var (grid, random) = (new Grid(400_000, 4_404_000, 1000, 6, 4), new RandomSource(1));
        var blobs = Enumerable.Range(0, 60)
            .Select(_ => Shapes.Blob(random, 399_000 + (8000 * random.NextDouble()), 4_399_000 + (6000 * random.NextDouble()), 700))
            .ToList();
        var union = OverlayNGRobust.Union(blobs);
        Assert.Equal(
            grid.All.Blocks(1).Select(cell => union.Intersection(Wkb.Factory.ToGeometry(grid.Part(cell).Extent)).Area / 10_000),
            CoarseGrid.Footprint(grid, grid.ToCells(ShapeSet.Of(blobs)), ShapeSet.Of(blobs).AsPatches()),
            (left, right) => Math.Abs(left - right) < 1e-6 && (left == 0) == (right == 0));
    }
}
