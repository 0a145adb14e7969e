namespace AdsPipeline.Statistics.Sampling.Economics;

/// <summary>
/// The sample size that balances the value of lost information against the cost of flying (Ha 2015, chapter 4).
/// Both are counted in transects: a full survey costs N, and the loss is N·t times the relative standard error (eq. 4.20).
/// </summary>
/// <param name="SmallestSize">The fewest transects that the design can use.</param>
internal readonly record struct LossPlusCost(int FrameSize, int SmallestSize, double T)
{
    /// <summary>The size to try after this one: the next, up to 200, and beyond that half a percent more.</summary>
    public static int NextSize(int size) => size + 1 + (size / 200);

    /// <summary>A full survey loses nothing, whatever a fitted curve says (eq. 4.14).</summary>
    public double At(int sampleSize, double relativeError) => sampleSize + (sampleSize < FrameSize ? FrameSize * T * relativeError : 0);

    /// <summary>Eq. 4.21, rounded up.</summary>
    public (int Size, double Value) Optimum(ErrorCurve curve)
    {
        var size = (int)Math.Clamp(Math.Ceiling(Math.Log(FrameSize * T * curve.A * curve.B) / curve.B), SmallestSize, FrameSize);
        return (size, At(size, curve.At(size)));
    }

    /// <summary>By trying every size. For several agents, pass the sum of their errors: the flight is paid for once (eq. 4.23).</summary>
    /// <param name="cost">A size's cost in transects, where that is not simply the size.</param>
    public (int Size, double Value) Optimum(Func<int, double> relativeError, Func<int, double>? cost = null)
    {
        (int Size, double Value) best = (FrameSize, FrameSize);
        for (var size = SmallestSize; size < FrameSize; size = NextSize(size))
        {
            // A size that costs more than the best total so far cannot beat it.
            var price = cost?.Invoke(size) ?? size;
            if (price >= best.Value)
            {
                break;
            }

            var value = price + (FrameSize * T * relativeError(size));
            best = value < best.Value ? (size, value) : best;
        }

        return best;
    }
}
