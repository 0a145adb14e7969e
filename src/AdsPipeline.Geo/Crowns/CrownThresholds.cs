using System.Runtime.CompilerServices;

namespace AdsPipeline.Geo.Crowns;

/// <summary>
/// The adjustable steps of delineation; docs/crowns.md describes each. Lengths are on the ground, and brightness runs from
/// 0 in the image's own shadows to 1 in its sunlight, so that one set serves any resolution and exposure.
/// </summary>
internal sealed record CrownThresholds
{
    /// <summary>Degrees clockwise from the top of the image; null to estimate it.</summary>
    public double? SunAzimuth { get; init; }

    /// <summary>From 0 to 1: how much reddish soil shows; null to estimate it.</summary>
    public double? RedSoil { get; init; }

    public double Shadow { get; init; } = 0.15;

    public double SmoothingM { get; init; } = 0.6;

    public double MinSpacingM { get; init; } = 1.3;

    public double Edge { get; init; } = 0.55;

    public double MinAreaM2 { get; init; } = 1.5;

    public double MaxAreaM2 { get; init; } = 200;

    public double MinRoundness { get; init; } = 0.55;

    public double MinEllipticFit { get; init; } = 0.7;

    public double MaxLengthToWidth { get; init; } = 3.5;

    public double MinEvidence { get; init; } = 0.6;

    public double MinRedEvidence { get; init; } = 0.8;

    public double MinRedRatio { get; init; } = 0.35;

    public double MinRedToGreen { get; init; } = 1.15;

    /// <summary>Degrees from red, 0, towards yellow, 60.</summary>
    public double MaxRedHue { get; init; } = 35;

    public double MinRedMean { get; init; }

    public double MaxGreenMean { get; init; } = ushort.MaxValue;

    public double MinGreenness { get; init; } = 0.042;

    /// <summary>Not a user's setting: the study of accuracy refits it with tiles left out.</summary>
    public BlobWeights Weights { get; init; } = new();

    /// <summary>The evidence that a red crown loses on reddish soil. Refitted likewise.</summary>
    public double SoilDoubt { get; init; } = 0.3;

    /// <summary>The evidence that any grey crown loses, since rock and logs are grey too. Refitted likewise.</summary>
    public double GreyDoubt { get; init; } = 0.15;

    /// <summary>The class of a pixel, from its hue alone.</summary>
    public CrownClass ClassOf(Rgb colour) => IsRed(colour) ? CrownClass.Red : GreenOrGrey(colour);

    /// <summary>Coggins et al. (2010), section 3.3: red attack by the mean of red, the mean of green and the red ratio.</summary>
    public CrownClass ClassOfCrown(Rgb mean) =>
        mean.Red >= MinRedMean && mean.Green <= MaxGreenMean ? ClassOf(mean) : GreenOrGrey(mean);

    /// <summary>The same section's four criteria of shape.</summary>
    public bool Admits(CrownShape shape) =>
        shape.AreaM2 >= MinAreaM2 && shape.AreaM2 <= MaxAreaM2 && shape.Roundness >= MinRoundness
        && shape.EllipticFit >= MinEllipticFit && shape.LengthToWidth <= MaxLengthToWidth;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRed(Rgb colour) =>
        colour.Red >= MinRedToGreen * colour.Green && colour.Red >= MinRedRatio * colour.Sum
        && 60 * (colour.Green - colour.Blue) <= MaxRedHue * (colour.Red - colour.Blue);

    private CrownClass GreenOrGrey(Rgb colour) => colour.Greenness >= MinGreenness ? CrownClass.Green : CrownClass.Grey;
}
