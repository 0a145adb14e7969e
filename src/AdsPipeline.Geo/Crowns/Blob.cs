namespace AdsPipeline.Geo.Crowns;

/// <summary>A round patch with more live foliage than the ring around it.</summary>
/// <param name="Column">Its centre, in the cells of a tile.</param>
/// <param name="Radius">In cells.</param>
internal readonly record struct Blob(int Column, int Row, double Radius, BlobCues Cues);

/// <summary>What tells a tree from a tuft of foliage or grass.</summary>
/// <param name="Contrast">How much more foliage it has than its ring: about 0.2 for a lone crown.</param>
/// <param name="LogRadius">The natural logarithm of its radius in metres, at the default smoothing.</param>
/// <param name="Fading">How much brighter its sunward side is than its far side.</param>
/// <param name="CutOff">The share of its ring that lies outside the picture.</param>
/// <param name="Patchiness">The standard deviation of its foliage. A clump of separate tufts is patchy.</param>
internal readonly record struct BlobCues(double Contrast, double LogRadius, double Fading, double CutOff, double Patchiness);

/// <summary>
/// Weighs a blob's cues into evidence. The defaults are a logistic regression on the labelled
/// tiles, scaled so that the best cut falls at 0.6. `bench/run crowns` fits and prints them.
/// </summary>
internal sealed record BlobWeights(
    double Constant = 0.363,
    double Contrast = 3.8,
    double LogRadius = 0.311,
    double LogRadiusSquared = -0.173,
    double Fading = 0.174,
    double CutOff = -0.34,
    double Patchiness = -0.577)
{
    public double Evidence(BlobCues cues) =>
        Constant
        + (Contrast * cues.Contrast)
        + (LogRadius * cues.LogRadius)
        + (LogRadiusSquared * cues.LogRadius * cues.LogRadius)
        + (Fading * cues.Fading)
        + (CutOff * cues.CutOff)
        + (Patchiness * cues.Patchiness);
}
