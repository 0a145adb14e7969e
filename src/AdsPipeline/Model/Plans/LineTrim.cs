using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Model.Plans;

/// <summary>Where a plan's lines end, and what that would have cost in the past.</summary>
/// <param name="Stretches">The part of each transect's line that is flown, by rank.</param>
/// <param name="MarginKm">How far lines run on beyond the forest and recent damage.</param>
/// <param name="KeptShare">The frame's trimmed length over its whole length.</param>
/// <param name="YearsJudged">Past surveys with damage, each trimmed from the years before it.</param>
/// <param name="MissedShares">For each agent with damage in them, the share of it that lay beyond the ends.</param>
internal sealed record LineTrim(
    Stretch[] Stretches, double MarginKm, double KeptShare, int YearsJudged, Dictionary<string, double> MissedShares)
{
    /// <summary>A share that is above zero is never shown as none.</summary>
    public static string Describe(double missedShare) => missedShare switch
    {
        0 => "none",
        < 0.00005 => "under 0.01%",
        _ => $"{missedShare:0.##%}",
    };
}
