using System.Runtime.InteropServices;
using AdsPipeline.Geo.Grids;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// Classes the colour of crowns that another tool found, reading the image from top to bottom.
/// Nothing is dropped for its shape. A crown whose middle has no data is left out.
/// </summary>
internal sealed class GivenCrowns
{
    /// <summary>The longest side of a crown. Anything larger is a stand, or is in other units.</summary>
    public const double WidestM = 60;

    /// <summary>The corners of a box are ground, so colour is taken from this share of its width.</summary>
    private const double MiddleShare = 0.5;
    private const int StripRows = 256;

    private readonly CellImage image;
    private readonly CrownThresholds thresholds;
    private readonly IReadOnlyList<Geometry> outlines;
    private readonly BrightnessScale scale;
    private readonly double pixelsPerCell;
    private readonly double pixelM;

    /// <param name="outlines">In pixels, each with an area, and with its centre in the image.</param>
    public GivenCrowns(IRgbImage pixels, double pixelM, CrownThresholds thresholds, IReadOnlyList<Geometry> outlines)
    {
        image = new CellImage(pixels, pixelM);
        this.thresholds = thresholds;
        this.outlines = outlines;
        this.pixelM = pixelM;
        pixelsPerCell = Math.Round(image.CellM / pixelM);

        // Only the scale of brightness is needed, so the sun and the soil are not estimated.
        scale = Lighting.Measure(image, thresholds with { SunAzimuth = 0, RedSoil = 0 }).Scale;
    }

    public IEnumerable<CrownStrip> Strips(CancellationToken cancellation = default)
    {
        var all = image.All;
        var tallest = outlines.Select(outline => outline.EnvelopeInternal.Height).Append(0).Max();
        var margin = (int)(tallest / 2 / pixelsPerCell) + 2;
        var block = new CellBlock(Math.Min(all.Rows, StripRows + (2 * margin)) * all.Columns);
        var byStrip = outlines.OrderBy(outline => outline.EnvelopeInternal.Centre.Y)
            .ThenBy(outline => outline.EnvelopeInternal.Centre.X)
            .ToLookup(outline => CellOf(outline.EnvelopeInternal.Centre.Y, all.Rows) / StripRows);
        for (var row = 0; row < all.Rows; row += StripRows)
        {
            cancellation.ThrowIfCancellationRequested();
            var strip = all.Intersect(all with { Row = row, Rows = StripRows });
            image.Read(all.Intersect(all with { Row = row - margin, Rows = StripRows + (2 * margin) }), block);
            var crowns = byStrip[row / StripRows].Select(outline => Classify(outline, block)).OfType<Crown>().ToList();
            yield return CrownStrip.Of(image, block, strip, crowns, block.CountWithData(strip));
        }
    }

    private int CellOf(double pixel, int cells) => Math.Clamp((int)(pixel / pixelsPerCell), 0, cells - 1);

    private Crown? Classify(Geometry given, CellBlock block)
    {
        var outline = given.ConvexHull();
        var cells = CellsInside(outline);
        var moments = Moments.Of(CollectionsMarshal.AsSpan(cells));
        var colour = MiddleColour(cells, moments, block);
        if (!colour.HasData)
        {
            return null;
        }

        var bounds = outline.EnvelopeInternal;
        var left = (int)Math.Round(bounds.MinX);
        var top = (int)Math.Round(bounds.MinY);
        var box = new CellWindow(
            left, top, Math.Max(1, (int)Math.Round(bounds.MaxX) - left), Math.Max(1, (int)Math.Round(bounds.MaxY) - top));
        var shape = CrownShape.Of(CollectionsMarshal.AsSpan(cells), moments, image.CellM) with
        {
            AreaM2 = outline.Area * pixelM * pixelM,
        };
        return new Crown(box, thresholds.ClassOfCrown(colour), shape, colour, Evidence: null, Slices: [])
        {
            GivenOutline = outline,
        };
    }

    /// <summary>By their centres. An outline smaller than a cell gets the cell that it lies in.</summary>
    private List<Offset> CellsInside(Geometry outline)
    {
        var bounds = outline.EnvelopeInternal;
        var locator = new IndexedPointInAreaLocator(outline);
        var isBox = outline.IsRectangle;
        var cells = new List<Offset>();
        for (var row = CellOf(bounds.MinY, image.All.Rows); row <= CellOf(bounds.MaxY, image.All.Rows); row++)
        {
            for (var column = CellOf(bounds.MinX, image.All.Columns); column <= CellOf(bounds.MaxX, image.All.Columns); column++)
            {
                var centre = new Coordinate((column + 0.5) * pixelsPerCell, (row + 0.5) * pixelsPerCell);
                if (isBox ? bounds.Contains(centre) : locator.Locate(centre) != Location.Exterior)
                {
                    cells.Add(new Offset(column, row));
                }
            }
        }

        return cells.Count > 0
            ? cells
            : [new Offset(CellOf(bounds.Centre.X, image.All.Columns), CellOf(bounds.Centre.Y, image.All.Rows))];
    }

    /// <summary>The mean, weighted by sunlight, of the cells in an ellipse about the centre.</summary>
    private Rgb MiddleColour(List<Offset> cells, Moments moments, CellBlock block)
    {
        // A box's half width is the root of three times its variance. The nearest cells always count.
        var across = Math.Max(1, MiddleShare * Math.Sqrt(3 * moments.XX));
        var down = Math.Max(1, MiddleShare * Math.Sqrt(3 * moments.YY));
        Rgb sum = default;
        var weights = 0f;
        foreach (var (column, row) in cells)
        {
            var colour = block.At(column, row);
            if (colour.HasData && double.Hypot((column - moments.CentreX) / across, (row - moments.CentreY) / down) <= 1)
            {
                var weight = Canopy.Sunlit(scale.Of(colour.Brightness), (float)thresholds.Shadow) + 0.001f;
                sum += colour * weight;
                weights += weight;
            }
        }

        return weights > 0 ? sum * (1 / weights) : default;
    }
}
