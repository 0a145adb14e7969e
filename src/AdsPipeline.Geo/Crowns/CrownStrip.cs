using AdsPipeline.Geo.Grids;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The crowns of a band of rows.</summary>
/// <param name="Imaged">Pixel positions a few metres apart wherever the image has data.</param>
/// <param name="Progress">The share of the image done, with this strip.</param>
internal sealed record CrownStrip(IReadOnlyList<Crown> Crowns, IReadOnlyList<Coordinate> Imaged, double ImagedM2, double Progress)
{
    private const double ImagedSpacingM = 5;

    /// <param name="block">Holds at least the strip's cells.</param>
    public static CrownStrip Of(CellImage image, CellBlock block, CellWindow strip, List<Crown> crowns, long cellsWithData)
    {
        var spacing = (int)(ImagedSpacingM / image.CellM);
        var points = new List<Coordinate>();
        foreach (var row in Enumerable.Range(strip.Row, strip.Rows).Where(row => row % spacing == 0))
        {
            for (var column = 0; column < strip.Columns; column += spacing)
            {
                if (block.At(column, row).HasData)
                {
                    var pixel = image.PixelsOf(new CellWindow(column, row, 1, 1));
                    points.Add(new Coordinate(pixel.Column + 0.5, pixel.Row + 0.5));
                }
            }
        }

        var imagedM2 = cellsWithData * image.CellM * image.CellM;
        return new CrownStrip(crowns, points, imagedM2, (double)strip.EndRow / image.All.Rows);
    }
}
