using AdsPipeline.Geo.Gdal;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace AdsPipeline.Geo.Cover;

/// <summary>Forest is where a cell's centre lies in a polygon. Unlike other sources it is thread-safe.</summary>
internal sealed class PolygonCover : ICoverSource
{
    private readonly STRtree<Geometry> index = new();

    public PolygonCover(IEnumerable<Geometry> polygons)
    {
        foreach (var polygon in polygons.SelectMany(Overlay.Dissolve.Parts))
        {
            index.Insert(polygon.EnvelopeInternal, polygon);
        }

        index.Build();
    }

    public void Fill(Grid block, Span<byte> mask)
    {
        if (index.Query(block.Extent) is { Count: > 0 } near)
        {
            Rasterizer.Mask(block, [.. near]).CopyTo(mask);
        }
        else
        {
            mask[..block.All.Count].Clear();
        }
    }

    public void Dispose()
    {
    }
}
