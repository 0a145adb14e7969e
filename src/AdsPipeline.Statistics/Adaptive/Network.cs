using System.Runtime.InteropServices;

namespace AdsPipeline.Statistics.Adaptive;

/// <summary>Cells that meet the condition and share sides, with the edge cells around them that do not.</summary>
internal sealed record Network(GridCell[] Cells, GridCell[] EdgeCells, double Total, StripSpan Span)
{
    private static readonly (int Strips, int Columns)[] Sides = [(-1, 0), (0, -1), (0, 1), (1, 0)];

    /// <summary>All networks of a grid, ordered by first strip. A list of cells to visit stands in for recursion.</summary>
    public static List<Network> FindAll(CountGrid grid, double minCount)
    {
        var networks = new List<Network>();
        var counts = grid.Occupied;
        var reached = new bool[counts.Length];
        var (cells, edge) = (new List<GridCell>(), new List<GridCell>());
        for (var seed = 0; seed < counts.Length; seed++)
        {
            if (reached[seed] || counts[seed] < minCount)
            {
                continue;
            }

            reached[seed] = true;
            cells.Add(grid.CellAt(seed));
            var (total, span) = (counts[seed], new StripSpan(cells[0].Strip, cells[0].Strip));
            for (var next = 0; next < cells.Count; next++)
            {
                foreach (var side in Sides)
                {
                    var neighbour = new GridCell(cells[next].Strip + side.Strips, cells[next].Column + side.Columns);
                    if (!grid.Contains(neighbour))
                    {
                        continue;
                    }

                    var index = grid.IndexOf(neighbour);
                    if (index < 0 || counts[index] < minCount)
                    {
                        edge.Add(neighbour);
                    }
                    else if (!reached[index])
                    {
                        reached[index] = true;
                        cells.Add(neighbour);
                        (total, span) = (total + counts[index], span.Union(new(neighbour.Strip, neighbour.Strip)));
                    }
                }
            }

            networks.Add(new([.. cells], [.. edge.Distinct()], total, span));
            cells.Clear();
            edge.Clear();
        }

        return networks;
    }

    /// <summary>For each edge cell, the strips that lead to it: its own, and those of every network that it borders.</summary>
    public static Dictionary<GridCell, StripSpan> EdgeSpans(IEnumerable<Network> networks)
    {
        var spans = new Dictionary<GridCell, StripSpan>();
        foreach (var network in networks)
        {
            foreach (var cell in network.EdgeCells)
            {
                ref var span = ref CollectionsMarshal.GetValueRefOrAddDefault(spans, cell, out var known);
                span = network.Span.Union(known ? span : new(cell.Strip, cell.Strip));
            }
        }

        return spans;
    }
}
