using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

internal interface IBoundaryVisitor
{
    /// <summary>A piece of boundary inside one cell. Pieces west or east of the grid are moved onto its edge.</summary>
    /// <param name="offset">The piece's mean distance from the cell's west side, from 0 to 1.</param>
    /// <param name="height">In cells; positive where the polygon lies to the west.</param>
    void Visit(int column, int row, double offset, double height);
}

/// <summary>
/// Cuts polygons' boundaries at every cell edge. By Green's theorem, sums over these pieces give exact areas
/// in time that grows with the perimeter and not the area.
/// </summary>
internal static class BoundaryWalk
{
    public static void Run<TVisitor>(Geometry geometry, Grid grid, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        foreach (var (ring, winding) in PolygonRings.Of(geometry))
        {
            double x0 = (ring[0].X - grid.West) / grid.CellSize, y0 = (grid.North - ring[0].Y) / grid.CellSize;
            for (var i = 1; i < ring.Length; i++)
            {
                double x1 = (ring[i].X - grid.West) / grid.CellSize, y1 = (grid.North - ring[i].Y) / grid.CellSize;
                EdgeOfRing(x0, y0, x1, y1, winding, grid, ref visitor);
                (x0, y0) = (x1, y1);
            }
        }
    }

    /// <param name="ring">The x and y of each vertex of one closed ring, in turn.</param>
    public static void Run<TVisitor>(ReadOnlySpan<double> ring, Grid grid, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        var winding = PolygonRings.WindingOf(ring);
        double x0 = (ring[0] - grid.West) / grid.CellSize, y0 = (grid.North - ring[1]) / grid.CellSize;
        for (var i = 2; i < ring.Length; i += 2)
        {
            double x1 = (ring[i] - grid.West) / grid.CellSize, y1 = (grid.North - ring[i + 1]) / grid.CellSize;
            EdgeOfRing(x0, y0, x1, y1, winding, grid, ref visitor);
            (x0, y0) = (x1, y1);
        }
    }

    /// <summary>Walks one edge, given in columns and rows, from its end in the earlier row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Edge<TVisitor>(
        double xTop, double top, double xBottom, double bottom, int sign, int columns, int rows, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        // Most edges lie within one cell.
        var cellX = Math.Floor(xTop);
        var cellY = Math.Floor(top);
        if (cellX == Math.Floor(xBottom) && bottom <= cellY + 1 && cellX >= 0 && cellX < columns && cellY >= 0 && cellY < rows)
        {
            visitor.Visit((int)cellX, (int)cellY, ((xTop + xBottom) / 2) - cellX, sign * (bottom - top));
        }
        else
        {
            AcrossCells(xTop, top, xBottom, bottom, sign, columns, rows, ref visitor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EdgeOfRing<TVisitor>(double x0, double y0, double x1, double y1, int winding, Grid grid, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        if (y1 < y0)
        {
            Edge(x1, y1, x0, y0, winding, grid.Columns, grid.Rows, ref visitor);
        }
        else if (y1 > y0)
        {
            Edge(x0, y0, x1, y1, -winding, grid.Columns, grid.Rows, ref visitor);
        }
    }

    private static void AcrossCells<TVisitor>(
        double xTop, double top, double xBottom, double bottom, int sign, int columns, int rows, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        var slope = (xBottom - xTop) / (bottom - top);
        var end = Math.Min(bottom, rows);
        for (var y = Math.Max(top, 0); y < end;)
        {
            var row = (int)y;
            var next = Math.Min(row + 1, end);
            double from = xTop + ((y - top) * slope), to = xTop + ((next - top) * slope);
            Row(Math.Min(from, to), Math.Max(from, to), row, sign * (next - y), columns, ref visitor);
            y = next;
        }
    }

    private static void Row<TVisitor>(double west, double east, int row, double height, int columns, ref TVisitor visitor)
        where TVisitor : struct, IBoundaryVisitor, allows ref struct
    {
        for (var x = west; ;)
        {
            var next = Math.Min(east, x < 0 ? 0 : x >= columns ? east : Math.Floor(x) + 1);
            var column = (int)Math.Clamp(x, 0, columns - 1);
            var share = east > west ? (next - x) / (east - west) : 1;
            visitor.Visit(column, row, Math.Clamp(((x + next) / 2) - column, 0, 1), height * share);
            if (next >= east)
            {
                return;
            }

            x = next;
        }
    }
}
