using AdsPipeline.Geo.Grids;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// One tile with shadow and ground masked, as a surface that rises to each tree's bright top. Green, red and grey cover are smoothed
/// apart, so that a dead tree parts from a live neighbour. Cells are indexed row by row. An instance serves one thread, tile after tile.
/// </summary>
internal sealed class Canopy(Lighting lighting, CrownThresholds thresholds, CellImage image, int capacity)
{
    private const double ColourSmoothingM = 0.3;
    private const double ShadeSmoothingM = 1;
    private const double ShadeDistanceM = 1.5;
    private const float UsualShade = 0.5f;

    private readonly GaussianBlur colourBlur = new(ColourSmoothingM / image.CellM);
    private readonly GaussianBlur coverBlur = new(thresholds.SmoothingM / image.CellM);
    private readonly GaussianBlur shadeBlur = new(ShadeSmoothingM / image.CellM);
    private readonly float shadow = (float)thresholds.Shadow;

    // Three planes each: first a band of colour, then a class of cover.
    private readonly float[][] raw = [new float[capacity], new float[capacity], new float[capacity]];
    private readonly float[][] smooth = [new float[capacity], new float[capacity], new float[capacity]];
    private CellBlock cells = new(0);

    public CellWindow Image => image.All;

    public CellWindow Window { get; private set; }

    public int Columns => Window.Columns;

    public int Rows => Window.Rows;

    /// <summary>Brightness from 0 in shadow to about 1 in sunlight.</summary>
    public float[] Light { get; } = new float[capacity];

    /// <summary>From 0 to 1: the cover of the commonest class, lowered where nothing casts a shadow.</summary>
    public float[] Height { get; } = new float[capacity];

    /// <summary>From 0 to 1: how green and how well lit each cell is, lowered where nothing casts a shadow.</summary>
    public float[] Foliage { get; } = new float[capacity];

    /// <summary>How far, in cells, the pixels lie that decide a cell's height.</summary>
    public static int Reach(CrownThresholds thresholds, double cellM) => Math.Max(
        GaussianBlur.RadiusOf(ColourSmoothingM / cellM) + GaussianBlur.RadiusOf(thresholds.SmoothingM / cellM),
        GaussianBlur.RadiusOf(ShadeSmoothingM / cellM) + (int)Math.Ceiling(ShadeDistanceM / cellM));

    public static float Shade(float light) => 1 - Ramp(light, 0.1f, 0.5f);

    /// <summary>Trees cast shadows and ground does not: cover with no shade beside it keeps about half its height.</summary>
    public static float Lift(float shade) => MathF.Sqrt((0.3f + shade) / 1.3f);

    public static float Sunlit(float light, float shadow) => Ramp(light, shadow, shadow + 0.55f);

    public float Sunlit(float light) => Sunlit(light, shadow);

    public Rgb ColourAt(int column, int row) => cells.At(Window.Column + column, Window.Row + row);

    /// <summary>From 0 to 1: how much of the neighbourhood is sunlit and of this class.</summary>
    public float Cover(CrownClass kind, int cell) => smooth[(int)kind][cell];

    /// <summary>The cover of the commonest class.</summary>
    public float Cover(int cell) => float.MaxNative(smooth[0][cell], float.MaxNative(smooth[1][cell], smooth[2][cell]));

    /// <summary>One of three planes that others may write in, until the next tile is loaded.</summary>
    public float[] Spare(int plane) => raw[plane];

    public void Load(CellBlock block, CellWindow window)
    {
        (cells, Window) = (block, window);
        SmoothColours();
        MeasureFoliage();
        SmoothCover();
        for (int i = 0, count = window.Count; i < count; i++)
        {
            Height[i] = Cover(i);
        }

        if (lighting.HasSun)
        {
            LowerUnshaded();
        }
    }

    public static float Ramp(float value, float from, float to) => float.ClampNative((value - from) / (to - from), 0, 1);

    /// <summary>Weighted by sunlight, or the blue of shadows would give each crown a grey rim.</summary>
    private void SmoothColours()
    {
        var (red, green, blue, scale) = (raw[0], raw[1], raw[2], lighting.Scale);
        for (int row = 0, i = 0; row < Rows; row++)
        {
            var source = cells.From(Window.Column, Window.Row + row);
            for (var column = 0; column < Columns; column++, i++)
            {
                var colour = new Rgb(source[3 * column], source[(3 * column) + 1], source[(3 * column) + 2]);
                Light[i] = colour.HasData ? scale.Of(colour.Brightness) : float.NaN;
                (red[i], green[i], blue[i]) = colour.HasData ? colour * (Sunlit(Light[i]) + 0.001f) : default;
            }
        }

        Smooth(colourBlur);
    }

