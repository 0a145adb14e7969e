using AdsPipeline.Geo.Overlay;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <summary>The cells under one small union after another. An instance reuses its working space, so it belongs to one thread.</summary>
internal sealed class CellUnion(Grid grid)
{
    private readonly PatchOverlay overlay = new(ShapeSet.Of([]));
    private readonly CellTally tally = new(grid.Columns, grid.Rows);

    /// <param name="polygons">Valid ones.</param>
    public CellShares Of(IReadOnlyList<Geometry> polygons)
    {
        overlay.Shapes = grid.ToCells(ShapeSet.Of(polygons));
        foreach (var outline in overlay.Outlines(overlay.Shapes.AsPatches()))
        {
            tally.Add(outline);
        }

        return tally.TakeShares();
    }
}
