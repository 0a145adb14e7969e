namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>
/// The components and costs that a survey would meet without strata. Sharpnack and Wong (1983) weight each pilot plot by the plots
/// expected in its stratum without stratification, over those taken. Summed over a stratum's plots, that divides its component by
/// its expected share of the sample: its share of the frame at the first stage, and of the photo counts at the later two.
/// The variance between strata, which the paper omits and which is what stratification removes, is added.
/// </summary>
internal static class StratumPooling
{
    /// <param name="photoTotals">Each stratum's photo counts, expanded to its frame.</param>
    public static PlanningStratum Pool(IReadOnlyList<PlanningStratum> strata, IReadOnlyList<double> photoTotals)
    {
        var frame = strata.Sum(stratum => stratum.FramePlots ?? throw new ArgumentException("Pooling needs each stratum's frame size."));
        var (total, photoTotal) = (strata.Sum(stratum => stratum.Total), photoTotals.Sum());
        double squaredDeviations = 0, subsample = 0, ground = 0, photoCost = 0, groundCost = 0;
        foreach (var (stratum, ownPhotoTotal) in strata.Zip(photoTotals))
        {
            double plots = stratum.FramePlots!.Value;
            squaredDeviations += (plots - 1) * stratum.Components.Photo / (plots * plots)
                + plots * Math.Pow(stratum.Total / plots - total / frame, 2);
            photoCost += plots / frame * stratum.PhotoCost;
            if (ownPhotoTotal > 0)
            {
                var share = ownPhotoTotal / photoTotal;
                subsample += stratum.Components.Subsample / share + share * Math.Pow(stratum.Total / share - total, 2);
                ground += stratum.Components.Ground / share;
                groundCost += share * stratum.GroundCost;
            }
        }

        var photo = (double)frame * frame * squaredDeviations / (frame - 1);
        return new(total, new(photo, subsample, ground), frame, photoCost, groundCost);
    }
}
