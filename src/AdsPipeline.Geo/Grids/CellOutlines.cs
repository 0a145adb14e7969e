using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Grids;

/// <param name="Cells">Indexes, row * columns + column.</param>
internal sealed record CellPatch(Polygon Outline, IReadOnlyList<int> Cells);

/// <summary>
/// Turns marked cells into valid polygons, in time that grows with the marked cells and not with the grid.
/// Inside, a cell goes by its place among the marked ones.
/// </summary>
internal sealed class CellOutlines
{
    // Headings, each a left turn from the one before.
    private const int East = 0, North = 1, West = 2, South = 3;
    private const int None = -1;

    private static readonly (int Column, int Row)[] Steps = [(1, 0), (0, -1), (-1, 0), (0, 1)];

    // The corner of a cell where its side with that heading starts, going anticlockwise.
    private static readonly (int Column, int Row)[] Corners = [(0, 1), (1, 1), (1, 0), (0, 0)];

    private readonly Grid grid;
    private readonly int[] marked;

    // Four for each cell, by heading.
    private readonly int[] neighbours;

    // Counted from 1.
    private readonly int[] patchOf;
    private readonly bool[] isNorthSideWalked;
    private readonly List<Coordinate> ring = [];

    private CellOutlines(Grid grid, int[] marked)
    {
        this.grid = grid;
        this.marked = marked;
        neighbours = new int[4 * marked.Length];
        patchOf = new int[marked.Length];
        isNorthSideWalked = new bool[marked.Length];
        Link();
    }

    /// <summary>One patch for each group of cells joined by their sides, in the order of their first cells.</summary>
    /// <param name="cells">Indexes, row * columns + column, each once.</param>
    public static List<CellPatch> Trace(Grid grid, IEnumerable<int> cells)
    {
        int[] marked = [.. cells];
        Array.Sort(marked);
        var outlines = new CellOutlines(grid, marked);
        List<CellPatch> patches = [];
        for (var first = 0; first < marked.Length; first++)
        {
            if (outlines.patchOf[first] == 0)
            {
                var members = outlines.Grow(first, patches.Count + 1);
                patches.Add(new(outlines.Outline(members), members.ConvertAll(member => marked[member])));
            }
        }

        return patches;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Link()
    {
        Array.Fill(neighbours, None);
        var above = 0;
        for (var cell = 0; cell < marked.Length; cell++)
        {
            if (cell > 0 && marked[cell - 1] == marked[cell] - 1 && marked[cell] % grid.Columns > 0)
            {
                neighbours[(4 * cell) + West] = cell - 1;
                neighbours[(4 * (cell - 1)) + East] = cell;
            }

            while (marked[above] < marked[cell] - grid.Columns)
            {
                above++;
            }

            if (marked[above] == marked[cell] - grid.Columns)
            {
                neighbours[(4 * cell) + North] = above;
                neighbours[(4 * above) + South] = cell;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Grow(int first, int patch)
    {
        List<int> members = [first];
        patchOf[first] = patch;
        for (var i = 0; i < members.Count; i++)
        {
            foreach (var next in neighbours.AsSpan(4 * members[i], 4))
            {
                if (next != None && patchOf[next] == 0)
                {
                    patchOf[next] = patch;
                    members.Add(next);
                }
            }
        }

        return members;
    }

    // Every ring has a north side of some cell, and the first cell's lies on the shell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Polygon Outline(List<int> members)
    {
        var rings = new List<LinearRing>();
        foreach (var start in members)
        {
            if (neighbours[(4 * start) + North] == None && !isNorthSideWalked[start])
            {
                rings.Add(RingFrom(start));
            }
        }

        return Wkb.Factory.CreatePolygon(rings[0], [.. rings.Skip(1)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LinearRing RingFrom(int start)
    {
        ring.Clear();
        var (cell, heading) = (start, West);
        do
        {
            isNorthSideWalked[cell] |= heading == West;
            var before = heading;
            (cell, heading) = NextSide(cell, heading);
            if (heading != before)
            {
                var (row, column) = Math.DivRem(marked[cell], grid.Columns);
                ring.Add(new(
                    grid.West + ((column + Corners[heading].Column) * grid.CellSize),
                    grid.North - ((row + Corners[heading].Row) * grid.CellSize)));
            }
        }
        while (cell != start || heading != West);
        return Wkb.Factory.CreateLinearRing([.. ring, ring[0].Copy()]);
    }

    /// <summary>Where two cells meet only at a corner, turning right keeps a ring from touching itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Cell, int Heading) NextSide(int cell, int heading)
    {
        var right = (heading - 1) & 3;
        var ahead = neighbours[(4 * cell) + heading];
        var aheadRight = ahead == None ? AcrossCorner(cell, heading, right) : neighbours[(4 * ahead) + right];
        return aheadRight != None ? (aheadRight, right)
            : ahead != None ? (ahead, heading)
            : (cell, (heading + 1) & 3);
    }

    /// <summary>The cell of the same patch that lies one step along each of two headings.</summary>
    private int AcrossCorner(int cell, int heading, int other)
    {
        var (row, column) = Math.DivRem(marked[cell], grid.Columns);
        column += Steps[heading].Column + Steps[other].Column;
        row += Steps[heading].Row + Steps[other].Row;
        var found = grid.Contains(column, row) ? Array.BinarySearch(marked, (row * grid.Columns) + column) : None;
        return found >= 0 && patchOf[found] == patchOf[cell] ? found : None;
    }
}
