namespace AdsPipeline.Statistics.Sampling.Estimators;

/// <summary>The damage of all agents together, from which a rare one borrows the size of a patch.</summary>
/// <param name="Values">By rank. Only those of the sampled transects are ever read.</param>
internal sealed record AllDamage(double[] Values, DamageHistory Past);

/// <summary>What one more patch in the sample would have added to the estimate of the unflown transects.</summary>
internal static class MissedPatch
{
    /// <summary>
    /// A sample that saw little says little about the size of patches, so they are taken to be at least as large as in
    /// the quietest recent year. An agent that was seen on few lines may have a patch as large as any agent's.
    /// </summary>
    /// <param name="weights">What each observed value is multiplied by in the total.</param>
    public static double Of(
        ReadOnlySpan<int> sample, ReadOnlySpan<double> observed, ReadOnlySpan<double> weights, DesignInputs inputs)
    {
        var unflownPerLine = (double)(inputs.FrameSize - sample.Length) / sample.Length;
        var own = Math.Max(Typical(observed, weights), inputs.Estimated.QuietYearPatch * unflownPerLine);
        if (inputs.AllDamage is not { } all)
        {
            return own;
        }

        var inThePast = Math.Max(all.Past.QuietYearPatch, inputs.Estimated.TypicalPatch) * unflownPerLine;
        var borrowed = Math.Max(Typical(SeriesMoments.Take(all.Values, sample), weights), inThePast);
        var emptyShare = (double)observed.Count(0.0) / observed.Length;
        return Math.Max(own, emptyShare * emptyShare * borrowed);
    }

    /// <summary>What the line that a typical damaged hectare lies on adds to the total, beyond its own damage.</summary>
    private static double Typical(ReadOnlySpan<double> observed, ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        var weighted = 0.0;
        for (var position = 0; position < observed.Length; position++)
        {
            var expanded = weights[position] * observed[position];
            total += expanded;
            weighted += expanded * Math.Max(0, expanded - observed[position]);
        }

        return total > 0 ? weighted / total : 0;
    }
}
