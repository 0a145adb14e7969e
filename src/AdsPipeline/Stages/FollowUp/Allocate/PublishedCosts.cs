namespace AdsPipeline.Stages.FollowUp.Allocate;

internal enum HostPine
{
    Lodgepole,
    Ponderosa,
}

/// <summary>Person-hours a plot, from Sharpnack and Wong (1983), table 2. Each array runs light, medium, heavy.</summary>
internal static class PublishedCosts
{
    private static readonly double[] GroundHours = [10.6, 12.4, 13.1];

    private static readonly Dictionary<(HostPine, double Acres), double[]> PhotoHours = new()
    {
        [(HostPine.Lodgepole, 40)] = [0.39, 0.48, 1.04],
        [(HostPine.Lodgepole, 62.5)] = [0.53, 0.66, 1.11],
        [(HostPine.Lodgepole, 90)] = [0.73, 0.85, 1.40],
        [(HostPine.Ponderosa, 40)] = [0.33, 0.40, 0.65],
        [(HostPine.Ponderosa, 62.5)] = [0.39, 0.51, 0.81],
        [(HostPine.Ponderosa, 90)] = [0.49, 0.63, 1.01],
    };

    /// <summary>Whether the name says which class the stratum is. Any other takes the costs of the light one.</summary>
    public static bool Knows(string stratum) => ClassOf(stratum) is not null;

    public static double Ground(string stratum) => GroundHours[ClassOf(stratum) ?? 0];

    public static double Photo(string stratum, HostPine host, double plotAcres) =>
        PhotoHours.GetValueOrDefault((host, plotAcres))?[ClassOf(stratum) ?? 0] ?? throw new InputException(
            $"Photo costs are published for plots of 40, 62.5 and 90 acres, not {plotAcres}. Give --photo-cost, or allocate.photo_cost.");

    private static int? ClassOf(string stratum) => stratum.ToLowerInvariant() switch
    {
        "l" or "light" or "low" => 0,
        "m" or "medium" or "moderate" => 1,
        "h" or "heavy" or "high" => 2,
        _ => null,
    };
}
