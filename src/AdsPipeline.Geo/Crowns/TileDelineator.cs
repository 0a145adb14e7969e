using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The steps of Coggins et al. (2010), figure 2, on one tile. An instance serves one thread, tile after tile.</summary>
internal sealed class TileDelineator
{
    private readonly CellImage image;
    private readonly Lighting lighting;
    private readonly CrownThresholds thresholds;
    private readonly Canopy canopy;
    private readonly CrownGrowth growth;
    private readonly List<Offset> cells = [];

    /// <param name="capacity">The most cells that a tile has, with its overlap.</param>
    public TileDelineator(CellImage image, Lighting lighting, CrownThresholds thresholds, int capacity)
    {
        (this.image, this.lighting, this.thresholds) = (image, lighting, thresholds);
        canopy = new Canopy(lighting, thresholds, image, capacity);
        growth = new CrownGrowth(canopy, thresholds, image.CellM, capacity);
    }

    /// <summary>The cells around a top that decide its crown. With this overlap, a tile finds what the whole image would.</summary>
    public static int Overlap(CrownThresholds thresholds, double cellM) =>
        Canopy.Reach(thresholds, cellM) + Math.Max(CrownGrowth.Reach(thresholds, cellM), CrownSurroundings.Reach(cellM));

    /// <summary>The crowns whose tops lie in the core of a window, each with its top's row and column.</summary>
    public List<((int Row, int Column) Top, Crown Crown)> Find(CellBlock block, CellWindow window, CellWindow core)
    {
        canopy.Load(block, window);
        var crowns = new List<((int, int), Crown)>();
        foreach (var top in growth.FindTops())
        {
            int row = window.Row + (top / window.Columns), column = window.Column + (top % window.Columns);
            if (!core.Intersect(new CellWindow(column, row, 1, 1)).IsEmpty && Delineate(top, column, row) is { } crown)
            {
                crowns.Add(((row, column), crown));
            }
        }

        return crowns;
    }

    private Crown? Delineate(int top, int topColumn, int topRow)
    {
        growth.Grow(top, cells);
        var members = CollectionsMarshal.AsSpan(cells);
        var moments = Moments.Of(members);
        var shape = CrownShape.Of(members, moments, image.CellM);
        if (!thresholds.Admits(shape)
            || CrownInterior.Of(canopy, top, members, moments, lighting.Shadows) is not { Colour.HasData: true } interior)
        {
            return null;
        }

        var kind = thresholds.ClassOfCrown(interior.Colour);
        var evidence = CrownRelief.Evidence(canopy, new Candidate(top, kind, moments, shape, interior), lighting, image.CellM);
        if (evidence < (kind == CrownClass.Red ? thresholds.MinRedEvidence : thresholds.MinEvidence))
        {
            return null;
        }

        var slices = Slices(topColumn, topRow);
        int left = slices.Min(slice => slice.Column), right = slices.Max(slice => slice.EndColumn);
        var box = new CellWindow(left, slices[0].Row, right - left, slices[^1].EndRow - slices[0].Row);
        return new Crown(box, kind, shape, interior.Colour, evidence, slices);
    }

    private CellWindow[] Slices(int topColumn, int topRow)
    {
        var reach = (int)(CrownGrowth.WidestCrownM / image.CellM) + 1;
        Span<(int Left, int Right)> extents = stackalloc (int, int)[(2 * reach) + 1];
        extents.Fill((int.MaxValue, int.MinValue));
        foreach (var (x, y) in cells)
        {
            ref var extent = ref extents[y + reach];
            extent = (Math.Min(extent.Left, x), Math.Max(extent.Right, x));
        }

        var slices = new List<CellWindow>();
        for (var y = -reach; y <= reach; y++)
        {
            if (extents[y + reach] is var (left, right) && left <= right)
            {
                slices.Add(image.PixelsOf(new CellWindow(topColumn + left, topRow + y, right - left + 1, 1)));
            }
        }

        return [.. slices];
    }
}
