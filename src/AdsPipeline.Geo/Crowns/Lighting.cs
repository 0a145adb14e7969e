using System.Numerics;

namespace AdsPipeline.Geo.Crowns;

/// <summary>The brightness of shadow and of sunlight, which <see cref="Of"/> maps to 0 and 1.</summary>
internal readonly record struct BrightnessScale(float Shadow, float Sunlit)
{
    public float Of(float brightness) => (brightness - Shadow) / (Sunlit - Shadow);
}

/// <summary>What all tiles of an image share, measured once on patches spread over it.</summary>
/// <param name="Foliage">The scale for green cells, which can be much darker than the rock or soil around them.</param>
/// <param name="UsualGreenOverRed">The median of sunlit green cells.</param>
/// <param name="Shadows">The direction in which shadows fall, x right and y down, as a unit vector; zero if it is unknown.</param>
/// <param name="IsCrop">Whether the image is so small that it is taken as a cut-out of the tree at its centre.</param>
internal sealed record Lighting(
    BrightnessScale Scale, BrightnessScale Foliage, float UsualGreenOverRed, OpenGround Ground, Vector2 Shadows, bool IsCrop)
{
    private const int MostColours = 400_000;
    private const double LargestCropM2 = 225, SmallestSunM2 = 400;
    private const double EdgeSmoothingM = 0.4;

    // Sunlit forest gives 0.15 to 0.25.
    private const double LeastSkewness = 0.05;

    /// <summary>The median of sunlit green cells.</summary>
    public float UsualGreenness { get; init; }

    public RedSoil Soil { get; init; }

    public bool HasSun => Shadows != Vector2.Zero;

    /// <summary>Degrees clockwise from the top of the image.</summary>
    public double? SunAzimuth => HasSun ? (double.RadiansToDegrees(Math.Atan2(-Shadows.X, Shadows.Y)) + 360) % 360 : null;

    public static Lighting Measure(CellImage image, CrownThresholds thresholds)
    {
        var patches = SamplePatches.Of(image);
        var stride = 1 + (patches.Sum(patch => patch.Window.Count) / MostColours);
        var colours = patches.SelectMany(patch => patch.Colours())
            .Where((colour, index) => index % stride == 0 && colour.HasData)
            .DefaultIfEmpty(new Rgb(1, 1, 1)).ToArray();
        var brightness = Array.ConvertAll(colours, colour => colour.Brightness);
        float darkest = Quantile(brightness, 0.02), sunlit = Quantile(brightness, 0.9);

        // An image without shadows must not have its noise stretched into some.
        BrightnessScale UpTo(float top) => new(Math.Min(darkest, top / 2), top);
        var scale = UpTo(sunlit);
        var ground = new OpenGround(patches, scale, image.CellM);
        var greens = Array.FindAll(colours, colour => thresholds.ClassOf(colour) == CrownClass.Green && ground.Likelihood(colour) < 0.5f);
        var foliage = UpTo(Math.Clamp(Quantile(Array.ConvertAll(greens, colour => colour.Brightness), 0.9), 0.6f * sunlit, sunlit));
        var sunlitGreens = Array.FindAll(greens, colour => foliage.Of(colour.Brightness) > 0.4f);
        var hue = Quantile(Array.ConvertAll(sunlitGreens, colour => colour.GreenOverRed), 0.5);

        var areaM2 = (double)image.All.Columns * image.All.Rows * image.CellM * image.CellM;
        var shadows = thresholds.SunAzimuth is { } azimuth
            ? new Vector2((float)-double.SinPi(azimuth / 180), (float)double.CosPi(azimuth / 180))
            : areaM2 < SmallestSunM2 ? Vector2.Zero
            : EstimateShadows(patches, scale, image.CellM);
        var lighting = new Lighting(scale, foliage, hue, ground, shadows, areaM2 < LargestCropM2)
        {
            UsualGreenness = Quantile(Array.ConvertAll(sunlitGreens, colour => colour.Greenness), 0.5),
        };
        return lighting with { Soil = RedSoil.Measure(image, patches, lighting, thresholds) };
    }

    private static float Quantile(float[] values, double share)
    {
        Array.Sort(values);
        return values.Length == 0 ? 0 : values[(int)(share * (values.Length - 1))];
    }

    /// <summary>
    /// Going with the light, a crown starts abruptly and fades slowly into its own shade.
    /// So the brightness gradient is skewed, and its third moment points the way that shadows fall.
    /// </summary>
    private static Vector2 EstimateShadows(List<CellBlock> patches, BrightnessScale scale, double cellM)
    {
        var blur = new GaussianBlur(EdgeSmoothingM / cellM);
        var margin = GaussianBlur.RadiusOf(EdgeSmoothingM / cellM) + 1;
        double x = 0, y = 0, energy = 0, count = 0;
        foreach (var patch in patches)
        {
            var (_, _, columns, rows) = patch.Window;
            // NaN spreads through the blur, which keeps the edges of the data out of the sums.
            var light = patch.Colours()
                .Select(colour => colour.HasData ? Math.Min(scale.Of(colour.Brightness), 1.1f) : float.NaN).ToArray();
            var smooth = new float[light.Length];
            blur.Apply(light, smooth, columns, rows);
            for (var row = margin; row < rows - margin; row++)
            {
                for (var i = (row * columns) + margin; i < ((row + 1) * columns) - margin; i++)
                {
                    double dx = smooth[i + 1] - smooth[i - 1], dy = smooth[i + columns] - smooth[i - columns];
                    if ((dx * dx) + (dy * dy) is var square and not double.NaN)
                    {
                        (x, y, energy, count) = (x + (dx * square), y + (dy * square), energy + square, count + 1);
                    }
                }
            }
        }

        var length = double.Hypot(x, y);
        var skewness = length / count / Math.Pow(energy / count, 1.5);
        return skewness > LeastSkewness ? new Vector2((float)(x / length), (float)(y / length)) : Vector2.Zero;
    }
}
