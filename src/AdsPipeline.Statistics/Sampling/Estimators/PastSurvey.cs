namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>One agent's damage on each transect in an earlier year.</summary>
/// <param name="Values">What was mapped. NaN marks a transect that was not flown.</param>
internal sealed record PastSurvey(double[] Values)
{
    /// <summary>The share of each transect's forest that was flown; null if a flown transect was flown whole.</summary>
    public double[]? FlownShares { get; init; }

    /// <summary>Whether too little was flown for the year to say anything of the frame as a whole.</summary>
    public bool IsFragment { get; init; }

    public double Flown(int rank) => double.IsNaN(Values[rank]) ? 0 : FlownShares?[rank] ?? 1;

    public double Mapped(int rank) => double.IsNaN(Values[rank]) ? 0 : Values[rank];

    /// <summary>The sum over the transects of a quantity's flown part.</summary>
    public double FlownPartOf(double[] quantity) => quantity.Select((amount, rank) => amount * Flown(rank)).Sum();

    public double MappedTotal() => Values.Where(double.IsFinite).Sum();
}
