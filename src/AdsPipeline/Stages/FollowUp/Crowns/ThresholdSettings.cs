using AdsPipeline.Engine.Configuration;
using AdsPipeline.Geo.Crowns;

namespace AdsPipeline.Stages.FollowUp.Crowns;

/// <summary>The keys of crowns.thresholds, which are also the options of `adspipe crowns`.</summary>
internal sealed record ThresholdSettings : ICheckedSettings
{
    private static readonly CrownThresholds Defaults = new();

    [Setting("Where the sun stands, in degrees clockwise from the top of the image; estimated by default.", Min = 0, Max = 360)]
    public double? SunAzimuth { get; init; }

    [Setting("How much reddish soil shows, from 0 to 1; estimated by default. On it, dead crowns need more evidence.", Min = 0, Max = 1)]
    public double? RedSoil { get; init; }

    [Setting("Brightness below this is masked; 0 is the image's own shadow and 1 its sunlight.", Min = 0, Max = 0.8)]
    public double Shadow { get; init; } = Defaults.Shadow;

    [Setting("The blur before tops are sought. Raise it for large crowns, lower it for small ones.", Min = 0.1, Max = 3)]
    public double SmoothingM { get; init; } = Defaults.SmoothingM;

    [Setting("Tops closer than this are one tree.", Min = 0, Max = 10)]
    public double MinSpacingM { get; init; } = Defaults.MinSpacingM;

    [Setting("A crown ends where the surface falls to this share of its top.", Min = 0.1, Max = 0.95)]
    public double Edge { get; init; } = Defaults.Edge;

    [Setting("The smallest crown, in square metres.", Min = 0)]
    public double MinAreaM2 { get; init; } = Defaults.MinAreaM2;

    [Setting("The largest crown, in square metres.", Min = 0)]
    public double MaxAreaM2 { get; init; } = Defaults.MaxAreaM2;

    [Setting("The least share of a crown inside the circle of its area.", Min = 0, Max = 1)]
    public double MinRoundness { get; init; } = Defaults.MinRoundness;

    [Setting("The least share of a crown inside the ellipse of its area.", Min = 0, Max = 1)]
    public double MinEllipticFit { get; init; } = Defaults.MinEllipticFit;

    [Setting("The greatest ratio of a crown's length to its width.", Min = 1)]
    public double MaxLengthToWidth { get; init; } = Defaults.MaxLengthToWidth;

    [Setting("The least evidence for a green or grey tree. Lower it to find more trees, and more ground.", Min = -2, Max = 2)]
    public double MinEvidence { get; init; } = Defaults.MinEvidence;

    [Setting("The same for a red tree.", Min = -2, Max = 2)]
    public double MinRedEvidence { get; init; } = Defaults.MinRedEvidence;

    [Setting("A red crown's least R / (R + G + B).", Min = 0, Max = 1)]
    public double MinRedRatio { get; init; } = Defaults.MinRedRatio;

    [Setting("A red crown's least R / G.", Min = 0)]
    public double MinRedToGreen { get; init; } = Defaults.MinRedToGreen;

    [Setting("A red crown's greatest hue, from 0 for red to 60 for yellow.", Min = 0, Max = 60)]
    public double MaxRedHue { get; init; } = Defaults.MaxRedHue;

    [Setting("A red crown's least mean of the red band, in the image's units.", Min = 0)]
    public double MinRedMean { get; init; } = Defaults.MinRedMean;

    [Setting("A red crown's greatest mean of the green band, in the image's units.", Min = 0)]
    public double MaxGreenMean { get; init; } = Defaults.MaxGreenMean;

    [Setting("A crown that is not red is green from this excess green upwards, and otherwise grey.", Min = -1, Max = 1)]
    public double MinGreenness { get; init; } = Defaults.MinGreenness;

    public IEnumerable<(string Key, string Problem)> Check() =>
        MinAreaM2 > MaxAreaM2 ? [("min_area_m2", $"is above the largest area, {MaxAreaM2}, so nothing would be a crown.")] : [];

    public CrownThresholds ToThresholds() => new()
    {
        SunAzimuth = SunAzimuth,
        RedSoil = RedSoil,
        Shadow = Shadow,
        SmoothingM = SmoothingM,
        MinSpacingM = MinSpacingM,
        Edge = Edge,
        MinAreaM2 = MinAreaM2,
        MaxAreaM2 = MaxAreaM2,
        MinRoundness = MinRoundness,
        MinEllipticFit = MinEllipticFit,
        MaxLengthToWidth = MaxLengthToWidth,
        MinEvidence = MinEvidence,
        MinRedEvidence = MinRedEvidence,
        MinRedRatio = MinRedRatio,
        MinRedToGreen = MinRedToGreen,
        MaxRedHue = MaxRedHue,
        MinRedMean = MinRedMean,
        MaxGreenMean = MaxGreenMean,
        MinGreenness = MinGreenness,
    };
}
