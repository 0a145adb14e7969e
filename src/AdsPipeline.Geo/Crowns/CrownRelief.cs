namespace AdsPipeline.Geo.Crowns;

/// <summary>An object of a crown's shape, which may yet be ground.</summary>
internal readonly record struct Candidate(int Top, CrownClass Class, Moments Moments, CrownShape Shape, CrownInterior Interior);

/// <summary>
/// Tells trees from sunlit ground. The paper masks ground by brightness, but reddish soil has the colour and brightness of
/// red foliage, and grass nearly that of green. What differs is that a tree stands up: it fades away from the sun and casts a shadow.
/// </summary>
internal static class CrownRelief
{
    private const double LeastColourContrast = 0.1;

    /// <summary>About 0.5 or less for ground and 1 for a clear tree. The weights are rounded from a logistic regression.</summary>
    public static double Evidence(Canopy canopy, Candidate crown, Lighting lighting, double soilDoubt, double cellM)
    {
        var around = CrownSurroundings.Of(canopy, crown, lighting.Shadows, cellM);
        if (around.ColourContrast < LeastColourContrast)
        {
            return 0;
        }

        // With a sun the canopy has allowed for shade already. A crop cuts its subject's shadow off, but red may still be soil.
        var needsShade = !lighting.HasSun && !(lighting.IsCrop && crown.Class != CrownClass.Red && IsCentral(canopy, crown, cellM));
        var height = canopy.Height[crown.Top] * (needsShade ? Canopy.Lift((float)around.Shade) : 1);
        var relief = height + (0.2 * around.DarknessBehind) + (0.4 * around.Darkness) + (0.5 * crown.Interior.Fading)
            - (0.25 * Streak(crown.Moments, lighting)) - (0.4 * crown.Interior.Grain);
        var likeSoil = lighting.Soil.Mimics(crown.Interior.Colour);
        if (crown.Class == CrownClass.Grey)
        {
            // Bare branches cast little shadow, but roads and rock seldom come in patches the size of a crown.
            relief += 0.3 * Math.Max(0, 1 - (2 * around.SameCover)) * (1 - likeSoil);
        }

        // Where the soil shows, so do boulders and logs, and a gap between live trees is round and dark-rimmed.
        var doubt = soilDoubt + (0.4 * around.GreenCover);
        doubt = crown.Class == CrownClass.Grey ? doubt + 0.2 : doubt * (1 - lighting.Soil.Outbreak);
        var evidence = StandsAlone(crown, around) ? Math.Max(relief, canopy.Cover(crown.Class, crown.Top)) : relief;
        return evidence - (likeSoil * doubt);
    }

    private static bool IsCentral(Canopy canopy, Candidate crown, double cellM)
    {
        var (topRow, topColumn) = Math.DivRem(crown.Top, canopy.Columns);
        var across = canopy.Window.Column + topColumn + crown.Moments.CentreX - ((canopy.Image.Columns - 1) / 2.0);
        var down = canopy.Window.Row + topRow + crown.Moments.CentreY - ((canopy.Image.Rows - 1) / 2.0);
        return double.Hypot(across, down) * cellM <= Math.Sqrt(crown.Shape.AreaM2 / Math.PI);
    }

    /// <summary>Light that falls between trees makes patches that are long in the direction of the shadows.</summary>
    private static double Streak(Moments moments, Lighting lighting)
    {
        var along = moments.VarianceAlong(lighting.Shadows);
        return lighting.HasSun ? Math.Max(0, Math.Log(along / (moments.XX + moments.YY - along))) : 0;
    }

    /// <summary>A round object unlike all around it needs no shadow, and under cloud it has none.</summary>
    private static bool StandsAlone(Candidate crown, CrownSurroundings around) =>
        around.SameCover < (crown.Class == CrownClass.Red ? 0.2 : 0.3) && crown.Shape.Roundness > 0.85 && crown.Interior.Grain < 0.3;
}
