using System.Runtime.CompilerServices;

namespace AdsPipeline.Statistics.HotSpots;

/// <summary>Turns a cell's count of extreme randomizations into its p-value under the chosen <see cref="ErrorControl"/>.</summary>
internal sealed class Adjustment
{
    private readonly double[] byCount;
    private readonly float[] sortedExtremes;
    private readonly bool upper;

    /// <param name="cells">How many cells have each count, from none to every randomization.</param>
    /// <param name="extremes">Each randomization's range under family-wise control; otherwise empty.</param>
    public Adjustment(HotSpotOptions options, int[] cells, (float Min, float Max)[] extremes, bool upper)
    {
        this.upper = upper;
        sortedExtremes = [.. extremes.Select(range => upper ? range.Max : -range.Min).Order()];
        byCount = [.. Enumerable.Range(1, cells.Length).Select(rank => (double)rank / cells.Length)];
        if (options.Control == ErrorControl.FalseDiscoveryRate)
        {
            StepUp(byCount, cells);
        }

        Note = TooFewRandomizations(options, cells);
    }

    public string? Note { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PValue(int count, float observed, float tolerance) =>
        sortedExtremes.Length == 0 ? byCount[count] : byCount[Math.Max(count, ExtremesBeyond(observed, tolerance))];

    // Benjamini and Hochberg (1995): the least of p × cells / rank over this p-value and all larger ones.
    private static void StepUp(double[] pValues, int[] cells)
    {
        double all = cells.Sum(), rank = all, least = 1;
        for (var count = cells.Length - 1; count >= 0; rank -= cells[count--])
        {
            // One division of whole numbers, so that a value equal to alpha compares as equal.
            pValues[count] = least = Math.Min(least, (count + 1) * all / (cells.Length * rank));
        }
    }

    private int ExtremesBeyond(float observed, float tolerance)
    {
        var threshold = upper ? observed * (1 - tolerance) : -observed * (1 + tolerance);
        var (low, high) = (0, sortedExtremes.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sortedExtremes[middle] >= threshold ? (low, middle) : (middle + 1, high);
        }

        return sortedExtremes.Length - low;
    }

    private string? TooFewRandomizations(HotSpotOptions options, int[] cells)
    {
        var isRate = options.Control == ErrorControl.FalseDiscoveryRate;
        if (isRate && cells[0] > 0 && byCount[0] > options.Alpha)
        {
            return FormattableString.Invariant(
                $"{options.Randomizations} randomizations are too few to control the false discovery rate at {options.Alpha}: ")
                + FormattableString.Invariant($"{cells[0]} of {cells.Sum()} cells are {(upper ? "above" : "below")} them all, ")
                + FormattableString.Invariant($"and would need at least {Needed(options.Alpha * cells[0] / cells.Sum())} to count.");
        }

        // At a smallest p-value of exactly alpha, the step-up rule passes a cell only if it passes every cell.
        var smallest = 1.0 / cells.Length;
        return smallest > options.Alpha || (isRate && smallest == options.Alpha)
            ? FormattableString.Invariant($"{options.Randomizations} randomizations are too few for any cell to be significant at ")
                + FormattableString.Invariant($"{options.Alpha}: use {(isRate ? "many more than" : "at least")} {Needed(options.Alpha)}.")
            : null;

        static double Needed(double level) => Math.Ceiling((1 / level) - 1e-9) - 1;
    }
}
