using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <param name="Cells">Indexes, row * columns + column.</param>
internal sealed record CellPatch(Polygon Outline, IReadOnlyList<int> Cells);

/// <summary>Turns marked cells into valid polygons, in time that grows with the marked cells and not with the grid.</summary>
internal static class CellOutlines
{
    // East, north, west, south: each a left turn from the one before.
    private static readonly (int Column, int Row)[] Headings = [(1, 0), (0, -1), (-1, 0), (0, 1)];

    // The corner of a cell where its side with that heading starts, going anticlockwise.
    private static readonly (int Column, int Row)[] Corners = [(0, 1), (1, 1), (1, 0), (0, 0)];

    /// <summary>One patch for each group of cells joined by their sides, in the order of their first cells.</summary>
    /// <param name="cells">Indexes, row * columns + column.</param>
    public static List<CellPatch> Trace(Grid grid, IEnumerable<int> cells)
    {
        var marked = cells.Order().ToArray();
        var unvisited = marked.ToHashSet();
        var patches = new List<CellPatch>();
        foreach (var first in marked.Where(unvisited.Remove))
        {
            List<int> members = [first];
            for (var i = 0; i < members.Count; i++)
            {
                for (var heading = 0; heading < 4; heading++)
                {
                    var next = Neighbour(grid, members[i], heading);
                    if (unvisited.Remove(next))
                    {
                        members.Add(next);
                    }
                }
            }

            patches.Add(new CellPatch(Outline(grid, members), members));
        }

        return patches;
    }

    private static int Neighbour(Grid grid, int cell, int heading)
    {
        var (row, column) = Math.DivRem(cell, grid.Columns);
        var step = Headings[heading & 3];
        return grid.Contains(column + step.Column, row + step.Row) ? cell + step.Column + (step.Row * grid.Columns) : -1;
    }

    private static Polygon Outline(Grid grid, List<int> members)
    {
        const int West = 2;
        var inside = members.ToHashSet();
        var walked = new HashSet<int>();
        var rings = new List<LinearRing>();
        // Every ring has a north side of some cell, and the first cell's lies on the shell.
        foreach (var start in members.Where(cell => !inside.Contains(Neighbour(grid, cell, West - 1)) && !walked.Contains(cell)))
        {
            var ring = new List<Coordinate>();
            var (cell, heading) = (start, West);
            do
            {
                if (heading == West)
                {
                    walked.Add(cell);
                }

                var before = heading;
                (cell, heading) = NextSide(grid, inside, cell, heading);
                if (heading != before)
                {
                    var (row, column) = Math.DivRem(cell, grid.Columns);
                    ring.Add(new(grid.West + ((column + Corners[heading].Column) * grid.CellSize),
                        grid.North - ((row + Corners[heading].Row) * grid.CellSize)));
                }
            }
            while (cell != start || heading != West);
            rings.Add(Wkb.Factory.CreateLinearRing([.. ring, ring[0].Copy()]));
        }

        return Wkb.Factory.CreatePolygon(rings[0], [.. rings.Skip(1)]);
    }

    /// <summary>Where two cells meet only at a corner, turning right keeps a ring from touching itself.</summary>
    private static (int Cell, int Heading) NextSide(Grid grid, HashSet<int> inside, int cell, int heading)
    {
        var ahead = Neighbour(grid, cell, heading);
        var aheadRight = ahead < 0 ? -1 : Neighbour(grid, ahead, heading - 1);
        return inside.Contains(aheadRight) ? (aheadRight, (heading - 1) & 3)
            : inside.Contains(ahead) ? (ahead, heading)
            : (cell, (heading + 1) & 3);
    }
}
