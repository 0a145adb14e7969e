using System.Numerics;

namespace AdsPipeline.Geo.Crowns;

/// <summary>What lies just outside an object, sampled on rays from its centre. Rays that leave the data are ignored.</summary>
/// <param name="Darkness">From 0 to 1: how much darker than the object it is, on average.</param>
/// <param name="DarknessBehind">The same away from the sun, or over the darker half where the sun is unknown.</param>
/// <param name="Shade">From 0 to 1: how much of that darker half is in shadow.</param>
/// <param name="SameCover">The cover of the object's class, as a share of that at its top.</param>
/// <param name="ColourContrast">The mean difference in colour, as a share of the object's colour.</param>
/// <param name="GreenCover">From 0 to 1: how much of it is sunlit live foliage.</param>
internal readonly record struct CrownSurroundings(
    double Darkness, double DarknessBehind, double Shade, double SameCover, double ColourContrast, double GreenCover)
{
    private const int Rays = 16;
    private const double NearM = 0.4, FarM = 1;

    private static readonly Complex Turn = Complex.FromPolarCoordinates(1, Math.Tau / Rays);

    /// <summary>How far from a top, in cells, the samples can lie. A lopsided crown's circle reaches a little beyond the crown.</summary>
    public static int Reach(double cellM) => (int)Math.Ceiling(((1.2 * CrownGrowth.WidestCrownM) + FarM) / cellM) + 2;

    public static CrownSurroundings Of(Canopy canopy, Candidate crown, Vector2 shadows, double cellM)
    {
        var (topRow, topColumn) = Math.DivRem(crown.Top, canopy.Columns);
        var radiusM = Math.Sqrt(crown.Shape.AreaM2 / Math.PI);
        int? CellAt(Complex direction, double beyondM)
        {
            var place = new Complex(crown.Moments.CentreX, crown.Moments.CentreY) + (direction * ((radiusM + beyondM) / cellM));
            int column = topColumn + (int)Math.Round(place.Real), row = topRow + (int)Math.Round(place.Imaginary);
            var isInside = (uint)column < (uint)canopy.Columns && (uint)row < (uint)canopy.Rows;
            return isInside && !float.IsNaN(canopy.Light[(row * canopy.Columns) + column]) ? (row * canopy.Columns) + column : null;
        }

        Span<double> lights = stackalloc double[Rays];
        double all = 0, behind = 0, cover = 0, contrast = 0, green = 0;
        int count = 0, countBehind = 0;
        var direction = shadows == Vector2.Zero ? Complex.One : new Complex(shadows.X, shadows.Y);
        for (var ray = 0; ray < Rays; ray++, direction *= Turn)
        {
            if (CellAt(direction, NearM) is not { } near)
            {
                continue;
            }

            var far = CellAt(direction, FarM) ?? near;
            var light = lights[count++] = (canopy.Light[near] + canopy.Light[far]) / 2;
            all += light;
            cover += canopy.Cover(crown.Class, far);
            green += canopy.Cover(CrownClass.Green, far);
            contrast += canopy.ColourAt(far % canopy.Columns, far / canopy.Columns).DistanceTo(crown.Interior.Colour);
            (behind, countBehind) = ray is 0 or 1 or Rays - 1 ? (behind + light, countBehind + 1) : (behind, countBehind);
        }

        if (count == 0)
        {
            // It fills the image, or stands on black.
            return new CrownSurroundings(0, 0, 0, 0, 1, 0);
        }

        lights[..count].Sort();
        var darkerHalf = lights[..((count + 1) / 2)];
        double darker = 0, shade = 0;
        foreach (var light in darkerHalf)
        {
            (darker, shade) = (darker + (light / darkerHalf.Length), shade + (Canopy.Shade((float)light) / darkerHalf.Length));
        }

        double Darkness(double light) => Math.Clamp(1 - (light / Math.Max(crown.Interior.Light, 0.1)), 0, 1);
        return new CrownSurroundings(
            Darkness(all / count),
            Darkness(shadows == Vector2.Zero || countBehind == 0 ? darker : behind / countBehind),
            shade,
            cover / count / Math.Max(canopy.Cover(crown.Class, crown.Top), 0.01),
            contrast / count / crown.Interior.Colour.Sum,
            green / count);
    }
}
