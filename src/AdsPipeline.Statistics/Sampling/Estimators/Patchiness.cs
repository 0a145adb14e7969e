namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>The damage of all agents together, from which a rare one borrows the size of a patch.</summary>
/// <param name="Values">By rank. Only those of the sampled transects are ever read.</param>
internal sealed record AllDamage(double[] Values, DamageHistory Past);

/// <summary>What an interval must allow for because damage comes in patches, beyond the variance that the sample shows.</summary>
/// <param name="MissedPatch">What one more patch in the sample would have added to the estimate, beyond its own area.</param>
/// <param name="LeastVariance">A rare agent's few patches can fall on neighbouring lines, whose differences then hide them.</param>
internal readonly record struct Patchiness(double MissedPatch, double LeastVariance = 0)
{
    /// <summary>
    /// A sample that saw little says little about the size of patches, so they are taken to be at least as large as in
    /// the quietest recent year. An agent that was seen on few lines may have a patch as large as any agent's.
    /// </summary>
    /// <param name="weights">What each observed value is multiplied by in the total.</param>
    public static Patchiness Of(
        ReadOnlySpan<int> sample, ReadOnlySpan<double> observed, ReadOnlySpan<double> weights, DesignInputs inputs)
    {
        var unflownPerLine = (double)(inputs.FrameSize - sample.Length) / sample.Length;
        var (typical, chanceVariance) = AsChanceEvents(observed, weights);
        var own = Math.Max(typical, inputs.Estimated.QuietYearPatch * unflownPerLine);
        if (inputs.AllDamage is not { } all)
        {
            return new Patchiness(own);
        }

        var inThePast = Math.Max(all.Past.QuietYearPatch, inputs.Estimated.TypicalPatch) * unflownPerLine;
        var borrowed = Math.Max(AsChanceEvents(SeriesMoments.Take(all.Values, sample), weights).Typical, inThePast);
        var emptyShare = (double)observed.Count(0.0) / observed.Length;
        return new Patchiness(Math.Max(own, emptyShare * emptyShare * borrowed), emptyShare * chanceVariance);
    }

    /// <summary>
    /// What the line that a typical damaged hectare lies on adds to the total, beyond its own damage; and the total's
    /// variance if each line had been drawn independently of the others.
    /// </summary>
    private static (double Typical, double Variance) AsChanceEvents(ReadOnlySpan<double> observed, ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        var variance = 0.0;
        for (var position = 0; position < observed.Length; position++)
        {
            var expanded = weights[position] * observed[position];
            total += expanded;
            variance += expanded * Math.Max(0, expanded - observed[position]);
        }

        return (total > 0 ? variance / total : 0, variance);
    }
}
