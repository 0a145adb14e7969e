using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

internal static class Rasterizer
{
    /// <summary>For each cell, the position in the list of the last polygon that holds its centre, or -1.</summary>
    public static int[] Indexes(Grid grid, IReadOnlyList<Geometry> polygons)
    {
        var cells = RasterReader.Rasterize<int>(grid, polygons, [.. Enumerable.Range(1, polygons.Count).Select(number => (double)number)]);
        System.Numerics.Tensors.TensorPrimitives.Subtract(cells, 1, cells);
        return cells;
    }

    /// <summary>1 where a polygon holds the cell's centre, and 0 elsewhere.</summary>
    public static byte[] Mask(Grid grid, IReadOnlyList<Geometry> polygons) =>
        RasterReader.Rasterize<byte>(grid, polygons, [.. polygons.Select(_ => 1.0)]);
}
