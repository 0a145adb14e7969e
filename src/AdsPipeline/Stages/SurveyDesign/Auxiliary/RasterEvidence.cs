using AdsPipeline.Model.Coverage;

namespace AdsPipeline.Stages.SurveyDesign.Auxiliary;

/// <summary>
/// What a raster of any unit says of each transect. Most forest is undamaged, so most cells show only the raster's
/// background and noise, which summed over a strip would drown the damage. Only what stands above them is counted.
/// </summary>
internal sealed class RasterEvidence
{
    // The background reaches this many standard deviations of noise above the median.
    private const double NoiseDeviations = 1.5;
    private const double QuartilesInDeviations = 1.349;

    // But no higher than this quantile, for years in which damage is so widespread that it looks like noise.
    private const double HighestBackground = 0.85;

    private readonly GroundGrid ground;
    private readonly SamplingFrame frame;
    private readonly float[] values;
    private readonly int[] ranks;
    private readonly float[] sorted;

    /// <param name="values">On the ground's cells; NaN where there is no data.</param>
    public RasterEvidence(GroundGrid ground, SamplingFrame frame, float[] values)
    {
        this.ground = ground;
        this.frame = frame;
        this.values = values;
        ranks = ground.Ranks(frame);
        sorted = [.. values.Where((value, cell) => ranks[cell] >= 0 && !float.IsNaN(value))];
        Array.Sort(sorted);
    }

    /// <summary>Why the raster says nothing, to follow "because it"; null if it says something.</summary>
    public string? Problem => sorted switch
    {
        [] => "has no data on the frame's forest. Check its extent and coordinate system.",
        _ when sorted[0] == sorted[^1] =>
            "has one value wherever it has data on the forest. If its no-data value means no damage, remove that from the file.",
        _ => null,
    };

    public List<TransectAuxiliary> Rows(int year)
    {
        var background = Background();
        var size = frame.Ids.Length;
        var excess = ground.MeanByRank(ranks, size, cell => Math.Max(0, values[cell] - background));
        var seen = ground.MeanByRank(ranks, size, cell => float.IsNaN(values[cell]) ? 0 : 1);

        var withData = Enumerable.Range(0, size).Where(rank => seen[rank] > 0).ToList();
        var mean = withData.Sum(rank => excess[rank] * seen[rank] * frame.Sizes[rank])
            / withData.Sum(rank => seen[rank] * frame.Sizes[rank]);
        TransectAuxiliary Row(int id, int rank)
        {
            var share = seen[rank] > 0 ? seen[rank] : 0;
            var filled = share > 0 ? (share * excess[rank]) + ((1 - share) * mean) : mean;
            return new TransectAuxiliary(year, id, filled * frame.Sizes[rank], share);
        }

        return [.. frame.Ids.Select(Row)];
    }

    private double Background()
    {
        double Quantile(double share) => sorted[(int)(share * (sorted.Length - 1))];
        var deviation = (Quantile(0.75) - Quantile(0.25)) / QuartilesInDeviations;
        var background = Math.Min(Quantile(0.5) + (NoiseDeviations * deviation), Quantile(HighestBackground));

        // An alert that is raised on much of the forest has its highest value there, and nothing would stand above it.
        return background < sorted[^1] ? background : sorted[0];
    }
}
