using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// The steps of Coggins et al. (2010), figure 2, on one tile. Live trees are told from ground by colour, so they are
/// sought as blobs of any size. Dead ones share the ground's colours, so they are grown from tops and judged by relief.
/// An instance serves one thread, tile after tile.
/// </summary>
internal sealed class TileDelineator
{
    /// <summary>A blob's radius is known only to within a step of the search.</summary>
    private const double WidestShareOfBlob = 1.25;

    private readonly CellImage image;
    private readonly Lighting lighting;
    private readonly CrownThresholds thresholds;
    private readonly Canopy canopy;
    private readonly CrownGrowth growth;
    private readonly BlobSearch search;
    private readonly List<Offset> cells = [];

    /// <param name="capacity">The most cells that a tile has, with its overlap.</param>
    public TileDelineator(CellImage image, Lighting lighting, CrownThresholds thresholds, int capacity)
    {
        (this.image, this.lighting, this.thresholds) = (image, lighting, thresholds);
        canopy = new Canopy(lighting, thresholds, image, capacity);
        growth = new CrownGrowth(canopy, thresholds, image.CellM, capacity);
        search = new BlobSearch(canopy, lighting, thresholds, image.CellM);
    }

    /// <summary>The cells around a top that decide its crown. With this overlap, a tile finds what the whole image would.</summary>
    public static int Overlap(CrownThresholds thresholds, double cellM)
    {
        var dead = Math.Max(CrownGrowth.Reach(thresholds, cellM), CrownSurroundings.Reach(cellM));
        var live = BlobSearch.Reach(thresholds, cellM) + LiveTrees.Reach(thresholds, cellM);
        return Canopy.Reach(thresholds, cellM) + Math.Max(dead, live);
    }

    /// <summary>The crowns whose tops lie in the core of a window, each with its top's row and column.</summary>
    public List<((int Row, int Column) Top, Crown Crown)> Find(CellBlock block, CellWindow window, CellWindow core)
    {
        canopy.Load(block, window);
        var crowns = new List<((int, int), Crown)>();
        void AddIfInCore(int column, int row, Func<Crown?> delineate)
        {
            var top = new CellWindow(window.Column + column, window.Row + row, 1, 1);
            if (!core.Intersect(top).IsEmpty && delineate() is { } crown)
            {
                crowns.Add(((top.Row, top.Column), crown));
            }
        }

        // A cut-out has no ring of ground for a blob to stand out from, so there live trees are grown too.
        var live = new LiveTrees(lighting.IsCrop ? [] : search.Find(), thresholds, image.CellM);
        foreach (var tree in live.All)
        {
            AddIfInCore(tree.Blob.Column, tree.Blob.Row, () => Outline(tree));
        }

        foreach (var top in growth.FindTops())
        {
            var (row, column) = Math.DivRem(top, window.Columns);
            var isGreen = canopy.Cover(CrownClass.Green, top) == canopy.Cover(top);
            if (lighting.IsCrop || !(isGreen || live.Claims(column, row, blob => LiveColour(blob) is not null)))
            {
                AddIfInCore(column, row, () => Grow(top));
            }
        }

        return crowns;
    }

    private Crown? Outline(LiveTrees.Tree tree)
    {
        if (LiveColour(tree.Blob) is not { } colour)
        {
            return null;
        }

        var members = CollectionsMarshal.AsSpan(cells);
        var shape = CrownShape.Of(members, Moments.Of(members), image.CellM);
        var centre = (tree.Blob.Row * canopy.Columns) + tree.Blob.Column;
        return thresholds.Admits(shape) ? ToCrown(centre, CrownClass.Green, shape, colour, tree.Evidence) : null;
    }

    /// <summary>Takes the part of a blob that holds foliage as the current cells. Null unless they are green.</summary>
    private Rgb? LiveColour(Blob blob)
    {
        var foliage = search.Finest;
        float FoliageAt(Offset cell) => foliage[((blob.Row + cell.Y) * canopy.Columns) + blob.Column + cell.X];

        FillDisc(blob, blob.Radius / 2);
        var edge = thresholds.Edge * cells.Average(FoliageAt);
        FillDisc(blob, Math.Min(WidestShareOfBlob * blob.Radius, CrownGrowth.WidestCrownM / image.CellM));
        cells.RemoveAll(cell => FoliageAt(cell) < edge);
        var colour = FoliageColour(blob);
        return colour.HasData && thresholds.ClassOfCrown(colour) == CrownClass.Green ? colour : null;
    }

    /// <summary>The mean is weighted by foliage, since ground shows through a small or thin crown.</summary>
    private Rgb FoliageColour(Blob blob)
    {
        Rgb sum = default;
        var weights = 0f;
        foreach (var (x, y) in cells)
        {
            var foliage = canopy.Foliage[((blob.Row + y) * canopy.Columns) + blob.Column + x];
            sum += canopy.ColourAt(blob.Column + x, blob.Row + y) * (foliage * foliage);
            weights += foliage * foliage;
        }

        return weights > 0 ? sum * (1 / weights) : default;
    }

    private void FillDisc(Blob blob, double radius)
    {
        cells.Clear();
        var reach = (int)radius;
        for (var y = Math.Max(-reach, -blob.Row); y <= Math.Min(reach, canopy.Rows - 1 - blob.Row); y++)
        {
            var half = (int)Math.Sqrt((radius * radius) - (y * y));
            for (var x = Math.Max(-half, -blob.Column); x <= Math.Min(half, canopy.Columns - 1 - blob.Column); x++)
            {
                cells.Add(new Offset(x, y));
            }
        }
    }

    private Crown? Grow(int top)
    {
        growth.Grow(top, cells);
        var members = CollectionsMarshal.AsSpan(cells);
        var moments = Moments.Of(members);
        var shape = CrownShape.Of(members, moments, image.CellM);
        if (!thresholds.Admits(shape))
        {
            return null;
        }

        var interior = CrownInterior.Of(canopy, top, members, moments, lighting.Shadows);
        var kind = thresholds.ClassOfCrown(interior.Colour);
        if (!interior.Colour.HasData || (kind == CrownClass.Green && !lighting.IsCrop))
        {
            return null;
        }

        var candidate = new Candidate(top, kind, moments, shape, interior);
        var evidence = CrownRelief.Evidence(canopy, candidate, lighting, thresholds.SoilDoubt, image.CellM);
        evidence -= kind == CrownClass.Grey && !lighting.IsCrop ? thresholds.GreyDoubt : 0;
        var least = kind == CrownClass.Red ? thresholds.MinRedEvidence : thresholds.MinEvidence;
        return evidence < least ? null : ToCrown(top, kind, shape, interior.Colour, evidence);
    }

    /// <summary>Makes a crown of the current cells.</summary>
    private Crown ToCrown(int top, CrownClass kind, CrownShape shape, Rgb colour, double evidence)
    {
        var (row, column) = Math.DivRem(top, canopy.Columns);
        var slices = Slices(canopy.Window.Column + column, canopy.Window.Row + row);
        int left = slices.Min(slice => slice.Column), right = slices.Max(slice => slice.EndColumn);
        var box = new CellWindow(left, slices[0].Row, right - left, slices[^1].EndRow - slices[0].Row);
        return new Crown(box, kind, shape, colour, evidence, slices);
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
