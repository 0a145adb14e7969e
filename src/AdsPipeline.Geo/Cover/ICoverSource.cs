using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace AdsPipeline.Geo.Cover;

/// <summary>Says which cells of a block are forest. An instance belongs to one thread.</summary>
internal interface ICoverSource : IDisposable
{
    /// <summary>Sets each cell, row by row from the north, to 1 for forest or 0.</summary>
    void Fill(Grid block, Span<byte> mask);
}

/// <summary>Forest is where a cell's centre lies in a polygon.</summary>
internal sealed class PolygonCover(STRtree<Geometry> polygons) : ICoverSource
{
    public void Fill(Grid block, Span<byte> mask) => Rasterizer.Mask(block, [.. polygons.Query(block.Extent)]).CopyTo(mask);

    public void Dispose()
    {
    }
}
