using AdsPipeline.Geo.Overlay;
using AdsPipeline.Model.Agents;
using AdsPipeline.Model.Frame;
using MathNet.Numerics.Statistics;

namespace AdsPipeline.Stages.Preparation.Transects;

/// <summary>Warnings of data that can be read but is probably not what the user meant.</summary>
internal static class DataChecks
{
    // Outbreaks do multiply damage several times from one year to the next.
    private const double OutOfLineFactor = 10;
    private const int FewestYearsToCompare = 4;
    private const double NotableShare = 0.01;

    /// <param name="features">The box around each.</param>
    /// <param name="all">The frame's rows for `all`.</param>
    public static IEnumerable<string> OfYear(
        int year, StudyFrame frame, IReadOnlyList<BoundingBox> features, List<TransectDamage> all, double footprintHa, double? flownShare)
    {
        if (features.Count(box => frame.IsFarOutside(box.ToEnvelope())) is > 0 and var far)
        {
            yield return $"{year}: {far:N0} of {features.Count:N0} features lie far outside the study area, "
                + $"by over {StudyFrame.FarMetres / 1000} km. "
                + "They count in damage_total, but on no transect. If they should lie inside, check the source's `crs`.";
        }

        if (features.Count(box => frame.HasStrayVertex(box.ToEnvelope())) is > 0 and var stretched)
        {
            yield return $"{year}: {stretched:N0} of {features.Count:N0} features reach more than {StudyFrame.StrayMetres / 1000} km "
                + "beyond the study area. A vertex is probably mistyped, and their whole area counts in damage_total. Check them.";
        }

        var outside = footprintHa - all.Sum(row => row.FootprintHa);
        if (outside > NotableShare * footprintHa && outside > 0)
        {
            yield return $"{year}: {outside:N0} ha of damage ({outside / footprintHa * 100:0}%) lies outside the frame, "
                + "and counts in damage_total but on no transect."
                + (frame.Facts.FittedToData
                    ? " The frame was fitted to earlier data: set `study_area`, or fit it again with `--force frame`."
                    : "");
        }

        var unflown = all.FindAll(row => row.SurveyedShare == 0);
        if (flownShare < 1 - NotableShare || unflown.Count > 0)
        {
            var damage = unflown.Sum(row => row.FootprintHa);
            yield return $"{year} was only partly flown: surveyed areas cover {flownShare * 100:0.#}% of the frame."
                + (unflown.Count > 0
                    ? $" The {unflown.Count:N0} of {all.Count:N0} transects that are wholly unflown are left out of its statistics."
                    : "")
                + (damage > 0 ? $" They hold {damage:N1} ha of mapped damage, so the surveyed areas may be incomplete." : "");
        }
    }

    public static IEnumerable<string> AcrossYears(List<DamageTotal> totals)
    {
        var unmatched = totals.GroupBy(total => total.Agent).Where(agent => agent.All(total => total.Features == 0))
            .Select(agent => agent.Key).ToList();
        if (unmatched.Except([Agent.All.Name]).ToList() is { Count: > 0 } agents)
        {
            yield return $"The rule matches nothing in any year for {string.Join(", ", agents)}. "
                + "Compare its codes with those in damage_observation.";
        }

        var years = totals.FindAll(total => total.Agent == Agent.All.Name);
        foreach (var year in years.Count >= FewestYearsToCompare ? years : [])
        {
            // The nearest years, so that a long rise or fall is not held against its ends.
            var usual = years.Where(other => other != year).OrderBy(other => Math.Abs(other.Year - year.Year))
                .Take(4).Select(other => other.FootprintHa).Median();
            if (year.FootprintHa > usual * OutOfLineFactor || year.FootprintHa < usual / OutOfLineFactor)
            {
                yield return $"{year.Year} is far out of line: {year.FootprintHa:N0} ha of damage, "
                    + $"against a median of {usual:N0} ha in the nearest years. "
                    + "Check that its file is complete and has the right year and coordinate system.";
            }
        }
    }
}
