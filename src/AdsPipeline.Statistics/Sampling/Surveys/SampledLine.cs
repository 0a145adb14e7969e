namespace AdsPipeline.Statistics.Sampling.Surveys;

/// <summary>One transect of a survey that is to be flown.</summary>
/// <param name="Probability">Its chance of being drawn into its own panel: the kept lines, or the new ones given those.</param>
/// <param name="Weight">What its damage is multiplied by in an unbiased total; 1/probability unless lines were kept.</param>
/// <param name="Correction">The finite-population correction of its part in the variance; 1 - probability unless lines were kept.</param>
/// <param name="Kept">Whether it comes from an earlier survey.</param>
internal sealed record SampledLine(int Rank, double Probability, double Weight, double Correction, bool Kept);
