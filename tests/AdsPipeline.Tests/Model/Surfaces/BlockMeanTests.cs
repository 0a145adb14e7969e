using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using AdsPipeline.Model.Surfaces;
using AdsPipeline.Statistics;
using AdsPipeline.Statistics.Density;
using AdsPipeline.Tests.Support;

namespace AdsPipeline.Tests.Model.Surfaces;

public sealed class BlockMeanTests
{
    [Fact]
    public void Of_AnyOverlap_EqualsAPlainMeanByCoordinates()
    {
        using var folder = new TempFolder();
        var random = new RandomSource(7);
        for (var trial = 0; trial < 60; trial++)
        {
            var (side, fine) = (1 + random.NextIndex(5), new Grid(-400, 1000, 200, 1 + random.NextIndex(40), 1 + random.NextIndex(300)));
            var size = side * fine.CellSize;
            var coarse = new Grid(
                size * (random.NextIndex(12) - 6), size * (random.NextIndex(12) - 6), size,
                1 + random.NextIndex(30), 1 + random.NextIndex(200));
            float[] values =
                [.. Enumerable.Range(0, fine.All.Count).Select(_ => random.NextIndex(5) switch { 0 => float.NaN, 1 => 0, _ => 1 })];
            var path = folder[$"{trial}.tif"];
            GeoTiff.Write<float>(path, fine, null, new("values"), values, float.NaN);

            var (ones, expected) =
                (Enumerable.Range(0, values.Length).Where(cell => values[cell] == 1).ToList(), new float[coarse.All.Count]);
            foreach (var cell in ones)
            {
                var (column, row) = (coarse.ColumnOf(fine.CentreX(cell % fine.Columns)), coarse.RowOf(fine.CentreY(cell / fine.Columns)));
                if (coarse.Contains(column, row))
                {
                    expected[coarse.All.IndexOf(column, row)] += 1f / (side * side);
                }
            }

            var surface = SurfaceOf(values, fine);
            float[][] actual =
                [BlockMean.OfSurface(surface, fine, coarse), BlockMean.OfRaster(path, coarse), BlockMean.OfCells(ones, fine, coarse)];
            Assert.All(actual, means => Assert.InRange(expected.Zip(means, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-5));
        }
    }

    private static Surface SurfaceOf(float[] values, Grid grid)
    {
        var surface = new Surface(grid.Columns, grid.Rows);
        for (var cell = 0; cell < values.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, grid.Columns);
            var tile = surface.Tiles[surface.Tiling.TileOf(column, row)] ??= new float[Tiling.Cells];
            tile[Tiling.OffsetOf(column, row)] = values[cell];
        }

        return surface;
    }
}
