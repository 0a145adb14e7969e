using AdsPipeline.Model.Rasters;

namespace AdsPipeline.Model.Landscape;

/// <summary>A number that describes a stand.</summary>
/// <param name="Name">What the configuration calls it. A field of this name is always recognised.</param>
/// <param name="Most">Above this, or below zero, a value is taken for a code that means unknown.</param>
/// <param name="KnownFields">Its other names, mostly those of British Columbia's inventory (VRI) as its exports spell them.</param>
internal sealed record StandAttribute(string Name, double Most, Measure Measure, params string[] KnownFields)
{
    public static StandAttribute Age { get; } = new("age", 5000, Measure.Years, StandFields.LeadingAge, "STAND_AGE");

    public static StandAttribute PinePercent { get; } = new("pine_percent", 100, Measure.Percent, "PINE_PCT", "PINE_PERCE");

    public static StandAttribute Diameter { get; } =
        new("diameter_cm", 500, Measure.Centimetres, "QUAD_DIAM_125", "Q_DIAM_125", "QUAD_DIAM_", "DIAMETER_C");

    public static StandAttribute Stems { get; } =
        new("stems_per_ha", 1e6, Measure.PerHectare, "VRI_LIVE_STEMS_PER_HA", "LIVE_STEMS", "VRI_LIVE_S", "STEMS_PER_");

    public static StandAttribute BasalArea { get; } = new("basal_area", 5000, Measure.BasalArea);

    public static StandAttribute PineBasalArea { get; } = new("pine_basal_area", 5000, Measure.BasalArea, "PINE_BASAL");

    public static IReadOnlyList<StandAttribute> Layers { get; } = [Age, PinePercent, Diameter, Stems, BasalArea, PineBasalArea];
}
