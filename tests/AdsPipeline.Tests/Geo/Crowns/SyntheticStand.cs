using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Tests.Geo.Crowns;

/// <summary>Synthetic trees 12 m apart on reddish soil, green, red and grey in turn, with the sun in the south-east.</summary>
internal static class SyntheticStand
{
    public const double SideM = 72;

    public static readonly Rgb Soil = new(170, 120, 95);

    public static readonly (double X, double Y, double RadiusM, CrownClass Class)[] Trees =
        [.. Enumerable.Range(0, 36).Select(i => (7.0 + (12 * (i % 6)), 7.0 + (12 * (i / 6)), 1.6 + (0.3 * (i / 6)), (CrownClass)(i % 3)))];

    private static readonly Rgb[] Colours = [new(130, 165, 95), new(215, 125, 95), new(185, 185, 185)];

    public static Picture Paint(double pixelM = 0.2)
    {
        var noise = new Random(1);
        var side = (int)Math.Round(SideM / pixelM);
        return new Picture(side, side, (column, row) =>
            ColourAt((column + 0.5) * pixelM, (row + 0.5) * pixelM) * (0.95f + (0.1f * noise.NextSingle())));
    }

    private static Rgb ColourAt(double x, double y)
    {
        var tree = Trees[(6 * (int)(y / 12)) + (int)(x / 12)];
        double east = (x - tree.X) / tree.RadiusM, south = (y - tree.Y) / tree.RadiusM;
        return double.Hypot(east, south) < 1 ? Colours[(int)tree.Class] * (float)(0.85 + (0.2 * (east + south)))
            : double.Hypot(east + 0.7, south + 0.7) < 1 ? new Rgb(45, 48, 60)
            : Soil;
    }
}
