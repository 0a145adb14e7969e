using AdsPipeline.Geo.Cover;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Geo.Overlay;
using AdsPipeline.Statistics;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.Geo;

public class GridTests
{
    private static readonly Grid Small = new(400_020, 4_400_010, 30, 37, 11);

    [Fact]
    public void Covering_AlignsToMultiplesOfTheCell() =>
        Assert.Equal(new Grid(-200, 600, 200, 3, 2), Grid.Covering(new Envelope(-10, 400, 250, 401), 200));

    [Fact]
    public void CellCoverage_TriangleByHand()
    {
        var shares = new CellCoverage(new Grid(0, 3, 1, 3, 3)).OfAll([Shapes.Parse("POLYGON((0 0,3 0,0 3,0 0))")]);
        Assert.Equal([0.5f, 0, 0, 1, 0.5f, 0, 1, 1, 0.5f], shares);
    }

    [Fact]
    public void CellCoverage_EqualsIntersectingEachCell()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var polygon = Holed(new RandomSource(seed));
            var expected = Cells(Small).Select(cell => (float)(cell.Intersection(polygon).Area / 900));
            Assert.Equal(expected, new CellCoverage(Small).OfAll([polygon]), (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Fact]
    public void MaskMeasure_EqualsIntersectingTheMarkedCells()
    {
        var coarse = Grid.Covering(Small.Extent, 200);
        for (var seed = 0; seed < 6; seed++)
        {
            var random = new RandomSource(seed);
            var mask = Cells(Small).Select(_ => (byte)random.NextIndex(2)).ToArray();
            var marked = Dissolve.Union([.. Cells(Small).Where((_, i) => mask[i] == 1)]);
            var (measure, polygon, shares) = (new MaskMeasure(), Holed(random), new float[coarse.CellCount]);
            measure.Load(Small, mask);
            measure.AddShares(coarse, shares);

            Assert.Equal(marked.Intersection(polygon).Area, measure.AreaWithin(polygon), 1e-4);
            Assert.Equal(
                Cells(coarse).Select(cell => (float)(cell.Intersection(marked).Area / 40_000)), shares, (a, b) => Math.Abs(a - b) < 1e-6);
        }
    }

    [Fact]
    public void CellOutlines_AreValidAndCoverExactlyTheCells()
    {
        var cells = Cells(Small).ToList();
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new RandomSource(seed);
            var marked = Enumerable.Range(0, cells.Count).Where(_ => random.NextDouble() < 0.2 + (seed / 50.0)).ToList();
            var patches = CellOutlines.Trace(Small, marked);

            Assert.Equal(marked, patches.SelectMany(patch => patch.Cells).Order());
            Assert.All(patches, patch => Assert.True(patch.Outline.IsValid));
            Assert.All(
                patches, patch => Assert.True(patch.Outline.EqualsTopologically(Dissolve.Union([.. patch.Cells.Select(i => cells[i])]))));
        }
    }

    [Fact]
    public void Rasterizer_TakesCellCentres() =>
        Assert.Equal(
            [-1, -1, 1, 0, -1, -1], Rasterizer.Indexes(new Grid(0, 2, 1, 3, 2), [Shapes.Box(0, 0, 1.4, 1.4), Shapes.Box(2.4, 1.4, 5, 5)]));

    private static Geometry Holed(RandomSource random)
    {
        double x = Small.West + (random.NextDouble() * 1110), y = Small.North - (random.NextDouble() * 330);
        return Shapes.Blob(random, x, y, 700).Difference(Shapes.Blob(random, x, y, 100));
    }

    private static IEnumerable<Geometry> Cells(Grid grid) =>
        grid.All.Blocks(1).Select(cell => grid.Part(cell)).Select(cell => Shapes.Box(cell.West, cell.South, cell.CellSize, cell.CellSize));
}
