namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// A stratum whose variance has a price, so that an allocation has one value: cost + price × variance.
/// That value is a convex function of n plus one of m, which makes its minimum and everything near it easy to list.
/// </summary>
internal sealed class PricedStratum
{
    private readonly PlanningStratum stratum;
    private readonly int groundPlots;
    private readonly double price;
    private readonly int freePhotoPlots;

    public PricedStratum(PlanningStratum stratum, int groundPlots, double price)
    {
        (this.stratum, this.groundPlots, this.price) = (stratum, groundPlots, price);
        var (photoVariance, photoCost) = (stratum.Components.Photo, stratum.PhotoCost);
        var (subsampleVariance, subsampleCost) = (stratum.Components.PerSubsampledPlot(groundPlots), groundPlots * stratum.GroundCost);
        freePhotoPlots = BestSize(photoVariance, photoCost);
        var subsampled = BestSize(subsampleVariance, subsampleCost);
        if (subsampled > freePhotoPlots)
        {
            // m ≤ n binds, so every photo plot is subsampled.
            subsampled = BestSize(photoVariance + subsampleVariance, photoCost + subsampleCost);
        }

        Best = stratum.Allocate(Math.Max(freePhotoPlots, subsampled), subsampled, groundPlots);
    }

    public StratumAllocation Best { get; }

    /// <summary>How far an allocation's value lies above the minimum.</summary>
    public double Excess(StratumAllocation other) => other.Cost - Best.Cost + price * (other.Variance - Best.Variance);

    /// <summary>Every allocation whose excess is at most <paramref name="margin"/>.</summary>
    public IEnumerable<StratumAllocation> Within(double margin)
    {
        StratumAllocation? IfWithin(int photoPlots, int subsampled) =>
            subsampled >= stratum.FewestPlots && subsampled <= photoPlots && photoPlots <= stratum.MostPlots
            && stratum.Allocate(photoPlots, subsampled, groundPlots) is var candidate && Excess(candidate) <= margin
                ? candidate
                : null;

        return Outwards(Best.SubsampledPlots, m => IfWithin(Math.Max(freePhotoPlots, m), m))
            .SelectMany(centre => Outwards(centre.PhotoPlots, n => IfWithin(n, centre.SubsampledPlots)));
    }

    private static IEnumerable<StratumAllocation> Outwards(int start, Func<int, StratumAllocation?> at)
    {
        for (var size = start; at(size) is { } larger; size++)
        {
            yield return larger;
        }

        for (var size = start - 1; at(size) is { } smaller; size--)
        {
            yield return smaller;
        }
    }

    /// <summary>One more plot pays while k·(k + 1) is below price × variance / cost.</summary>
    private int BestSize(double variance, double cost) =>
        (int)Math.Clamp(Math.Ceiling(Math.Sqrt(0.25 + price * variance / cost) - 0.5), stratum.FewestPlots, stratum.MostPlots);
}
