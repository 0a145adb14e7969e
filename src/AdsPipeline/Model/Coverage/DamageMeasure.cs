using AdsPipeline.Model.Frame;

namespace AdsPipeline.Model.Coverage;

/// <summary>The column of transect_damage that is simulated, planned for and estimated.</summary>
internal enum DamageMeasure
{
    FootprintHa,
    AffectedHa,
    Trees,
}

internal static class DamageMeasures
{
    /// <summary>Whether most damaged transects have counted trees but no area, as in a survey of points. Null without damage.</summary>
    public static bool? IsCounted(IEnumerable<(double Footprint, double? Trees)> transects)
    {
        var damaged = transects.Where(transect => transect.Footprint > 0 || transect.Trees > 0).ToList();
        return damaged.Count == 0 ? null : 2 * damaged.Count(transect => transect.Footprint == 0) > damaged.Count;
    }

    /// <param name="rows">One year's, with `all` first.</param>
    public static bool? IsCounted(IReadOnlyList<TransectDamage> rows) =>
        IsCounted(rows.TakeWhile(row => row.Agent == rows[0].Agent).Select(row => (row.FootprintHa, row.Trees)));

    /// <summary>Trees if at least half of the years with damage were counted, and the footprint otherwise.</summary>
    public static DamageMeasure Default(IEnumerable<bool?> yearsCounted)
    {
        var known = yearsCounted.OfType<bool>().ToList();
        var counted = known.Count(year => year);
        return counted > 0 && 2 * counted >= known.Count ? DamageMeasure.Trees : DamageMeasure.FootprintHa;
    }

    extension(DamageMeasure measure)
    {
        public string Unit => measure == DamageMeasure.Trees ? "trees" : "ha";

        /// <summary>For the middle of a sentence.</summary>
        public string Words => measure switch
        {
            DamageMeasure.Trees => "trees damaged",
            DamageMeasure.AffectedHa => "hectares affected",
            _ => "hectares damaged",
        };

        /// <summary>What damage lacks if it cannot be measured so.</summary>
        public string Lack => measure switch
        {
            DamageMeasure.Trees => "no tree count",
            DamageMeasure.AffectedHa => "no severity rating",
            _ => "no area",
        };

        public double Of(TransectDamage row) => measure switch
        {
            DamageMeasure.Trees => row.Trees ?? 0,
            DamageMeasure.AffectedHa => row.AffectedHa,
            _ => row.FootprintHa,
        };

        /// <summary>The share of one agent's damage that this measure leaves out; for counts, of its damaged transects.</summary>
        public double UnmeasuredShare(IReadOnlyList<TransectDamage> rows)
        {
            var damaged = rows.Where(row => row.FootprintHa > 0 || row.Trees != 0).ToList();
            var footprint = damaged.Sum(row => row.FootprintHa);
            return measure switch
            {
                _ when damaged.Count == 0 => 0,
                DamageMeasure.Trees => damaged.Average(row => row.Trees is null ? 1.0 : 0),
                _ when footprint == 0 => 1,
                DamageMeasure.AffectedHa => damaged.Sum(row => row.UnratedHa) / footprint,
                _ => IsCounted(rows) == true ? damaged.Average(row => row.FootprintHa == 0 ? 1.0 : 0) : 0,
            };
        }
    }
}
