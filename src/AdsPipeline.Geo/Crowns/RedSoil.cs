namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// An image's reddish soil. Sunlit patches of it pass for dead crowns, so a crown of its colour needs
/// more evidence. An outbreak is red too, but its red comes as clear crowns.
/// </summary>
/// <param name="Amount">From 0 where red crowns account for all that is red, to 1 where soil is common.</param>
/// <param name="Colour">The mean of the sunlit red cells.</param>
/// <param name="Outbreak">From 0 to 1: how common clear red crowns are. Among many, a doubtful one is likely a tree too.</param>
internal readonly record struct RedSoil(double Amount, Rgb Colour, double Outbreak = 0)
{
    private const double ClearEvidence = 1;

    // In an outbreak, about a third of the red lies in crowns that clear.
    private const double RedPerClearCrown = 3;

    // Shares of the sunlit area.
    private const float Trace = 0.03f, Plenty = 0.15f;

    // Shares of the red area that lie in clear crowns. On bare soil it is under a twentieth.
    private const float FewCrowns = 0.1f, ManyCrowns = 0.25f;

    // Differences in hue, as the summed differences of the bands' shares. Dusty rock is within the first.
    private const float Alike = 0.1f, Unlike = 0.15f;

    public static RedSoil Measure(CellImage image, List<CellBlock> patches, Lighting lighting, CrownThresholds thresholds)
    {
        var sunlit = 0.0;
        var red = 0;
        Rgb mean = default;
        foreach (var colour in patches.SelectMany(patch => patch.Colours()))
        {
            if (!colour.HasData || lighting.Scale.Of(colour.Brightness) <= 0.4f)
            {
                continue;
            }

            sunlit++;
            if (thresholds.ClassOf(colour) == CrownClass.Red)
            {
                red++;
                mean += (colour + (mean * -1)) * (1f / red);
            }
        }

        // A cut-out of one red tree is mostly red, and says nothing of the soil.
        if (thresholds.RedSoil is not null || lighting.IsCrop || red <= Trace * sunlit)
        {
            return new RedSoil(thresholds.RedSoil ?? 0, mean);
        }

        var clear = ClearRedM2(image, patches, lighting, thresholds) / (image.CellM * image.CellM);
        var soil = (red - (RedPerClearCrown * clear)) / sunlit;
        return new RedSoil(Canopy.Ramp((float)soil, Trace, Plenty), mean, Canopy.Ramp((float)(clear / red), FewCrowns, ManyCrowns));
    }

    /// <summary>From 0 to 1: how readily this soil passes for a crown of some colour.</summary>
    public double Mimics(Rgb crown)
    {
        if (!Colour.HasData)
        {
            return Amount;
        }

        var difference = (crown * (1 / crown.Sum)).DistanceTo(Colour * (1 / Colour.Sum));
        return Amount * (1 - Canopy.Ramp(difference, Alike, Unlike));
    }

    private static double ClearRedM2(CellImage image, List<CellBlock> patches, Lighting lighting, CrownThresholds thresholds)
    {
        // The default shapes and cuts are used, so that a user's filter does not change the soil.
        var clear = new CrownThresholds
        {
            MinRedEvidence = ClearEvidence,
            MinRedRatio = thresholds.MinRedRatio,
            MinRedToGreen = thresholds.MinRedToGreen,
            MaxRedHue = thresholds.MaxRedHue,
        };
        var delineator = new TileDelineator(image, lighting, clear, patches.Max(patch => patch.Window.Count));
        return patches.SelectMany(patch => delineator.Find(patch, patch.Window, patch.Window))
            .Where(found => found.Crown.Class == CrownClass.Red)
            .Sum(found => found.Crown.Shape.AreaM2);
    }
}
