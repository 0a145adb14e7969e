using System.Runtime.CompilerServices;
using AdsPipeline.Statistics.Density;
using MathNet.Numerics.Distributions;

namespace AdsPipeline.Statistics.HotSpots.MapWide;

/// <summary>
/// The density above which a block joins a cluster, and the marks that chance would put in it.
/// Both follow from the risk and from the patches' sizes, not from where the patches lie, so the
/// rule is the same for the observed surface and every randomized one. Immutable.
/// </summary>
internal sealed class ClusterRule
{
    private readonly GroupMoments[] moments;

    /// <summary>The threshold is the mean density under chance plus z(alpha) standard deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClusterRule(BlockPatches patches, BlockRisk risk, double alpha, Arena arena)
    {
        moments = Moments(patches, risk, alpha);
        var deviations = Normal.InvCDF(0, 1, 1 - alpha);
        Thresholds = arena.Take<float>(BlockStamps.Lead + risk.Lattice.Count);
        Thresholds.AsSpan(0, BlockStamps.Lead + risk.Lattice.Count).Fill(float.PositiveInfinity);
        foreach (var block in risk.AtRisk)
        {
            double mean = 0, variance = 0;
            foreach (var group in moments)
            {
                mean += group.Sum * group.Risk.Nearby[block];
                variance += group.SumOfSquares * group.Risk.Nearby[block];
            }

            Thresholds[BlockStamps.Lead + block] = (float)Math.Max(mean + (deviations * Math.Sqrt(variance)), 1e-30);
        }
    }

    /// <summary>Laid out as a canvas is; infinite where nothing is at risk.</summary>
    public float[] Thresholds { get; }

    public double ExpectedMarks(ReadOnlySpan<DenseBlock> ground)
    {
        var marks = 0.0;
        foreach (var (block, _) in ground)
        {
            foreach (var group in moments)
            {
                marks += group.Marks * group.Risk.Chance[block];
            }
        }

        return marks;
    }

    private static GroupMoments[] Moments(BlockPatches patches, BlockRisk risk, double alpha)
    {
        var kernel = risk.Lattice.Kernel.Centred;
        var kernelSum = kernel.Sum();
        var kernelBlocks = kernelSum * kernelSum / kernel.Sum(value => value * value);

        // A smoothed patch is taken as level over the kernel's effective area and its own.
        var mounds = Array.ConvertAll(patches.Features, feature =>
        {
            var cells = feature.Footprint.Cells;
            var ownBlocks = cells.Length == 0 ? 1 : 1 / cells.Sum(cell => cell.Share * cell.Share);
            var blocks = kernelBlocks + ownBlocks - 1;
            return new Mound(feature.Weight * kernelSum / blocks, blocks);
        });
        var ceiling = Ceiling(mounds, alpha * risk.AtRisk.Length);
        return [.. patches.Groups.Select(Of)];

        GroupMoments Of(PatchGroup group)
        {
            double sum = 0, sumOfSquares = 0, marks = 0;
            for (var patch = group.First; patch < group.First + group.Count; patch++)
            {
                var height = Math.Min(ceiling, mounds[patch].Height);
                sum += height * mounds[patch].Blocks;
                sumOfSquares += height * height * mounds[patch].Blocks;
                marks += patches.Marks[patch];
            }

            return new(group.Risk, sum, sumOfSquares, marks);
        }
    }

    /// <summary>
    /// The highest patches, which together reach less than alpha of the ground, count as no higher
    /// than the next. One record of 5,000 trees would otherwise raise the threshold everywhere.
    /// </summary>
    private static double Ceiling(Mound[] mounds, double blocks)
    {
        var ceiling = 0.0;
        foreach (var mound in mounds.OrderByDescending(mound => mound.Height))
        {
            ceiling = mound.Height;
            blocks -= mound.Blocks;
            if (blocks <= 0)
            {
                break;
            }
        }

        return ceiling;
    }

    private readonly record struct Mound(double Height, double Blocks);

    private sealed record GroupMoments(BlockRisk Risk, double Sum, double SumOfSquares, double Marks);
}
