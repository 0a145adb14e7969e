namespace AdsPipeline.Statistics.ThreeStage;

/// <summary>A photo plot of which everything is known: for each of its ground plots, the count on the photo and the true count.</summary>
internal sealed class KnownPlot(double[] photoCounts, double[] trueCounts)
{
    public ProportionalDraw GroundDraw { get; } = new(photoCounts);

    public double PhotoCount => GroundDraw.Sum;

    public double Total { get; } = trueCounts.Sum();

    /// <summary>The variance of one ground plot's estimate of <see cref="Total"/>.</summary>
    public double GroundVariance => Enumerable.Range(0, photoCounts.Length).Where(index => photoCounts[index] > 0).Sum(
        index => GroundDraw.Probability(index) * Math.Pow(trueCounts[index] / GroundDraw.Probability(index) - Total, 2));

    public GroundPlot Ground(int index) => new(trueCounts[index], GroundDraw.Probability(index));
}

/// <summary>
/// A stratum of which everything is known, for simulation. A large frame repeats its plots <paramref name="copies"/> times.
/// </summary>
internal sealed class PlotPopulation(KnownPlot[] plots, int copies = 1)
{
    public int FramePlots => plots.Length * copies;

    public double Total { get; } = copies * plots.Sum(plot => plot.Total);

    public double PhotoTotal { get; } = copies * plots.Sum(plot => plot.PhotoCount);

    /// <summary>The true components. At a small n the later two differ from these by a share of about 1/n.</summary>
    public VarianceComponents Components()
    {
        double frame = FramePlots, subsample = 0, ground = 0;
        foreach (var plot in plots.Where(plot => plot.PhotoCount > 0))
        {
            var probability = plot.PhotoCount / PhotoTotal;
            subsample += copies * probability * Math.Pow(plot.Total / probability - Total, 2);
            ground += copies * plot.GroundVariance / probability;
        }

        var photo = frame * frame * copies * plots.Sum(plot => Math.Pow(plot.Total - Total / frame, 2)) / (frame - 1);
        return new(photo, subsample, ground);
    }

    /// <summary>Carries out the three stages. At least one photo plot of any sample must have a count.</summary>
    public StratumSample Draw(int photoPlots, int subsampledPlots, int groundPlotsPerPhoto, RandomSource random)
    {
        var photos = Array.ConvertAll(SimpleRandomDraw.Indices(FramePlots, photoPlots, random), index => plots[index % plots.Length]);
        var counts = Array.ConvertAll(photos, plot => plot.PhotoCount);
        var second = new ProportionalDraw(counts);
        var subsample = new SubsampledPlot[subsampledPlots];
        for (var draw = 0; draw < subsampledPlots; draw++)
        {
            var index = second.Next(random);
            var ground = new GroundPlot[groundPlotsPerPhoto];
            for (var slot = 0; slot < ground.Length; slot++)
            {
                ground[slot] = photos[index].Ground(photos[index].GroundDraw.Next(random));
            }

            subsample[draw] = new(counts[index], second.Probability(index), ground);
        }

        return new(FramePlots, photoPlots, counts, subsample);
    }
}