    /// <summary>
    /// Greenness is taken by degrees, not as a class: a small tree on bright soil is barely green,
    /// yet greener than all around it. It reads the smoothed colours, which the cover then replaces.
    /// </summary>
    private void MeasureFoliage()
    {
        var leastGreen = (float)thresholds.MinGreenness - 0.06f;
        var fullGreen = Math.Max(0.8f * lighting.UsualGreenness, (float)thresholds.MinGreenness + 0.01f);
        var grassHue = Math.Max(lighting.UsualGreenOverRed, 0.015f) - 0.005f;
        var dark = shadow - 0.15f;
        var lift = lighting.HasSun ? 1 : FoliageLift(UsualShade);
        for (int row = 0, i = 0; row < Rows; row++)
        {
            var source = cells.From(Window.Column, Window.Row + row);
            for (var column = 0; column < Columns; column++, i++)
            {
                var colour = new Rgb(source[3 * column], source[(3 * column) + 1], source[(3 * column) + 2]);
                var green = colour.HasData ? Ramp(colour.Greenness, leastGreen, fullGreen) : 0;
                if (green == 0)
                {
                    Foliage[i] = 0;
                    continue;
                }

                var around = new Rgb(smooth[0][i], smooth[1][i], smooth[2][i]);
                var lit = Ramp(lighting.Foliage.Of(colour.Brightness), dark, dark + 0.6f);
                var grass = Ramp(around.GreenOverRed, grassHue, grassHue + 0.025f);
                var meadow = around.Greenness >= thresholds.MinGreenness ? lighting.Ground.Likelihood(around) : 0;
                Foliage[i] = lift * green * lit * (1 - (0.7f * grass)) * (1 - (0.9f * meadow));
            }
        }
    }

    /// <summary>Milder than <see cref="Lift"/>, since green is seldom bare ground.</summary>
    private static float FoliageLift(float shade) => MathF.Sqrt((0.4f + shade) / 1.4f);

    private void SmoothCover()
    {
        var (greenCover, redCover, greyCover) = (raw[(int)CrownClass.Green], raw[(int)CrownClass.Red], raw[(int)CrownClass.Grey]);
        var (red, green, blue, scale, foliage) = (smooth[0], smooth[1], smooth[2], lighting.Scale, lighting.Foliage);
        var grassHue = Math.Max(lighting.UsualGreenOverRed, 0.015f) + 0.005f;
        for (int i = 0, count = Window.Count; i < count; i++)
        {
            (greenCover[i], redCover[i], greyCover[i]) = (0, 0, 0);
            if (float.IsNaN(Light[i]))
            {
                continue;
            }

            var colour = new Rgb(red[i], green[i], blue[i]);
            var brightness = float.Lerp(scale.Shadow, scale.Sunlit, Light[i]);
            var notGround = 1 - (0.9f * lighting.Ground.Likelihood(colour));
            switch (thresholds.ClassOf(colour))
            {
                case CrownClass.Green:
                    // Cover greener than the image's usual foliage is often grass, but may be another species: it is lowered, not removed.
                    var grass = Ramp(colour.GreenOverRed, grassHue, grassHue + 0.025f);
                    greenCover[i] = notGround * Sunlit(foliage.Of(brightness)) * (1 - (0.6f * grass));
                    break;
                case CrownClass.Red:
                    // A deep red is dark even in full sun, so there the red band speaks for it.
                    redCover[i] = notGround * Sunlit(scale.Of(brightness * Math.Max(1, 2.4f * colour.RedRatio)));
                    break;
                default:
                    // Half-lit foliage is colourless too, so bare wood has to be brighter.
                    greyCover[i] = notGround * Sunlit(Light[i] - 0.1f);
                    break;
            }
        }

        Smooth(coverBlur);
    }

    private void LowerUnshaded()
    {
        var (shade, smoothShade) = (raw[0], raw[1]);
        for (int i = 0, count = Window.Count; i < count; i++)
        {
            shade[i] = float.IsNaN(Light[i]) ? 0 : Shade(Light[i]);
        }

        shadeBlur.Apply(shade, smoothShade, Columns, Rows);
        var distance = ShadeDistanceM / image.CellM;
        int right = (int)Math.Round(lighting.Shadows.X * distance), down = (int)Math.Round(lighting.Shadows.Y * distance);
        for (int row = 0, i = 0; row < Rows; row++)
        {
            var behind = smoothShade.AsSpan(Math.Clamp(row + down, 0, Rows - 1) * Columns, Columns);
            for (var column = 0; column < behind.Length; column++, i++)
            {
                var shadeBehind = behind[Math.Clamp(column + right, 0, behind.Length - 1)];
                Height[i] *= Lift(shadeBehind);
                Foliage[i] *= FoliageLift(shadeBehind);
            }
        }
    }

    private void Smooth(GaussianBlur blur)
    {
        for (var plane = 0; plane < raw.Length; plane++)
        {
            blur.Apply(raw[plane], smooth[plane], Columns, Rows);
        }
    }
}
