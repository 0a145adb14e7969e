using AdsPipeline.Geo.Grids;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Crowns;

internal enum CrownClass : byte
{
    Green,
    Red,
    Grey,
}

/// <summary>One tree's sunlit crown. Positions are in pixels from the image's top left corner.</summary>
/// <param name="Colour">The mean, in the image's own units.</param>
/// <param name="Evidence">How much it looks like a tree rather than ground; null if another tool found it.</param>
/// <param name="Slices">The crown's extent in each row of cells.</param>
internal sealed record Crown(CellWindow Box, CrownClass Class, CrownShape Shape, Rgb Colour, double? Evidence, CellWindow[] Slices)
{
    /// <summary>The convex outline that another tool drew.</summary>
    public Geometry? GivenOutline { get; init; }

    public Coordinate Centre => new(Box.Column + (Box.Columns / 2.0), Box.Row + (Box.Rows / 2.0));

    public string ClassName => NameOf(Class);

    public static string NameOf(CrownClass kind) => kind switch
    {
        CrownClass.Green => "green",
        CrownClass.Red => "red",
        _ => "grey",
    };

    /// <summary>The convex hull of its pixels.</summary>
    public Geometry Outline()
    {
        if (GivenOutline is not null)
        {
            return GivenOutline;
        }

        var corners = Slices.SelectMany(slice => new Coordinate[]
        {
            new(slice.Column, slice.Row), new(slice.EndColumn, slice.Row),
            new(slice.Column, slice.EndRow), new(slice.EndColumn, slice.EndRow),
        });
        return new ConvexHull([.. corners], Wkb.Factory).GetConvexHull();
    }
}
